/* Which of a variant's regions are not dense; see density.h.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "density.h"
#include "planner.h"

static region_set arguments_reach(planner *p, const lifetimes *times,
                                  const site *s) {
  region_set regions = 0;
  for (int box = BOX_CHAIN;
       !s->library && box < p->u->procedures[s->callee].constraints.box_count;
       box++)
    regions |= box_reach(&p->f, times, s, box);
  return regions;
}

/* A result that is dropped once in a local region's life is simply its root,
   unless it is made from earlier objects of the region, and may supersede them.
 */
region_set find_sparse(planner *p, const lifetimes *times) {
  const variant *v = p->v;
  region_set sparse = 0;
  for (int node = 0; node < graph_of(p)->node_count; node++)
    if (graph_root(graph_of(p), node) == node &&
        graph_of(p)->nodes[node].flags & (NODE_REPLACED | NODE_FREED))
      sparse |= times->reach[node];
  for (int node = 0; node < graph_of(p)->node_count; node++)
    sparse |= p->borrowed[node];
  region_set *dropped = point_sets(&p->f), suspects = 0;
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    int point = point_of(s->stmt);
    sparse |= s->shared | s->listed;
    region_set held = times->needs[point] |
                      times->reach[graph_root(graph_of(p), s->variable)];
    bool makes = s->library ? site_allocates(s)
                            : p->u->functions[s->callee].regions.allocating > 0;
    if (makes && held & ~sparse && result_may_be_dropped(s->stmt, NULL)) {
      suspects |= dropped[point] = held;
      sparse |= held & arguments_reach(p, times, s);
    }
  }
  sparse |= suspects & parameter_set(v);
  for (region_set rest = suspects & ~sparse; rest; rest &= rest - 1) {
    region_set region = rest & -rest;
    bool *repeats = blocks_in_cycles(&p->f, times->active, region);
    for (int point = 0; point < p->f.point_count; point++)
      if (repeats[p->f.blocks[point]->index] && dropped[point] & region &&
          result_may_be_dropped(p->f.sites[point]->stmt, repeats))
        sparse |= region;
    free(repeats);
  }
  free(dropped);
  return sparse;
}
