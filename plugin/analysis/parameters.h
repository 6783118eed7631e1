/* A function's region parameters, chosen from its summary.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PARAMETERS_H
#define RBMM_PARAMETERS_H

#include "summary.h"

/* A function with more boxes than this takes no regions. */
enum { MAX_BOXES = 64, MAX_ALLOCATING = 6, MAX_REGION_PARAMETERS = 7 };

/* First come the parameters that the function allocates from. If it `shares`,
   the next is no region, but a list of those that hold its SHARED nodes, for
   the threads to count. Any others it only removes. */
struct parameters {
  int count, allocating;
  bool shares;
  /* For each parameter, the boxes from which its nodes can be reached. Nodes
     that only guards reach have none: they die with the call, and the parameter
     merely tells whether they must be global. */
  uint64_t boxes[MAX_REGION_PARAMETERS];
  /* For each node of the summary, the parameter that its objects are allocated
     from, or -1. To be freed. */
  int *of_node;
};

/* Gives each recursive structure that the function allocates a parameter of its
   own, since a caller may keep one and not another. If that takes too many,
   those reached from the same boxes share one. */
struct parameters choose_parameters(const struct summary *summary);

/* Makes GONE part of KEPT, which comes before it. Both allocate. */
void merge_parameters(struct parameters *parameters, int node_count, int kept,
                      int gone);

#endif
