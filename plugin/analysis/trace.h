/* Why a node is global, or outlives its function: the shortest way from one of
   its variables through the constraints. It decides nothing.
   SPDX-License-Identifier: GPL-3.0-or-later

   A way leads through vertices. Those are the graph's nodes as they were before
   unification, and one more for each edge of the solved graph. */
#ifndef RBMM_TRACE_H
#define RBMM_TRACE_H

#include "solve.h"

enum goal { GOAL_GLOBAL, GOAL_FOREIGN, GOAL_BOX, GOAL_COUNT };

enum hop_kind {
  HOP_NONE,   /* there is no way from here */
  HOP_COPY,   /* to another variable with the same value */
  HOP_INTO,   /* to the memory that the value is stored in or read from */
  HOP_OUT_OF, /* from there to another value that is */
  HOP_UP,     /* to the pointer to that memory */
  HOP_MERGED, /* to a variable that only a summary joins with this one */
  HOP_END,
};

/* A constraint; or for a call, one edge or node of its callee's summary. */
struct source {
  int constraint, edge, node; /* each may be -1 */
};

/* A copy from `pointer`; a load, store or guard through it; or a mark. */
struct tie {
  struct source source;
  int value, pointer;
  int memory; /* the vertex of the edge; -1 unless it is an access */
  bool written, guard;
  unsigned flags; /* of a mark */
  struct reason reason;
};

struct hop {
  enum hop_kind kind;
  enum goal goal; /* from the next vertex on */
  int vertex;
  int tie; /* or -1 */
};

struct trace {
  struct solution solved;
  int box_count;
  struct tie *ties;
  int tie_count;
  int vertex_count;
  int *first_edge;  /* by root: the vertex of its first edge */
  struct hop *hops; /* by vertex and goal */
  int *nearest;     /* by root and goal: 1 + a vertex, or 0 */
};

/* CONSTRAINTS are those of function SELF or of a copy of it. */
struct trace trace_function(const struct procedure *procedures, int self,
                            const struct constraints *constraints);
void trace_free(struct trace *trace);

static inline struct hop trace_hop(const struct trace *trace, int vertex,
                                   enum goal goal) {
  return trace->hops[vertex * GOAL_COUNT + goal];
}

/* The vertices that stand for a node or an edge of the function's own SUMMARY,
   or -1. */
int trace_own_node(struct trace *trace, int node, enum goal goal);
int trace_own_edge(struct trace *trace, const struct summary *summary,
                   int edge);

#endif
