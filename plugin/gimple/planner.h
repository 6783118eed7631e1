/* The state of planning one variant.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PLANNER_H
#define RBMM_PLANNER_H

#include "placement.h"

enum { NO_PARAMETER = -1, CLASHING_PARAMETERS = -2 };

/* A binding of nodes that are all local. Nodes that some binding has in common
   form a group, and groups that die together form a region. */
struct local_use {
  binding *bound;
  int point;
  int node;
  unsigned witnesses;
};

struct planner {
  const unit *u;
  variant *v;
  flow f;
  /* If not, a caller may have in a region what is global in this graph. */
  bool faithful;
  /* These are by node. */
  uint64_t *boxes;   /* that reach it */
  uint64_t *guarded; /* the same, through guards too */
  int *parameter;
  region_set *borrowed; /* parameters that it is in, though it is local */
  int *leader;          /* union-find over groups; -1 outside any */
  int *group;           /* of a leader */
  int group_count;
  int *region_of_group;
  edge turns[MAX_REGIONS]; /* by group: the back edge where it turns, or NULL */
  local_use *uses;
  int use_count;
};

static inline graph *graph_of(planner *p) { return &p->f.solved.graph; }

/* The root that a node of the summary of S's callee has become. */
static inline int root_of(planner *p, const site *s, int summary_node) {
  return graph_root(graph_of(p),
                    p->f.solved.instances[s->constraint] + summary_node);
}

/* bind.cc */

int *filled_array(int count, int value);
int find_leader(planner *p, int node);
void make_global(binding *b, const site *s, cause why);
/* Binds every site to a parameter or the global region, or lists its use. */
void bind_sites(planner *p);

/* regions.cc */

/* -1 outside any. */
int group_of(planner *p, int node);
/* The region that NODE's objects belong in, or GLOBAL_REGION. */
int own_region(planner *p, int node);

/* turns.cc: the first comes before groups are merged, the second after
 * placement. */
void find_turns(planner *p);
void place_turns(planner *p, const lifetimes *times);

/* strays.cc. By node: some of its objects are not in the node's region. */
bool *find_strays(planner *p);

/* closed.cc: the local regions that point only into themselves. */
region_set find_closed(planner *p, const bool *stray);

/* dead-frees.cc and dead-loops.cc */
void plan_frees(planner *p, const lifetimes *times, const bool *stray);
void find_dead_loops(planner *p, const lifetimes *times);

/* finite.cc: which bindings repeat, and what the allocator's calls take. */
void measure_sites(planner *p, const lifetimes *times);

/* sparse.cc: the regions that may hold dead objects as they grow. */
region_set find_sparse(planner *p, const lifetimes *times);

#endif
