/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "placement.h"

#include "costs.h"

/* Solves a forward problem in which bits only accumulate. TRANSFER gives the
   set at POINT, which follows FROM either by a statement or by an edge. */
typedef region_set transfer_function(const void *data, const region_set *sets,
                                     int from, int point);

static void flow_forward(const flow *f, region_set *sets,
                         transfer_function *transfer, const void *data) {
  int *order = (int *)array_new(n_basic_blocks_for_fn(cfun), sizeof(int));
  int count = pre_and_rev_post_order_compute(NULL, order, true);
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < count; i++) {
      int first = f->first[order[i]], last = f->last[order[i]];
      for (int point = first; point < last; point++)
        sets[point + 1] = transfer(data, sets, point, point + 1);
      edge out = NULL;
      edge_iterator edges;
      FOR_EACH_EDGE (out, edges, f->blocks[last]->succs) {
        int next = f->first[out->dest->index];
        region_set added = transfer(data, sets, last, next) & ~sets[next];
        sets[next] |= added;
        changed |= added != 0;
      }
    }
  }
  free(order);
}

struct activity {
  const flow *f;
  const lifetimes *times;
  const bool *allocating; /* by point */
};

/* Nothing can follow a statement that ends its block, so what dies there is
   removed on the edges. */
static region_set transfer_active(const void *data, const region_set *active,
                                  int from, int point) {
  const activity *a = (const activity *)data;
  gimple *stmt = a->f->statements[from];
  region_set held = active[from] | a->times->needs[from];
  return stmt && stmt_ends_bb_p(stmt) ? held : held & a->times->live[point];
}

void find_lifetimes(flow *f, lifetimes *times, region_set given,
                    region_set kept) {
  graph_gather(&f->solved.graph, times->reach);
  times->live = live_regions(f, times->reach);
  for (int point = 0; point < f->point_count; point++)
    times->live[point] |= kept;
  times->active = point_sets(f);
  times->active[f->first[ENTRY_BLOCK]] = given;
  activity a = {f, times, NULL};
  flow_forward(f, times->active, transfer_active, &a);
}

void lifetimes_free(lifetimes *times) {
  free(times->reach);
  free(times->needs);
  free(times->live);
  free(times->active);
}

/* The regions that die between FROM and POINT, which follows it. */
static region_set dying(const lifetimes *times, int from, int point) {
  return (times->active[from] | times->needs[from]) & ~times->active[point];
}

static region_set transfer_dead(const void *data, const region_set *dead,
                                int from, int point) {
  const activity *a = (const activity *)data;
  return (a->allocating[from] ? 0 : dead[from]) | dying(a->times, from, point);
}

void hash_deaths(const unit *u, const flow *f, const lifetimes *times,
                 uint64_t hashes[MAX_REGIONS]) {
  bool *allocating = (bool *)array_new(f->point_count, sizeof(bool));
  for (int point = 0; point < f->point_count; point++)
    allocating[point] = may_allocate(u, f, point);
  allocating[f->first[EXIT_BLOCK]] = true;
  region_set *dead = point_sets(f);
  activity a = {f, times, allocating};
  flow_forward(f, dead, transfer_dead, &a);
  memset(hashes, 0, MAX_REGIONS * sizeof *hashes);
  for (int point = 0; point < f->point_count; point++) {
    const site *s = f->sites[point];
    region_set rest = allocating[point] ? dead[point] : 0;
    /* What dies with this call may go before the callee's allocations. */
    if (s && !s->library && u->functions[s->callee].removes)
      rest |= dying(times, point, point + 1);
    for (; rest; rest &= rest - 1) {
      uint64_t *hash = &hashes[ctz_hwi(rest)];
      *hash = (*hash + point + 1) * 0x9e3779b97f4a7c15;
    }
  }
  free(dead);
  free(allocating);
}

region_set box_reach(flow *f, const lifetimes *times, const site *s, int box) {
  return times->reach[graph_root(&f->solved.graph, s->variable + box)];
}

/* The regions that the callee must not remove through parameter P. */
static region_set still_needed(const unit *u, flow *f, const lifetimes *times,
                               const site *s, int p) {
  const parameters *regions = &u->functions[s->callee].regions;
  region_set needed = times->live[point_of(s->stmt) + 1] | s->listed;
  for (int box = 0; box < u->procedures[s->callee].constraints.box_count; box++)
    if (!(regions->boxes[p] >> box & 1))
      needed |= box_reach(f, times, s, box);
  const summary *callee = &u->procedures[s->callee].summary;
  int base = f->solved.instances[s->constraint];
  for (int i = 0; i < callee->node_count; i++)
    if (summary_is_number(callee, i))
      needed |= times->reach[graph_root(&f->solved.graph, base + i)];
  for (int other = 0; other < regions->count; other++)
    if (other != p)
      needed |= region_bit(s->bindings[other].region);
  return needed;
}

