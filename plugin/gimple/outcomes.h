/* Where a site's objects end up, which its callers may decide.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OUTCOMES_H
#define RBMM_OUTCOMES_H

#include "unit.h"

/* One binding of one site. */
struct choice {
  const variant *v;
  const site *s;
  int index;
};

static inline const binding *binding_of(choice c) {
  return &c.s->bindings[c.index];
}

enum outcome_kind {
  OUTCOME_REGION,   /* the last choice is of a local region */
  OUTCOME_GLOBAL,   /* it is of the global region, for a reason of its own */
  OUTCOME_IMPORTER, /* it is left to callers in other units, which have regions
                     */
  OUTCOME_OUTSIDE,  /* it is left to callers that have none */
};

struct outcome {
  outcome_kind kind;
  int last; /* in `choices` */
};

/* The first choice is the site's own, and each later one a caller's. */
struct outcomes {
  auto_vec<choice> choices;
  auto_vec<int> previous; /* the choice of the callee's that it serves; or -1 */
  auto_vec<outcome> found;
};

/* Each variant's calls. */
typedef hash_map<const variant *, auto_vec<choice>> caller_map;
void find_callers(const unit *u, caller_map *callers);

/* The parameter that C leaves the choice to, or -1. */
int deferred_to(choice c);
void find_outcomes(const unit *u, caller_map *callers, choice first,
                   outcomes *out);
/* The choices from the first to number LAST. */
void find_path(const outcomes *all, int last, vec<choice> *path);

#endif
