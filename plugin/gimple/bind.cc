/* Which nodes each site needs a region for, and whether that is a parameter,
   the global region, or a local one that is yet to be chosen.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "planner.h"

int *filled_array(int count, int value) {
  int *array = (int *)array_new(count, sizeof(int));
  for (int i = 0; i < count; i++)
    array[i] = value;
  return array;
}

/* By node. */
static int *find_parameters(const unit *u, int function, solution *solved) {
  int *parameter = filled_array(solved->graph.node_count, NO_PARAMETER);
  int count = u->procedures[function].summary.node_count;
  for (int i = 0; i < count; i++) {
    int wanted = u->functions[function].regions.of_node[i];
    int *slot = &parameter[graph_root(&solved->graph, solved->own + i)];
    if (wanted != NO_PARAMETER)
      *slot = *slot == NO_PARAMETER || *slot == wanted ? wanted
                                                       : CLASHING_PARAMETERS;
  }
  return parameter;
}

/* The roots that S's callee allocates from PARAMETER. */
static void find_served(const unit *u, solution *solved, const site *s,
                        int parameter, vec<int> *nodes) {
  for (int i = 0; i < u->procedures[s->callee].summary.node_count; i++)
    if (u->functions[s->callee].regions.of_node[i] == parameter)
      nodes->safe_push(
          graph_root(&solved->graph, solved->instances[s->constraint] + i));
}

int find_leader(planner *p, int node) {
  if (p->leader[node] < 0)
    p->leader[node] = node;
  while (p->leader[node] != node)
    node = p->leader[node] = p->leader[p->leader[node]];
  return node;
}

void make_global(binding *b, const site *s, cause why) {
  location_t location = s->stmt ? gimple_location(s->stmt) : UNKNOWN_LOCATION;
  *b = binding{GLOBAL_REGION, false, reason{why, false, location, NULL}, 0,
               false,         NULL};
}

static bool bind_if_global(const graph *g, binding *b, const vec<int> &nodes) {
  for (int node : nodes)
    if (g->nodes[node].flags & NODE_GLOBAL) {
      *b = binding{GLOBAL_REGION, false, g->nodes[node].reason, 0, false, NULL};
      return true;
    }
  return false;
}

static void add_use(planner *p, const site *s, binding *b,
                    const vec<int> &nodes, unsigned witnesses) {
  for (int node : nodes)
    p->leader[find_leader(p, node)] = find_leader(p, nodes[0]);
  ARRAY_PUSH(p->uses, p->use_count,
             local_use{b, point_of(s->stmt), nodes[0], witnesses});
}

/* Binds B, which serves the roots in NODES. If only some outlive the call, the
   others are in their parameter too; unless a thread can reach one, since the
   callers do not know to count it. */
static void bind(planner *p, site *s, binding *b, const vec<int> &nodes) {
  if (bind_if_global(graph_of(p), b, nodes))
    return;
  unsigned owners = 0, witnesses = 0;
  bool shares_local = false;
  for (int node : nodes) {
    shares_local |=
        !p->boxes[node] && graph_of(p)->nodes[node].flags & NODE_SHARED;
    if (p->guarded[node] && (p->parameter[node] < 0 || !p->v->is_clone)) {
      make_global(b, s, p->boxes[node] ? CAUSE_CALLER : CAUSE_OUTSIDE_CODE);
      b->wanted = MAX(p->parameter[node], NO_PARAMETER) + 1;
      return;
    }
    if (p->guarded[node])
      *(p->boxes[node] ? &owners : &witnesses) |= 1U << p->parameter[node];
  }
  if (p->v->lowered.pinned) {
    make_global(b, s, CAUSE_PINNED);
  } else if (!owners) {
    add_use(p, s, b, nodes, witnesses);
  } else if (pow2p_hwi(owners | witnesses) && !shares_local) {
    b->region = ctz_hwi(owners);
    for (int node : nodes)
      if (!p->boxes[node])
        p->borrowed[node] |= owners;
  } else {
    make_global(b, s, CAUSE_MIXED);
  }
}

static void bind_library_site(planner *p, site *s) {
  auto_vec<int> nodes;
  nodes.safe_push(graph_root(graph_of(p), s->variable));
  s->may_use_region =
      (strchr(s->library->arguments, ROLE_FREED) || reads_map(s->library)) &&
      !(graph_of(p)->nodes[nodes[0]].flags & NODE_GLOBAL && p->faithful);
  if (site_allocates(s))
    bind(p, s, &s->bindings[0], nodes);
}

static bool frees_no_region(planner *p, const site *s) {
  const summary *callee = &p->u->procedures[s->callee].summary;
  int base = p->f.solved.instances[s->constraint];
  for (int i = 0; i < callee->node_count; i++)
    if (callee->nodes[i].flags & NODE_FREED &&
        !(graph_of(p)->nodes[graph_root(graph_of(p), base + i)].flags &
          NODE_GLOBAL))
      return false;
  return p->faithful && !p->u->is_go;
}

static void bind_call(planner *p, site *s) {
  s->frees_no_region = frees_no_region(p, s);
  const parameters *regions = &p->u->functions[s->callee].regions;
  for (int i = 0; i < regions->allocating; i++) {
    auto_vec<int> nodes;
    find_served(p->u, &p->f.solved, s, i, &nodes);
    if (!nodes.is_empty())
      bind(p, s, &s->bindings[i], nodes);
  }
}

