/* Which statements make it matter that memory has been freed by then, and which
   calls must stay tail calls. All concern the current function.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_COSTS_H
#define RBMM_COSTS_H

#include "liveness.h"

/* Whether the statement at POINT may allocate, here or in unknown code. */
bool may_allocate(const unit *u, const flow *f, int point);

/* Whether S allocates an unbounded amount, given whether it REPEATS. */
bool allocates_in_bulk(const unit *u, const site *s, bool repeats);

static inline bool is_bulk_site(const unit *u, const flow *f, const site *s) {
  return allocates_in_bulk(u, s, f->in_cycle[gimple_bb(s->stmt)->index]);
}

/* Gives inline paths to as many of V's hottest allocations as its size allows.
 */
void choose_inline_paths(variant *v, const flow *f);

/* Whether OUT is not worth removing regions on. It leads only to the end of the
   process or to a run-time error, or is a panic's, after which Go's collector
   takes them. */
bool is_abandoning(const unit *u, edge out);

/* Whether S is a recursive call, from FUNCTION, that GCC may turn into a jump.
   A program may count on that for its stack to be enough. */
bool is_recursive_tail_call(const unit *u, int function, const site *s);

#endif
