/* Which region each site uses: a parameter for what outlives the call, a local
   region for each lifetime within it, and the global region for the rest.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "costs.h"
#include "planner.h"

/* Local nodes beyond this many groups are global. */
enum { MAX_GROUPS = 16 * MAX_REGIONS };

int group_of(planner *p, int node) {
  return p->leader[node] < 0 ? -1 : p->group[find_leader(p, node)];
}

int own_region(planner *p, int node) {
  if (p->v->is_clone && p->boxes[node] && p->parameter[node] >= 0)
    return p->parameter[node];
  return group_of(p, node) >= 0 ? p->region_of_group[group_of(p, node)]
                                : GLOBAL_REGION;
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

/* Returns each group's witnesses. */
static unsigned *number_groups(planner *p) {
  unsigned *witnesses = (unsigned *)array_new(p->use_count, sizeof(unsigned));
  for (int i = 0; i < p->use_count; i++) {
    int *group = &p->group[find_leader(p, p->uses[i].node)];
    if (*group < 0)
      *group = p->group_count++;
    witnesses[*group] |= p->uses[i].witnesses;
  }
  return witnesses;
}

static void merge_groups(planner *p) {
  variant *v = p->v;
  unsigned *witnesses = number_groups(p);
  p->region_of_group = filled_array(p->group_count, GLOBAL_REGION);
  if (p->u->is_go)
    find_turns(p);
  edge region_turns[MAX_REGIONS] = {};
  uint64_t region_hashes[MAX_REGIONS] = {}, hashes[MAX_REGIONS] = {};
  for (int group = 0; group < MIN(p->group_count, MAX_GROUPS); group++) {
    if (group % MAX_REGIONS == 0 && p->group_count > 1)
      hash_groups(p, group, hashes);
    int region = v->parameter_count;
    edge turn = group < MAX_REGIONS ? p->turns[group] : NULL;
    while (region < v->region_count &&
           (region_hashes[region] != hashes[group % MAX_REGIONS] ||
            v->witnesses[region] != witnesses[group] ||
            region_turns[region] != turn))
      region++;
    if (region == MAX_REGIONS)
      continue;
    v->region_count = MAX(v->region_count, region + 1);
    region_hashes[region] = hashes[group % MAX_REGIONS];
    v->witnesses[region] = (uint8_t)witnesses[group];
    region_turns[region] = turn;
    p->region_of_group[group] = region;
  }
  free(witnesses);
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

/* Of the regions in REACHED, those that a thread needs a count of. Our callers
   have listed any of theirs, and may have some that this graph cannot see. */
static region_set to_count(planner *p, region_set reached) {
  region_set callers = region_bit(sharing_parameter(p->u, p->v));
  return (reached & (~parameter_set(p->v) | callers)) |
         (p->faithful ? 0 : callers);
}

static void find_sharing(planner *p, const lifetimes *times, site *s) {
  const parameters *regions = &p->u->functions[s->callee].regions;
  const summary *callee = &p->u->procedures[s->callee].summary;
  int base = p->f.solved.instances[s->constraint];
  region_set reached = 0;
  for (int i = 0; i < callee->node_count; i++)
    if (callee->nodes[i].flags & NODE_SHARED)
      reached |= times->reach[graph_root(graph_of(p), base + i)];
  s->listed = regions->shares ? to_count(p, reached) : 0;
  if (regions->shares)
    s->bindings[regions->allocating].region =
        s->listed ? ctz_hwi(s->listed) : GLOBAL_REGION;
  if (!s->starts_thread)
    return;
  s->shared =
      s->listed | to_count(p, box_reach(&p->f, times, s, BOX_FIRST_ARGUMENT));
  for (const binding &b : s->bindings)
    s->shared |= region_bit(b.region);
}

static lifetimes region_lifetimes(planner *p) {
  const variant *v = p->v;
  const function_info *info = &p->u->functions[v->function];
  region_set removed = p->faithful ? info->removes & parameter_set(v) : 0;
  uint64_t *owners =
      owning_boxes(&p->f, &p->u->procedures[v->function].summary);
  lifetimes times = {node_sets(&p->f), point_sets(&p->f), NULL, NULL};
  for (int node = 0; node < graph_of(p)->node_count; node++) {
    times.reach[node] = region_bit(own_region(p, node)) | p->borrowed[node];
    if (p->boxes[node] && graph_of(p)->nodes[node].flags & NODE_SHARED)
      times.reach[node] |= region_bit(sharing_parameter(p->u, v));
    for (int i = 0; i < v->parameter_count; i++)
      if (removed >> i & 1 && owners[node] & info->regions.boxes[i])
        times.reach[node] |= region_bit(i);
  }
  graph_gather(graph_of(p), times.reach);
  for (int i = 0; i < v->lowered.site_count; i++) {
    site *s = &v->lowered.sites[i];
    if (!s->library && !s->gets_no_regions)
      find_sharing(p, &times, s);
    times.needs[point_of(s->stmt)] = s->shared | s->listed;
    for (const binding &b : s->bindings)
      times.needs[point_of(s->stmt)] |= region_bit(b.region);
  }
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
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    int point = point_of(s->stmt);
    if (is_bulk_site(p->u, &p->f, s))
      bulky |= times->needs[point];
    if (is_recursive_tail_call(p->u, v->function, s))
      at_tail_call |= times->active[point] | times->needs[point];
    if (!s->library && !p->u->is_go &&
        procedures[s->callee].component == procedures[v->function].component)
      at_recursion |= times->active[point];
  }
  return (at_tail_call | (at_recursion & ~bulky)) & ~parameter_set(v);
}

static void give_up(planner *p, region_set regions) {
  for (int i = 0; i < p->use_count; i++)
    if (regions & region_bit(p->uses[i].bound->region)) {
      p->region_of_group[group_of(p, p->uses[i].node)] = GLOBAL_REGION;
      make_global(p->uses[i].bound, p->f.sites[p->uses[i].point], CAUSE_STACK);
    }
}

static bool has_work(const unit *u, const variant *v) {
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (v->is_clone || s->library || s->starts_thread || binding_count(u, s))
      return true;
  }
  return false;
}

