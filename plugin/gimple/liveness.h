/* Where regions are live. A region is live wherever a variable that can reach
   one of its nodes may still be used, exception edges included. A deferred
   call's argument may be used at any point. SPDX-License-Identifier:
   GPL-3.0-or-later */
#ifndef RBMM_LIVENESS_H
#define RBMM_LIVENESS_H

#include "unit.h"

/* A variable in memory is read, or wholly or partly overwritten. */
struct access {
  int point;
  int64_t begin, end;
  bool overwrites;
};

struct access_list {
  struct access *items;
  int count;
};

/* The current function's points: one before each statement, and one at the end
   of each block. So the point after a statement is the next one. */
struct flow {
  const lowering *lowered;
  solution solved;
  int point_count;
  int *first, *last;     /* by block index */
  gimple **statements;   /* by point; NULL at the end of a block */
  basic_block *blocks;   /* by point */
  site **sites;          /* by point */
  access_list *accesses; /* by index in lowered->locals */
  bool *in_cycle;        /* by block index */
};

/* Both set the statements' uids to their points. The first leaves out the graph
   and the accesses. */
flow flow_outline(const lowering *lowered);
flow flow_new(const unit *u, int function, const lowering *lowered);
void flow_free(flow *f);

static inline int point_of(const gimple *stmt) { return (int)gimple_uid(stmt); }

/* An empty set for each node or point, to be freed. */
region_set *node_sets(const flow *f);
region_set *point_sets(const flow *f);

/* For each node, the boxes of this function that reach it. */
uint64_t *reaching_boxes(flow *f, int box_count);

/* The same, for telling which nodes may be in a caller's region. That leaves
   out the numbers of the function's SUMMARY, which its callers vouch for. */
uint64_t *owning_boxes(flow *f, const summary *summary);

/* The regions live at each point, given those that each node reaches. */
region_set *live_regions(flow *f, const region_set *reach);

/* The same, where OWN gives by node what is also live while the bytes of a
   variable in that node are. */
region_set *live_contents(flow *f, const region_set *reach,
                          const region_set *own);

/* By point, sets MARKED wherever a marked point may follow. With ACTIVE, only
   points where one of REGIONS is active count. */
void spread_backwards(const flow *f, bool *marked, const region_set *active,
                      region_set regions);

/* By block index, whether the block is on a cycle of the control flow graph.
   With ACTIVE, only edges that carry one of REGIONS count. To be freed. */
bool *blocks_in_cycles(const flow *f, const region_set *active,
                       region_set regions);

#endif
