/* Functions of Go's standard library, as of GCC 12, that are known exactly:
   what they return, what they call, and how libregion can allocate for them.
   SPDX-License-Identifier: GPL-3.0-or-later

   A call concerns one object: what it returns or allocates. Where a row does
   not apply, the function's tags do. */
#ifndef RBMM_GO_STANDARD_H
#define RBMM_GO_STANDARD_H

#include "model.h"

/* A letter of these rows' arguments. Those that `enum role` has too mean the
   same, and the others must not be ROLE_FREED or ROLE_SIZE. */
enum standard_role {
  STANDARD_READ = ROLE_NONE,
  STANDARD_KEPT = ROLE_GLOBAL,
  STANDARD_OPENED = 'O',          /* what its object points at becomes global */
  STANDARD_OBJECT = ROLE_SIBLING, /* its bytes are the object's */
  STANDARD_UNCHANGED = 'A',       /* a string that may be the result instead */
  STANDARD_JOINED = 'J',          /* strings; a lone one is the result */
  STANDARD_SPLIT = 'S',           /* the result's elements are parts of it */
  STANDARD_WRAPPED = 'Y',         /* becomes the new bytes.Buffer's bytes */
  STANDARD_COPIED = 'Z',    /* only the replacement does not keep this text */
  STANDARD_BUILDER = 'B',   /* a strings.Builder, whose bytes are the object */
  STANDARD_BUFFER = 'U',    /* the same for a bytes.Buffer */
  STANDARD_WRITER = 'W',    /* an interface that is known to hold either */
  STANDARD_OPERANDS = 'F',  /* see TREATMENT_FORMATTED */
  STANDARD_CLOSURE = 'C',   /* is called, with numbers only */
  STANDARD_SORTED = 'P',    /* a slice whose elements change places */
  STANDARD_ANY_SLICE = 'Q', /* the same, in an interface */
  STANDARD_ORDERED = 'M',   /* an interface with a known Len, Less and Swap */
  STANDARD_PUSHED_TO = 'T', /* ... whose Push gets the next argument */
  STANDARD_POPPED = 'D',    /* ... whose Pop gives the result */
  STANDARD_REVERSED = 'R',  /* an interface that the result's object holds */
  STANDARD_LIST = 'L',      /* a list or its element: all are the object */
  STANDARD_LISTED = 'V',    /* the value of such an element */
  STANDARD_UNLISTED = 'X',  /* an element whose value is the result */
  /* Each of these is an interface that holds the address of a variable. */
  STANDARD_FILLED = ROLE_NEW,    /* which gets a pointer to the object */
  STANDARD_SLOT = ROLE_EXTERNAL, /* which gets a global value */
};

/* Each is sorted by name. The second has the methods of libgo's hashes, which
   programs call through an interface. */
extern const struct model standard_models[], hash_models[];
extern const size_t standard_model_count, hash_model_count;

/* Whether SYMBOL is of a package whose every type with methods is a hash. */
bool is_of_hash_package(const char *symbol);

#endif
