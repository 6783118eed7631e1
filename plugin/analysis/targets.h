/* Finds the functions that each indirect call may reach, by solving the whole
   unit as one graph.
   SPDX-License-Identifier: GPL-3.0-or-later

   Only code that travels by the unit's own constraints is followed. Code that
   comes any other way is FOREIGN in the graph of the function that meets it,
   and a guard then makes the call's arguments global there. */
#ifndef RBMM_TARGETS_H
#define RBMM_TARGETS_H

#include "solve.h"

enum { ANY_SLOT = -1, MAX_TARGETS = 48 };

/* A place that takes the address of code, or calls through one. A call reaches
   only code with its signature. */
struct code_use {
  int procedure, variable;
  uint64_t signature;
  int64_t slot; /* names a method if positive; 0 for a closure; or ANY_SLOT */
};

struct code_address {
  struct code_use use;
  int target;
};

struct indirect_call {
  struct code_use use;
  int first_box, box_count;
  /* The result: none if some are unknown, or there are too many. To be freed.
   */
  int *targets;
  int target_count;
};

struct code_flow {
  struct code_address *addresses;
  int address_count;
  struct indirect_call *calls;
  int call_count;
};

/* Other units may hand what one EXPORTED procedure gave them to another. */
void find_targets(const struct procedure *procedures, const bool *exported,
                  int count, struct code_flow *flow);

#endif
