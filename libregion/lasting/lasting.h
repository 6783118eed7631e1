/* Regions for long-lived data: compact, collected and eager ones.
   SPDX-License-Identifier: MIT

   A region and its chunks are objects of the collector's. Each chunk's header
   points at the region and the next chunk, so a pointer into any of them keeps
   them all, and a region that nothing points into is plain garbage.

   Unless the region is eager or dissolved, the collector sees only those
   headers. That is safe as long as each word of a chunk that points at another
   object of the collector's has an equal reference in the region's table. */
#ifndef RBMM_LASTING_H
#define RBMM_LASTING_H

#include <pthread.h>

#include "back-end.h"
#include "owned.h"

enum { WORD_BYTES = sizeof(void *), LARGEST_CHUNK = 4 << 20 };

struct chunk {
  struct lasting *region; /* scanned; NULL once dissolved */
  uintptr_t own;          /* the back end's */
  struct chunk *next;     /* scanned */
  size_t limit;           /* the offset at which room for objects ends */
};

struct reference {
  uintptr_t slot;    /* 0 if the entry is vacant */
  const void *value; /* scanned */
};

enum lasting_kind { LASTING_COMPACT, LASTING_COLLECTED, LASTING_EAGER };
enum lasting_state { LASTING_WHOLE, LASTING_DISSOLVED, LASTING_FREED };

struct lasting {
  struct lasting *self;    /* scanned: all that Go's handle has */
  struct chunk *chunks;    /* scanned */
  struct reference *table; /* scanned: by slot, with linear probing */
  size_t references, capacity;
  const struct lasting_ops *ops;
  struct chunk *current; /* the one being filled; zero from `used` on */
  size_t used;
  size_t bytes; /* of all its chunks */
  enum lasting_kind kind;
  enum lasting_state state;
  /* Set under the lock. A collection that finds it set checks nothing. */
  volatile bool busy;
  uintptr_t watched; /* the back end's, for check mode's weak list */
  union {
    pthread_mutex_t mutex;
    uint32_t semaphore;
  };
};

/* What differs between the collectors. */
struct lasting_ops {
  size_t align;
  /* Returns 0 or an error number. */
  int (*lock)(struct lasting *region);
  void (*unlock)(struct lasting *region);
  /* These two return zeroed memory, or NULL. A chunk takes about BYTES, has
     room for NEEDED, and has its `own` and `limit` set. */
  struct chunk *(*new_chunk)(const struct lasting *region, size_t bytes,
                             size_t needed);
  struct reference *(*new_table)(size_t capacity);
  /* Stores to a word that the collector scans. */
  void (*write)(void *slot, const void *value);
  /* Whether ADDRESS, which may be any number, is in a collected object. */
  bool (*is_heap)(const void *address);
  /* The chunk that a valid ADDRESS is in, or NULL. */
  struct chunk *(*chunk_at)(const void *address);
  /* Makes the collector scan all of the chunk from now on. */
  void (*expose)(struct chunk *chunk);
  /* Lets the collector stop this thread; NULL if it needs no help. */
  void (*poll)(void);
  /* Each chunk has, at its limit, a bit for every word: is it a pointer?
     Otherwise any word may be one. */
  bool precise;
};

static inline uint64_t *pointer_bits(const struct chunk *chunk) {
  return (uint64_t *)((char *)chunk + chunk->limit);
}

static inline void note_pointer(struct chunk *chunk, const void *slot) {
  size_t word = ((const char *)slot - (char *)chunk) / WORD_BYTES;
  pointer_bits(chunk)[word / 64] |= (uint64_t)1 << word % 64;
}

static inline bool is_inside(const struct lasting *region,
                             const void *address) {
  const struct chunk *chunk = region->ops->chunk_at(address);
  return chunk && chunk->region == region;
}

/* Whether a slot of REGION that holds VALUE needs a reference. */
static inline bool is_outgoing(const struct lasting *region,
                               const void *value) {
  return value && value != region && region->ops->is_heap(value) &&
         !is_inside(region, value);
}

static inline bool is_unscanned(const struct lasting *region) {
  return region->kind != LASTING_EAGER && region->state == LASTING_WHOLE;
}

/* The collectors find pointers in registers and frames, while they are used. */
static inline void keep_alive(const void *object) {
  __asm__ volatile("" : : "g"(object) : "memory");
}

/* Functions that return an int return 0 or an error number. All but the first
   and those of check mode are for a region that the caller has entered. */

/* chunks.c */

int rbmm_lasting_enter(struct lasting *region);
void rbmm_lasting_leave(struct lasting *region);
/* Returns BYTES (not 0) zeroed bytes, SKEW past an aligned address, or NULL. */
void *rbmm_lasting_allocate(struct lasting *region, size_t bytes, size_t skew);
/* Whether the BYTES at SLOT are among the region's objects. */
bool rbmm_lasting_holds(const struct lasting *region, const void *slot,
                        size_t bytes);
void rbmm_lasting_dissolve(struct lasting *region);

/* references.c */

/* Makes room for COUNT more references. */
int rbmm_lasting_reserve(struct lasting *region, size_t count);
/* Makes VALUE the reference of SLOT, for which there must be room; NULL leaves
   it none. Returns the one that it had, or NULL. This does not collect. */
const void *rbmm_lasting_refer(struct lasting *region, const void *slot,
                               const void *value);
const void *rbmm_lasting_reference(const struct lasting *region,
                                   const void *slot);

/* verify.c: check mode */

extern bool rbmm_lasting_checked; /* written only by constructors */
/* Aborts if a slot lacks its reference. IS_HEAP stands in for the back end's.
   This does not collect. */
void rbmm_lasting_verify(const struct lasting *region,
                         bool (*is_heap)(const void *address));
/* Makes pointers that are read from REGION's objects fault in SITE's name. */
void rbmm_lasting_poison(struct lasting *region, const char *site);

#endif
