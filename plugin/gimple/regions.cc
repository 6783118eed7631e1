/* Which region each site uses: a parameter for what outlives the call, a local
   region for each lifetime within it, and the global region for the rest.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "costs.h"
#include "density.h"
#include "placement.h"

/* Local nodes beyond this many groups are global. */
enum { MAX_GROUPS = 16 * MAX_REGIONS };

enum { NO_PARAMETER = -1, CLASHING_PARAMETERS = -2 };

/* A binding of nodes that are all local. Nodes that some binding has in common
   form a group, and groups that die together form a region. */
struct local_use {
  binding *bound;
  int point;
  int node;
};

struct planner {
  const unit *u;
  variant *v;
  flow f;
  /* If not, a caller may have in a region what is global in this graph. */
  bool faithful;
  uint64_t *boxes; /* by node: the boxes that reach it */
  int *parameter;  /* by node */
  int *leader;     /* by node: union-find over groups; -1 outside any */
  int *group;      /* by leader */
  int group_count;
  int *region_of_group;
  local_use *uses;
  int use_count;
};

static graph *graph_of(planner *p) { return &p->f.solved.graph; }

static int *filled_array(int count, int value) {
  int *array = (int *)array_new(count, sizeof(int));
  for (int i = 0; i < count; i++)
    array[i] = value;
  return array;
}

static void find_parameters(planner *p) {
  const function_info *info = &p->u->functions[p->v->function];
  int count = p->u->procedures[p->v->function].summary.node_count;
  for (int i = 0; p->v->is_clone && i < count; i++) {
    int wanted = info->regions.of_node[i];
    int *slot = &p->parameter[graph_root(graph_of(p), p->f.solved.own + i)];
    if (wanted != NO_PARAMETER)
      *slot = *slot == NO_PARAMETER || *slot == wanted ? wanted
                                                       : CLASHING_PARAMETERS;
  }
}

static int find_leader(planner *p, int node) {
  if (p->leader[node] < 0)
    p->leader[node] = node;
  while (p->leader[node] != node)
    node = p->leader[node] = p->leader[p->leader[node]];
  return node;
}

static void make_global(binding *b, const site *s, cause why) {
  *b = binding{GLOBAL_REGION, false,
               reason{why, false, gimple_location(s->stmt), NULL}};
}

/* Binds B, which serves the COUNT roots in NODES. */
static void bind(planner *p, site *s, binding *b, const int *nodes, int count) {
  int first = nodes[0];
  for (int i = 0; i < count; i++)
    if (graph_of(p)->nodes[nodes[i]].flags & NODE_GLOBAL) {
      *b = binding{GLOBAL_REGION, false, graph_of(p)->nodes[nodes[i]].reason};
      return;
    }
  for (int i = 0; i < count; i++) {
    bool outlives = p->boxes[nodes[i]];
    if (outlives && p->parameter[nodes[i]] < 0)
      return make_global(b, s, CAUSE_CALLER);
    if (p->parameter[nodes[i]] != p->parameter[first])
      return make_global(b, s, CAUSE_MIXED);
  }
  if (p->v->lowered.pinned)
    return make_global(b, s, CAUSE_PINNED);
  if (p->boxes[first]) {
    b->region = p->parameter[first];
    return;
  }
  for (int i = 0; i < count; i++)
    p->leader[find_leader(p, nodes[i])] = find_leader(p, first);
  ARRAY_PUSH(p->uses, p->use_count, local_use{b, point_of(s->stmt), first});
}

static void bind_site(planner *p, site *s) {
  graph *g = graph_of(p);
  for (binding &b : s->bindings)
    b = binding{GLOBAL_REGION, false, {}};
  if (s->library) {
    int node = graph_root(g, s->variable);
    s->may_free_region = strchr(s->library->arguments, ROLE_FREED) &&
                         !(g->nodes[node].flags & NODE_GLOBAL && p->faithful);
    if (site_allocates(s))
      bind(p, s, &s->bindings[0], &node, 1);
    return;
  }
  const function_info *callee = &p->u->functions[s->callee];
  int base = p->f.solved.instances[s->constraint];
  for (int parameter = 0; parameter < callee->allocating_count; parameter++) {
    int *nodes = NULL, count = 0;
    for (int i = 0; i < p->u->procedures[s->callee].summary.node_count; i++)
      if (callee->regions.of_node[i] == parameter)
        ARRAY_PUSH(nodes, count, graph_root(g, base + i));
    if (nodes)
      bind(p, s, &s->bindings[parameter], nodes, count);
    free(nodes);
  }
}

