/* What became of each allocation in the source. Inlining and cloning copy one,
   and its verdict is that of all the copies.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_VERDICTS_H
#define RBMM_VERDICTS_H

#include "chain.h"

/* A call that allocates: of the allocator, or of an imported function. */
struct allocation {
  location_t location;
  const char *what;
  bool is_function; /* `what` is a name */
  gcall *stmt;
  choice own;                  /* `s` is NULL if it is no site */
  const char *reason, *advice; /* and then it is global */
};

/* Sorted by location, and then by `what`. */
void find_allocations(const unit *u, vec<allocation> *all);

/* Such as "'malloc' allocates". */
const char *allocates_text(const allocation *a);

/* A note for each step, and one for the advice. */
void note_chain(const chain *c);

#endif
