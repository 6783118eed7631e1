/* Solves constraints: one function's, given summaries, or a whole unit's,
   bottom-up over the call graph.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SOLVE_H
#define RBMM_SOLVE_H

#include "constraints.h"

struct procedure {
  struct constraints constraints;
  /* It takes no regions, so its callers are not told what it allocates, and
     what it shares with threads is global. */
  bool allocates_globally;
  bool sweeps;   /* its callers are told what it stores into */
  bool variadic; /* it reads arguments that have no box */
  bool imported; /* its summary is given */
  /* Results of solve_unit. */
  struct summary summary;
  int component;  /* equal for functions that call each other */
  bool recursive; /* it may call itself, directly or not */
};

/* One function's graph. Variable N is node N. */
struct solution {
  struct graph graph;
  int own;        /* where the function's own summary was instantiated */
  int *instances; /* for each CALL constraint, where the callee's was */
};

/* Computes every summary. Fills ORDER with the functions' numbers, callees
   first, with those of one component together. */
void solve_unit(struct procedure *procedures, int count, int *order);

/* Solves CONSTRAINTS, which are those of function SELF or of a copy of it. */
struct solution solve_function(const struct procedure *procedures, int self,
                               const struct constraints *constraints);
/* Whether SOLUTION says what SELF's callers were told. A limit may be reached
   in one graph and not in another, and then it says more. */
bool solution_is_faithful(struct solution *solution,
                          const struct procedure *self);
void solution_free(struct solution *solution);

#endif