static int group_of(planner *p, int node) {
  return p->leader[node] < 0 ? -1 : p->group[find_leader(p, node)];
}

/* Hashes the deaths of the groups from FIRST on, as many as fit in a set. */
static void hash_groups(planner *p, int first, uint64_t *hashes) {
  lifetimes times = {node_sets(&p->f), point_sets(&p->f), NULL, NULL};
  for (int node = 0; node < graph_of(p)->node_count; node++)
    if (IN_RANGE(group_of(p, node), first, first + MAX_REGIONS - 1))
      times.reach[node] = region_bit(group_of(p, node) - first);
  for (int i = 0; i < p->use_count; i++)
    times.needs[p->uses[i].point] |= times.reach[p->uses[i].node];
  find_lifetimes(&p->f, &times, 0, 0);
  hash_deaths(p->u, &p->f, &times, hashes);
  lifetimes_free(&times);
}

static void merge_groups(planner *p) {
  variant *v = p->v;
  for (int i = 0; i < p->use_count; i++) {
    int *group = &p->group[find_leader(p, p->uses[i].node)];
    if (*group < 0)
      *group = p->group_count++;
  }
  p->region_of_group = filled_array(p->group_count, GLOBAL_REGION);
  uint64_t region_hashes[MAX_REGIONS] = {}, hashes[MAX_REGIONS] = {};
  for (int group = 0; group < MIN(p->group_count, MAX_GROUPS); group++) {
    if (group % MAX_REGIONS == 0 && p->group_count > 1)
      hash_groups(p, group, hashes);
    int region = v->parameter_count;
    while (region < v->region_count &&
           region_hashes[region] != hashes[group % MAX_REGIONS])
      region++;
    if (region == MAX_REGIONS)
      continue;
    v->region_count = MAX(v->region_count, region + 1);
    region_hashes[region] = hashes[group % MAX_REGIONS];
    p->region_of_group[group] = region;
  }
  for (int i = p->use_count - 1; i >= 0; i--) {
    const local_use *use = &p->uses[i];
    use->bound->region = p->region_of_group[group_of(p, use->node)];
    if (use->bound->region == GLOBAL_REGION)
      make_global(use->bound, p->f.sites[use->point], CAUSE_LIMIT);
    else
      v->origins[use->bound->region] =
          gimple_location(p->f.statements[use->point]);
  }
}

static lifetimes region_lifetimes(planner *p) {
  const variant *v = p->v;
  const function_info *info = &p->u->functions[v->function];
  region_set removed = p->faithful ? info->removes & parameter_set(v) : 0;
  uint64_t *owners =
      owning_boxes(&p->f, &p->u->procedures[v->function].summary);
  lifetimes times = {node_sets(&p->f), point_sets(&p->f), NULL, NULL};
  for (int node = 0; node < graph_of(p)->node_count; node++) {
    if (group_of(p, node) >= 0)
      times.reach[node] = region_bit(p->region_of_group[group_of(p, node)]);
    if (p->parameter[node] >= 0)
      times.reach[node] = region_bit(p->parameter[node]);
    for (int i = 0; i < v->parameter_count; i++)
      if (removed >> i & 1 && owners[node] & info->regions.boxes[i])
        times.reach[node] |= region_bit(i);
  }
  for (int i = 0; i < v->lowered.site_count; i++)
    for (const binding &b : v->lowered.sites[i].bindings)
      times.needs[point_of(v->lowered.sites[i].stmt)] |= region_bit(b.region);
  free(owners);
  find_lifetimes(&p->f, &times, parameter_set(v), parameter_set(v) & ~removed);
  return times;
}

/* Local regions that would cost a recursion too much stack. A descriptor in the
   frame makes a tail call an ordinary one. And C's stack is limited, so a frame
   that recurs should not grow for the sake of a few objects. */
