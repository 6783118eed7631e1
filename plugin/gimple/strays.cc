/* The strays: nodes that have a region, but may have global objects too.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "planner.h"

static void note_allocation(planner *p, int node, int region, bool *stray) {
  stray[node] |= region == GLOBAL_REGION || region != own_region(p, node);
}

bool *find_strays(planner *p) {
  variant *v = p->v;
  bool *stray = (bool *)array_new(graph_of(p)->node_count, sizeof(bool));
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (site_allocates(s))
      note_allocation(p, graph_root(graph_of(p), s->variable),
                      s->bindings[0].region, stray);
    const summary *callee = &p->u->procedures[s->callee].summary;
    for (int n = 0; !s->library && n < callee->node_count; n++) {
      int from = p->u->functions[s->callee].regions.of_node[n];
      if (callee->nodes[n].flags & NODE_ALLOCATED)
        note_allocation(p, root_of(p, s, n),
                        from < 0 ? GLOBAL_REGION : s->bindings[from].region,
                        stray);
    }
  }
  for (int node = 0; node < graph_of(p)->node_count; node++) {
    if (stray[node] && p->boxes[node])
      v->strays |= region_bit(own_region(p, node));
    if (graph_of(p)->nodes[node].flags & NODE_FREED)
      v->unbounded |= p->borrowed[node];
  }
  if (!p->faithful)
    v->strays = ~(region_set)0;
  return stray;
}