/* Where the result goes is in use until the call returns. */
static region_set destination_reach(flow *f, const lifetimes *times,
                                    const site *s) {
  tree lhs = gimple_call_lhs(s->stmt);
  tree base = lhs ? get_base_address(lhs) : NULL_TREE;
  if (!base || TREE_CODE(base) != MEM_REF ||
      TREE_CODE(TREE_OPERAND(base, 0)) != SSA_NAME)
    return 0;
  int variable =
      f->lowered->ssa_variables[SSA_NAME_VERSION(TREE_OPERAND(base, 0))];
  return variable ? times->reach[graph_root(&f->solved.graph, variable)] : 0;
}

static void place_protection(const unit *u, flow *f, const lifetimes *times,
                             site *s) {
  const function_info *callee = &u->functions[s->callee];
  for (int p = 0; p < callee->regions.count; p++) {
    binding *b = &s->bindings[p];
    if (!(callee->removes & region_bit(p)))
      continue;
    region_set needed =
        still_needed(u, f, times, s, p) | destination_reach(f, times, s);
    if (p < callee->regions.allocating) {
      b->protect = needed & region_bit(b->region);
      continue;
    }
    region_set spare =
        box_reach(f, times, s, ctz_hwi(callee->regions.boxes[p])) &
        times->active[point_of(s->stmt)] & ~needed;
    b->region = spare ? ctz_hwi(spare) : GLOBAL_REGION;
  }
}

/* By point, whether a bulk allocation may still follow. Without one, removing a
   parameter is as well left to the region's creator. */
static bool *find_bulk_ahead(const unit *u, const flow *f) {
  bool *ahead = (bool *)array_new(f->point_count, sizeof(bool));
  for (int point = 0; point < f->point_count; point++)
    ahead[point] = f->sites[point] && is_bulk_site(u, f, f->sites[point]);
  spread_backwards(f, ahead, NULL, 0);
  return ahead;
}

static void add_step(variant *v, step_kind kind, region_set regions,
                     edge on_edge, gimple *stmt, bool after) {
  if (regions)
    ARRAY_PUSH(v->steps, v->step_count,
               step{kind, regions, on_edge, stmt, after});
}

/* pthread_create may read its attributes after the thread has ended. */
static bool may_hand_over(const site *s) {
  enum { ATTRIBUTES = 1, PTHREAD_ARGUMENTS = 4 };
  if (gimple_call_num_args(s->stmt) != PTHREAD_ARGUMENTS)
    return true;
  tree attributes = gimple_call_arg(s->stmt, ATTRIBUTES);
  return integer_zerop(attributes) || (TREE_CODE(attributes) == ADDR_EXPR &&
                                       DECL_P(TREE_OPERAND(attributes, 0)));
}

void place(const unit *u, variant *v, flow *f, const lifetimes *times) {
  const region_set *active = times->active;
  region_set local = ~parameter_set(v);
  bool *bulk_ahead = find_bulk_ahead(u, f);
  for (int point = 0; point < f->point_count; point++) {
    gimple *stmt = f->statements[point];
    site *s = f->sites[point];
    if (s && s->starts_thread)
      s->handed =
          may_hand_over(s) ? s->shared & local & ~times->live[point + 1] : 0;
    else if (s && !s->library && !s->gets_no_regions)
      place_protection(u, f, times, s);
    if (stmt) {
      add_step(v, STEP_CREATE, times->needs[point] & ~active[point] & local,
               NULL, stmt, false);
      add_step(v, STEP_REMOVE,
               dying(times, point, point + 1) &
                   (bulk_ahead[point + 1] ? ~(region_set)0 : local),
               NULL, stmt, true);
      /* The result reaches no local region. */
      if (gimple_code(stmt) == GIMPLE_RETURN)
        add_step(v, STEP_REMOVE, active[point] & local, NULL, stmt, false);
      continue;
    }
    edge out = NULL;
    edge_iterator edges;
    FOR_EACH_EDGE (out, edges, f->blocks[point]->succs) {
      int next = f->first[out->dest->index];
      if (out->dest == EXIT_BLOCK_PTR_FOR_FN(cfun))
        continue;
      if (!is_abandoning(u, out))
        add_step(v, STEP_REMOVE,
                 dying(times, point, next) &
                     (bulk_ahead[next] ? ~(region_set)0 : local),
                 out, NULL, false);
      add_step(v, STEP_CREATE, active[next] & ~active[point] & local, out, NULL,
               false);
    }
  }
  free(bulk_ahead);
}
