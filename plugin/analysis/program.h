/* Solves a whole C unit as one graph, static variables included, to learn what
   outside code can touch: which indirect calls have all their targets known,
   and which allocations outside code may hold.
   SPDX-License-Identifier: GPL-3.0-or-later

   Here FOREIGN means outside code and nothing else. What a function's own graph
   gives up on (arithmetic, variadic arguments, bytes that libc moves) can only
   come back by a like road, so it all goes to one collapsed node, the pool.

   Precision given up: callers share their callee's nodes, unless it is small.
 */
#ifndef RBMM_PROGRAM_H
#define RBMM_PROGRAM_H

#include "targets.h"

/* Whether a call can reach a function that is in its node. */
enum fit {
  FIT_NEVER, /* the function is sure to use an argument that the call lacks */
  FIT_WORKS,
  FIT_UNKNOWN, /* it may work in some way that boxes do not describe */
};

struct program {
  const struct procedure *procedures;
  int count;
  /* By procedure: outside code may call it. More are found. */
  bool *exposed;
  int main; /* or -1 */
  int static_count;
  /* A target from `count` on is a library function, whose constraints the call
     already has. Signatures and slots are not used. */
  struct code_flow *flow;
  enum fit (*fit)(const void *data, int call, int target);
  const void *data;
  bool tracks_allocations; /* program_loses will be asked */

  /* Results, to be freed by program_free. */
  struct reason *incomplete; /* by call: why, or no cause if it is complete */
  struct graph graph;
  int *bases; /* by procedure: the node of its variable 0 */
};

void solve_program(struct program *program);
/* Whether outside code may hold what PROCEDURE allocates as VARIABLE. If so, it
   may also hold all that the object points at, whoever called PROCEDURE. */
bool program_loses(struct program *program, int procedure, int variable);
void program_free(struct program *program);

#endif