static void clear_bindings(site *s) {
  for (binding &b : s->bindings)
    b = binding{GLOBAL_REGION, false, {}, 0, false, NULL};
}

void bind_sites(planner *p) {
  p->parameter = find_parameters(p->u, p->v->function, &p->f.solved);
  for (int i = 0; i < p->v->lowered.site_count; i++) {
    site *s = &p->v->lowered.sites[i];
    clear_bindings(s);
    if (!s->gets_no_regions)
      (s->library ? bind_library_site : bind_call)(p, s);
  }
}

/* The call's own site knows of no removal, so the targets get none to do. */
static void bind_target(const unit *u, const variant *v, solution *solved,
                        const int *parameter, site *s) {
  const parameters *regions = &u->functions[s->callee].regions;
  for (int i = 0; i < regions->allocating; i++) {
    auto_vec<int> nodes;
    find_served(u, solved, s, i, &nodes);
    if (nodes.is_empty() ||
        bind_if_global(&solved->graph, &s->bindings[i], nodes))
      continue;
    s->bindings[i] = binding{parameter[nodes[0]], true, {}, 0, false, NULL};
    for (int node : nodes)
      if (parameter[node] < 0 || parameter[node] != parameter[nodes[0]])
        make_global(&s->bindings[i], s, CAUSE_MIXED);
    if (!v->is_clone && s->bindings[i].region != GLOBAL_REGION) {
      make_global(&s->bindings[i], s, CAUSE_CALLER);
      s->bindings[i].wanted = parameter[nodes[0]] + 1;
    }
  }
  if (regions->shares)
    s->bindings[regions->allocating].region = sharing_parameter(u, v);
}

/* Whether S's target may leave to malloc an object that is not GLOBAL. */
static bool makes_strays(const unit *u, solution *solved, const site *s) {
  const summary *target = &u->procedures[s->callee].summary;
  for (int i = 0; i < target->node_count; i++) {
    int from = u->functions[s->callee].regions.of_node[i];
    int node = graph_root(&solved->graph, solved->instances[s->constraint] + i);
    if (target->nodes[i].flags & NODE_ALLOCATED &&
        !(solved->graph.nodes[node].flags & NODE_GLOBAL) &&
        (from < 0 || s->bindings[from].region == GLOBAL_REGION))
      return true;
  }
  return false;
}

void plan_dispatcher(const unit *u, variant *v) {
  v->lowered = u->functions[v->function].lowered;
  size_t size = v->lowered.site_count * sizeof(site);
  v->lowered.sites = (site *)xmemdup(v->lowered.sites, size, size);
  solution solved =
      solve_function(u->procedures, v->function, &v->lowered.list);
  int *parameter = find_parameters(u, v->function, &solved);
  for (int i = 0; i < v->lowered.site_count; i++) {
    clear_bindings(&v->lowered.sites[i]);
    if (!v->lowered.sites[i].gets_no_regions)
      bind_target(u, v, &solved, parameter, &v->lowered.sites[i]);
    if (makes_strays(u, &solved, &v->lowered.sites[i]))
      v->strays = parameter_set(v);
  }
  if (!solution_is_faithful(&solved, &u->procedures[v->function]))
    v->strays = parameter_set(v);
  free(parameter);
  solution_free(&solved);
}

/* Several parameters that some callee's one parameter stands for, or 0. A
   guard's nodes need not be in theirs, but a dispatcher has no local region for
   them. */
static unsigned find_mixed(const unit *u, int function, solution *solved) {
  const function_info *info = &u->functions[function];
  int *parameter = find_parameters(u, function, solved);
  unsigned mixed = 0;
  for (int i = 0; i < info->lowered.site_count; i++) {
    const site *s = &info->lowered.sites[i];
    int count = s->library ? 0 : u->functions[s->callee].regions.allocating;
    for (int served = 0; served < count && popcount_hwi(mixed) < 2; served++) {
      auto_vec<int> nodes;
      binding unused = {};
      find_served(u, solved, s, served, &nodes);
      mixed = 0;
      if (bind_if_global(&solved->graph, &unused, nodes))
        continue;
      for (int node : nodes)
        if (parameter[node] >= 0 && (info->kind == FUNCTION_DISPATCHER ||
                                     info->regions.boxes[parameter[node]]))
          mixed |= 1U << parameter[node];
    }
  }
  free(parameter);
  return popcount_hwi(mixed) < 2 ? 0 : mixed;
}

bool unmix_parameters(unit *u, int function) {
  function_info *info = &u->functions[function];
  if (info->kind == FUNCTION_IMPORTED || info->regions.allocating < 2)
    return false;
  solution solved =
      solve_function(u->procedures, function, &info->lowered.list);
  bool changed = false;
  while (unsigned mixed = find_mixed(u, function, &solved)) {
    merge_parameters(&info->regions, u->procedures[function].summary.node_count,
                     ctz_hwi(mixed), floor_log2(mixed));
    changed = true;
  }
  solution_free(&solved);
  return changed;
}