void plan_variant(const unit *u, variant *v) {
  if (!has_work(u, v))
    return;
  planner p = {};
  p.u = u;
  p.v = v;
  p.f = flow_new(u, v->function, &v->lowered);
  p.faithful = solution_is_faithful(&p.f.solved, &u->procedures[v->function]);
  p.boxes = reaching_boxes(&p.f, v->lowered.list.box_count);
  p.guarded = reaching_boxes(&p.f, v->lowered.list.box_count);
  graph_scatter_guarded(graph_of(&p), p.guarded);
  p.leader = filled_array(graph_of(&p)->node_count, -1);
  p.group = filled_array(graph_of(&p)->node_count, -1);
  p.borrowed = node_sets(&p.f);
  bind_sites(&p);
  merge_groups(&p);
  if (v->region_count) {
    lifetimes times = region_lifetimes(&p);
    if (region_set costly = costing_stack(&p, &times)) {
      give_up(&p, costly);
      lifetimes_free(&times);
      times = region_lifetimes(&p);
    }
    v->sparse = has_collector(u) ? find_sparse(&p, &times) : ~(region_set)0;
    place(u, v, &p.f, &times);
    place_turns(&p, &times);
    measure_sites(&p, &times);
    choose_inline_paths(v, &p.f);
    bool *stray = find_strays(&p);
    if (!u->is_go)
      plan_frees(&p, &times, stray);
    if (has_collector(u))
      v->closed = find_closed(&p, stray);
    free(stray);
    lifetimes_free(&times);
  }
  free(p.boxes);
  free(p.guarded);
  free(p.borrowed);
  free(p.parameter);
  free(p.leader);
  free(p.group);
  free(p.region_of_group);
  free(p.uses);
  flow_free(&p.f);
}
