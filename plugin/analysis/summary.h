/* A function's summary: the part of its graph that a caller can reach.
   SPDX-License-Identifier: GPL-3.0-or-later

   Values cross a call in boxes. A box is a node that stands for the storage of
   the result, the static chain or one argument, so scalars and structures are
   passed alike. A summary's first nodes are the boxes. */
#ifndef RBMM_SUMMARY_H
#define RBMM_SUMMARY_H

#include "graph.h"

enum { BOX_RESULT, BOX_CHAIN, BOX_FIRST_ARGUMENT };

/* A summary with more nodes has them collapsed into one. */
enum { MAX_SUMMARY_NODES = 200 };

/* The target of an edge to the global node. */
enum { SUMMARY_GLOBAL = -1 };

struct summary_node {
  int64_t stride;
  unsigned flags; /* never NODE_GLOBAL */
  uint64_t home;  /* 0 if it is FOREIGN */
  struct reason reason;
};

struct summary_edge {
  int from;
  struct graph_edge edge;
  struct reason reason; /* of an edge to the global node */
};

/* Nodes and offsets are numbered in the order met from the boxes, so equal
   summaries are equal element by element. A zeroed summary says that the
   function does nothing with pointers. */
struct summary {
  int box_count;
  struct summary_node *nodes;
  int node_count;
  struct summary_edge *edges;
  int edge_count;
  bool collapsed; /* it was over the limit */
};

/* Summarises GRAPH, whose boxes are the nodes from FIRST_BOX on, leaving out
   the flags in HIDDEN. May collapse part of GRAPH. */
struct summary summary_extract(struct graph *graph, int first_box,
                               int box_count, unsigned hidden);

/* A summary in which everything passed or returned is global. */
struct summary summary_worst(int box_count, struct reason reason);

/* Copies SUMMARY into GRAPH and unifies its boxes with the nodes from FIRST_BOX
   on. Returns the node that its node 0 became; the others follow, and then
   one for each edge to the global node. */
int summary_instantiate(const struct summary *summary, struct graph *graph,
                        int first_box);

/* Whether NODE looks like the target of a number: the function does arithmetic
   on what points at it, and nothing else. */
bool summary_is_number(const struct summary *summary, int node);

/* Reasons are not compared. */
bool summary_equal(const struct summary *a, const struct summary *b);
void summary_free(struct summary *summary);

#endif
