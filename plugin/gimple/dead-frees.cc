/* Which frees a variant can leave out, because their regions are about to go.
   SPDX-License-Identifier: GPL-3.0-or-later

   A call is optional if it is of `free` or a sweeper, every object that it may
   free is in a local region that no thread has, and nothing reads what it
   stores. An object that is left to malloc must still be freed: the plan knows
   of some, the *strays*, and libregion marks a region that *spills* others. An
   optional call is dead if little but other frees comes before those regions
   are removed, so leaving it out does not raise the peak. */
#include "costs.h"
#include "planner.h"

/* The roots that S has FLAG for. */
static void find_touched(planner *p, const site *s, unsigned flag,
                         vec<int> *nodes) {
  if (s->library) {
    if (flag == NODE_FREED && strchr(s->library->arguments, ROLE_FREED))
      nodes->safe_push(graph_root(graph_of(p), s->variable));
    return;
  }
  const summary *callee = &p->u->procedures[s->callee].summary;
  for (int n = 0; n < callee->node_count; n++)
    if (callee->nodes[n].flags & flag)
      nodes->safe_push(root_of(p, s, n));
}

static bool is_private(planner *p, int node) {
  return !p->boxes[node] &&
         !(graph_of(p)->nodes[node].flags & (NODE_FOREIGN | NODE_SHARED));
}

/* Sets what S frees. Returns whether that is all in those regions. */
static bool frees_only_regions(planner *p, site *s, const bool *stray) {
  auto_vec<int> nodes;
  find_touched(p, s, NODE_FREED, &nodes);
  bool only = true;
  for (int node : nodes) {
    s->freed |= region_bit(own_region(p, node)) & ~parameter_set(p->v);
    only &= is_private(p, node) && !stray[node] &&
            !(graph_of(p)->nodes[node].flags & NODE_STRAY);
  }
  return only && s->freed;
}

static bool only_sweeps(const unit *u, const site *s) {
  return (s->library ? site_frees(s)
                     : u->functions[s->callee].sweeps && !s->starts_thread &&
                           !s->gets_no_regions) &&
         !gimple_call_lhs(s->stmt) && !stmt_ends_bb_p(s->stmt) &&
         !gimple_has_volatile_ops(s->stmt);
}

/* Takes back those of SWEEPS, at most one set's worth, whose stores may be
 * read.
 */
static void keep_seen_stores(planner *p, const vec<site *> &sweeps) {
  region_set *own = node_sets(&p->f), *reach = node_sets(&p->f);
  for (unsigned i = 0; i < sweeps.length(); i++) {
    auto_vec<int> nodes;
    find_touched(p, sweeps[i], NODE_STORED, &nodes);
    for (int node : nodes) {
      reach[node] = own[node] |= region_bit((int)i);
      if (!is_private(p, node))
        sweeps[i]->free_fate = FATE_RUNS;
    }
  }
  graph_gather(graph_of(p), reach);
  region_set *live = live_contents(&p->f, reach, own);
  for (unsigned i = 0; i < sweeps.length(); i++)
    if (live[point_of(sweeps[i]->stmt) + 1] >> i & 1)
      sweeps[i]->free_fate = FATE_RUNS;
  free(live);
  free(reach);
  free(own);
}

/* Returns the regions that they free into. */
static region_set find_optional(planner *p, const bool *stray) {
  const lowering *lowered = &p->v->lowered;
  region_set shared = 0, freed = 0;
  for (int i = 0; i < lowered->site_count; i++)
    shared |= lowered->sites[i].shared | lowered->sites[i].listed;
  auto_vec<site *> storing;
  for (int i = 0; i < lowered->site_count; i++) {
    site *s = &lowered->sites[i];
    if (!frees_only_regions(p, s, stray) || !only_sweeps(p->u, s) ||
        s->freed & shared || p->u->imported.count)
      continue;
    auto_vec<int> stored;
    find_touched(p, s, NODE_STORED, &stored);
    if (!stored.is_empty() && storing.length() == MAX_REGIONS)
      continue;
    if (!stored.is_empty())
      storing.safe_push(s);
    s->free_fate = FATE_OPTIONAL;
    freed |= s->freed;
  }
  if (!storing.is_empty())
    keep_seen_stores(p, storing);
  return freed;
}

static bool is_freeing(planner *p, const site *s) {
  auto_vec<int> nodes;
  find_touched(p, s, NODE_FREED, &nodes);
  return only_sweeps(p->u, s) && !nodes.is_empty();
}

/* Whether the process may grow by more than a little at POINT, given whether
   that REPEATS. It grows when it first touches memory too, and in other threads
   while this one waits. A loop among FREEING stores little for each free. */
static bool may_grow(planner *p, int point, bool repeats,
                     hash_set<loop_p> *freeing) {
  gimple *stmt = p->f.statements[point];
  const site *s = p->f.sites[point];
  if (s)
    return site_allocates(s) ? allocates_in_bulk(p->u, s, repeats)
                             : !is_freeing(p, s);
  if (!stmt || has_no_effect(stmt) || gimple_code(stmt) == GIMPLE_RETURN)
    return false;
  return !is_gimple_assign(stmt) ||
         (repeats && !freeing->contains(gimple_bb(stmt)->loop_father));
}

/* By point, whether memory may be wanted before REGION is removed. */
static bool *find_wanted(planner *p, const lifetimes *times,
                         region_set region) {
  const flow *f = &p->f;
  hash_set<loop_p> freeing;
  for (int i = 0; i < f->lowered->site_count; i++)
    if (f->lowered->sites[i].free_fate != FATE_RUNS)
      freeing.add(gimple_bb(f->lowered->sites[i].stmt)->loop_father);
  bool *repeats = blocks_in_cycles(f, times->active, region);
  bool *wanted = (bool *)array_new(f->point_count, sizeof(bool));
  for (int point = 0; point < f->point_count; point++)
    wanted[point] =
        times->active[point] & region &&
        may_grow(p, point, repeats[f->blocks[point]->index], &freeing);
  spread_backwards(f, wanted, times->active, region);
  free(repeats);
  return wanted;
}

static void find_dead(planner *p, const lifetimes *times, region_set freed) {
  const lowering *lowered = &p->v->lowered;
  region_set *early =
      (region_set *)array_new(lowered->site_count, sizeof freed);
  for (region_set rest = freed; rest; rest &= rest - 1) {
    bool *wanted = find_wanted(p, times, rest & -rest);
    for (int i = 0; i < lowered->site_count; i++)
      if (wanted[point_of(lowered->sites[i].stmt)])
        early[i] |= rest & -rest;
    free(wanted);
  }
  for (int i = 0; i < lowered->site_count; i++) {
    site *s = &lowered->sites[i];
    if (s->free_fate != FATE_OPTIONAL)
      continue;
    /* A region that is not active has no objects yet, nor a descriptor. */
    s->freed &= times->active[point_of(s->stmt)];
    if (!(s->freed & early[i]))
      s->free_fate = FATE_DEAD;
  }
  free(early);
}

void plan_frees(planner *p, const lifetimes *times, const bool *stray) {
  if (region_set freed = find_optional(p, stray)) {
    find_dead(p, times, freed);
    find_dead_loops(p, times);
  }
}