static region_set costing_stack(planner *p, const lifetimes *times) {
  const variant *v = p->v;
  const procedure *procedures = p->u->procedures;
  if (!procedures[v->function].recursive)
    return 0;
  region_set at_tail_call = 0, at_recursion = 0, bulky = 0;
  bool *in_cycle = blocks_in_cycles(&p->f, NULL, 0);
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    int point = point_of(s->stmt);
    if (allocates_in_bulk(p->u, s, in_cycle[gimple_bb(s->stmt)->index]))
      bulky |= times->needs[point];
    if (is_recursive_tail_call(p->u, v->function, s))
      at_tail_call |= times->active[point] | times->needs[point];
    if (!s->library && !p->u->is_go &&
        procedures[s->callee].component == procedures[v->function].component)
      at_recursion |= times->active[point];
  }
  free(in_cycle);
  return (at_tail_call | (at_recursion & ~bulky)) & ~parameter_set(v);
}

static void give_up(planner *p, region_set regions) {
  for (int i = 0; i < p->use_count; i++)
    if (regions & region_bit(p->uses[i].bound->region)) {
      p->region_of_group[group_of(p, p->uses[i].node)] = GLOBAL_REGION;
      make_global(p->uses[i].bound, p->f.sites[p->uses[i].point], CAUSE_STACK);
    }
}

static region_set arguments_reach(planner *p, const lifetimes *times,
                                  const site *s) {
  region_set regions = 0;
  for (int box = BOX_CHAIN;
       !s->library && box < p->u->procedures[s->callee].constraints.box_count;
       box++)
    regions |= times->reach[graph_root(graph_of(p), s->variable + box)];
  return regions;
}

/* A result that is dropped once in a local region's life is simply its root,
   unless it is made from earlier objects of the region, and may supersede them.
 */
static region_set find_sparse(planner *p, const lifetimes *times) {
  const variant *v = p->v;
  region_set sparse = 0;
  for (int node = 0; node < graph_of(p)->node_count; node++)
    if (graph_root(graph_of(p), node) == node &&
        graph_of(p)->nodes[node].flags & NODE_REPLACED)
      sparse |= times->reach[node];
  region_set *dropped = point_sets(&p->f), suspects = 0;
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    int point = point_of(s->stmt);
    region_set held = times->needs[point] |
                      times->reach[graph_root(graph_of(p), s->variable)];
    bool makes = s->library || p->u->functions[s->callee].allocating_count;
    if (makes && held & ~sparse && result_may_be_dropped(s->stmt)) {
      suspects |= dropped[point] = held;
      sparse |= held & arguments_reach(p, times, s);
    }
  }
  sparse |= suspects & parameter_set(v);
  for (region_set rest = suspects & ~sparse; rest; rest &= rest - 1) {
    region_set region = rest & -rest;
    bool *repeats = blocks_in_cycles(&p->f, times->active, region);
    for (int point = 0; point < p->f.point_count; point++)
      if (repeats[p->f.blocks[point]->index])
        sparse |= dropped[point] & region;
    free(repeats);
  }
  free(dropped);
  return sparse;
}

void plan_variant(const unit *u, variant *v) {
  if (!v->lowered.site_count)
    return;
  planner p = {};
  p.u = u;
  p.v = v;
  p.f = flow_new(u, v->function, &v->lowered);
  p.faithful = solution_is_faithful(&p.f.solved, &u->procedures[v->function]);
  p.boxes = reaching_boxes(&p.f, v->lowered.list.box_count);
  p.parameter = filled_array(graph_of(&p)->node_count, NO_PARAMETER);
  p.leader = filled_array(graph_of(&p)->node_count, -1);
  p.group = filled_array(graph_of(&p)->node_count, -1);
  find_parameters(&p);
  for (int i = 0; i < v->lowered.site_count; i++)
    bind_site(&p, &v->lowered.sites[i]);
  merge_groups(&p);
  if (v->region_count) {
    lifetimes times = region_lifetimes(&p);
    if (region_set costly = costing_stack(&p, &times)) {
      give_up(&p, costly);
      lifetimes_free(&times);
      times = region_lifetimes(&p);
    }
    v->sparse = u->is_go ? find_sparse(&p, &times) : ~(region_set)0;
    place(u, v, &p.f, &times);
    lifetimes_free(&times);
  }
  free(p.boxes);
  free(p.parameter);
  free(p.leader);
  free(p.group);
  free(p.region_of_group);
  free(p.uses);
  flow_free(&p.f);
}
