/* A function's region parameters, chosen from its summary.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PARAMETERS_H
#define RBMM_PARAMETERS_H

#include "summary.h"

/* A function with more boxes than this takes no regions. */
enum { MAX_BOXES = 64, MAX_REGION_PARAMETERS = 6 };

struct parameters {
  int count;
  /* For each parameter, the boxes from which its nodes can be reached. */
  uint64_t boxes[MAX_REGION_PARAMETERS];
  /* For each node of the summary, the parameter that its objects are allocated
     from, or -1. To be freed. */
  int *of_node;
};

/* Gives each recursive structure that the function allocates a parameter of its
   own, since a caller may keep one and not another. If that takes too many,
   those reached from the same boxes share one. */
struct parameters choose_parameters(const struct summary *summary);

#endif
