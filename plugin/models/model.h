/* What library functions do with pointers. A function that has no row makes
   its arguments global, so a row is needed only to gain something.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_MODEL_H
#define RBMM_MODEL_H

#include <stdbool.h>
#include <stddef.h>

/* A letter of model.arguments. */
enum role {
  /* Not kept. What it points at is compared, or read or written as text. */
  ROLE_NONE = '.',
  /* Becomes global. In C it is a number or one of libc's own objects. */
  ROLE_GLOBAL = 'G',
  /* C: the library may keep, free or call it, or what it points at. */
  ROLE_KEPT = 'H',
  ROLE_EXTERNAL = 'x', /* the bytes it points at leave or enter the program */
  ROLE_DESTINATION = 'd', /* gets a copy of the source's bytes, or the value */
  ROLE_SOURCE = 's',
  ROLE_VALUE = 'v',
  ROLE_SIZE = 'n', /* a factor of the number of bytes allocated or moved */
  ROLE_TYPE = 't', /* Go: a type descriptor, whose size is such a factor */
  /* Given back to the allocator: freed, measured, or replaced by the result. */
  ROLE_FREED = 'f',
  ROLE_NEW = 'N',     /* gets a pointer to a new object */
  ROLE_SIBLING = 'o', /* may be the object, or be copied to or from it */
  /* Any further arguments belong to it; libc.h has more roles. */
  ROLE_FORMAT = 'p',
  /* The rest are Go's. A call concerns one object: what it allocates or frees,
     its map, the elements of its channel, or the data of its interface. */
  ROLE_MAP = 'M',
  ROLE_CHANNEL = 'm',
  ROLE_KEY = 'k',       /* points at a key that the map keeps */
  ROLE_KEY_VALUE = 'K', /* is such a key */
  ROLE_ITERATOR = 'I',  /* gets pointers to the map's keys and elements */
  ROLE_ENTRIES = 'E',   /* points at the keys and elements of a new map */
  ROLE_CASES = 'c', /* of a select: channels, and what they send or receive */
  ROLE_INTERFACE = 'i',
  ROLE_UNBOXED = 'u', /* gets the interface's value */
};

enum result {
  RESULT_NONE,      /* no pointer, or one to constant data */
  RESULT_FOREIGN,   /* anything */
  RESULT_FIRST,     /* the first argument */
  RESULT_INTERIOR,  /* a pointer into the first argument */
  RESULT_NEW,       /* starts with a pointer to a new object */
  RESULT_OBJECT,    /* starts with a pointer to the call's object */
  RESULT_INTERFACE, /* starts with an interface that holds that object */
  RESULT_TABLE,     /* the methods of its second argument's type */
  RESULT_SIZE,      /* as RESULT_NONE, and a replacement returns size_t */
  RESULT_STATUS,    /* ... int, in C; it allocates by way of an argument */
  RESULT_ELEMENT,   /* starts with a pointer to an element of the call's map */
  RESULT_INSERTED,  /* the same, and the map may get new storage for it */
};

enum {
  /* ISO C does not reserve the name, so a program may have its own. */
  MODEL_UNRESERVED = 1 << 0,
  MODEL_GO = 1 << 1,
  /* It ends the process or reports a run-time error: not worth tidying for. */
  MODEL_FATAL = 1 << 2,
  /* Its caller must not run region operations at all. */
  MODEL_PINS = 1 << 3,
  /* The replacement's fast path can be emitted inline. */
  MODEL_BUMPS = 1 << 4,
  /* The bytes it allocates must be zero. */
  MODEL_ZEROES = 1 << 5,
  /* It is Go's write barrier: the same store is also made without it. */
  MODEL_BARRIER = 1 << 6,
  MODEL_SCANS = 1 << 7, /* its format is scanf's */
  /* Its last two arguments are a function and what to pass to it, in a new
     thread or when the caller ends. The roles apply if that is unknown. */
  MODEL_STARTS = 1 << 8,
  MODEL_DEFERS = 1 << 9,
  /* It calls a function on an array's elements. The same goes for its roles. */
  MODEL_COMPARES = 1 << 10,
  /* The row counts only under global=gc. */
  MODEL_COLLECTOR = 1 << 11,
  /* The replacement takes no region, and is always called instead. */
  MODEL_ALWAYS = 1 << 12,
  /* It overwrites all of the variable that its last argument points at. */
  MODEL_FILLS = 1 << 13,
  /* The call's object is the collector's, whatever region its node has. */
  MODEL_STRAY = 1 << 14,
};

struct model {
  const char *name; /* the symbol */
  const char *arguments;
  enum result result;
  unsigned flags;
  /* libregion's function to call instead, in C without its back end's prefix.
     If it allocates it takes a region first; without a replacement, the new
     object is global. */
  const char *replacement;
};

static inline bool model_allocates(const struct model *m) {
  return m->result == RESULT_NEW || m->result == RESULT_STATUS ||
         m->result == RESULT_INSERTED;
}

static inline bool reads_map(const struct model *m) {
  return m->result == RESULT_ELEMENT || m->arguments[0] == ROLE_ITERATOR;
}

/* Each is sorted by name. */
extern const struct model heap_models[], libgo_models[];
extern const size_t heap_model_count, libgo_model_count;

/* Both return NULL if there is none. */
const struct model *search_models(const struct model *table, size_t count,
                                  const char *name);
const struct model *find_model(const char *name);

/* Whether, under global=gc, the back end has a function to call for libc's. */
bool is_wrapped_for_collector(const char *name);

#endif
