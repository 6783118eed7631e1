/* Go loops that carry one state forward and drop the last. Unification puts all
   the states in one node, so their region would only grow. It gets two halves
   instead. At each *turn*, on the back edge, the older half is removed and the
   newer takes its place.
   SPDX-License-Identifier: GPL-3.0-or-later

   That is safe if nothing live at the back edge reaches an object of the region
   that was there when the round began. To see that, the function is solved
   again with the assignments that carry the state cut. What is live at the
   loop's head is then like a parameter, and all that it reaches is old. */
#include "planner.h"

enum { MAX_LOOPS = 8 }; /* each costs a solution */

struct cut {
  edge back;
  auto_bitmap body;
  lowering lowered;      /* the function's, less what carries the state */
  auto_vec<int> carried; /* variables whose values go into structures' */
};

static void find_body(cut *c) {
  auto_vec<basic_block> work;
  bitmap_set_bit(c->body, c->back->dest->index);
  work.safe_push(c->back->src);
  while (!work.is_empty()) {
    basic_block block = work.pop();
    if (bitmap_set_bit(c->body, block->index))
      for (unsigned i = 0; i < EDGE_COUNT(block->preds); i++)
        work.safe_push(EDGE_PRED(block, i)->src);
  }
}

/* Only the graph of a whole unit heeds that kind. */
static void drop(constraint *item) { item->kind = CONSTRAINT_STATIC; }

static int variable_of(const lowering *lowered, tree value) {
  return TREE_CODE(value) == SSA_NAME && !virtual_operand_p(value)
             ? lowered->ssa_variables[SSA_NAME_VERSION(value)]
             : 0;
}

/* A PHI's copy is the only one between its result and that argument. */
static void cut_phis(cut *c) {
  constraints *list = &c->lowered.list;
  for (gphi_iterator at = gsi_start_phis(c->back->dest); !gsi_end_p(at);
       gsi_next(&at)) {
    int to = variable_of(&c->lowered, gimple_phi_result(at.phi()));
    int from = variable_of(&c->lowered,
                           gimple_phi_arg_def(at.phi(), c->back->dest_idx));
    for (int i = 0; to && from && i < list->count; i++)
      if (list->items[i].kind == CONSTRAINT_COPY &&
          list->items[i].value == to && list->items[i].pointer == from)
        drop(&list->items[i]);
  }
}

/* Whether STMT runs in every round, and is the last there to touch a variable.
 */
static bool is_last_access(cut *c, gimple *stmt, const access_list *accesses,
                           const flow *f) {
  basic_block home = gimple_bb(stmt);
  if (!bitmap_bit_p(c->body, home->index) || stmt_ends_bb_p(stmt) ||
      !dominated_by_p(CDI_DOMINATORS, c->back->src, home))
    return false;
  auto_bitmap later;
  auto_vec<basic_block> work;
  for (work.safe_push(home); !work.is_empty();) {
    basic_block block = work.pop();
    for (unsigned i = 0; i < EDGE_COUNT(block->succs); i++) {
      basic_block next = EDGE_SUCC(block, i)->dest;
      if (next != c->back->dest && bitmap_bit_p(c->body, next->index) &&
          bitmap_set_bit(later, next->index))
        work.safe_push(next);
    }
  }
  for (int i = 0; i < accesses->count; i++) {
    int point = accesses->items[i].point;
    if (bitmap_bit_p(later, f->blocks[point]->index) ||
        (f->blocks[point] == home && point > point_of(stmt)))
      return false;
  }
  return true;
}

/* Returns whether local variable INDEX gets its next value by such a store. */
static bool cut_structure(const flow *f, cut *c, int index) {
  const local_variable *local = &c->lowered.locals[index];
  for (int i = 0; i < c->lowered.replacement_count; i++) {
    const replacement *r = &c->lowered.replacements[i];
    if (gimple_get_lhs(r->stmt) != local->decl ||
        !is_last_access(c, r->stmt, &f->accesses[index], f))
      continue;
    for (int n = r->first; n < r->end; n++) {
      constraint *item = &c->lowered.list.items[n];
      if (item->kind == CONSTRAINT_STORE && item->pointer == local->variable) {
        c->carried.safe_push(item->value);
        drop(item);
      }
    }
    return true;
  }
  return false;
}

/* By index, whether the variable may be read as it was at POINT. */
static bool *find_live_locals(flow *f, int point) {
  int count = f->lowered->local_count;
  bool *is_live = (bool *)array_new(count, sizeof(bool));
  for (int first = 0; first < count; first += MAX_REGIONS) {
    region_set *none = node_sets(f), *own = node_sets(f);
    int end = MIN(count, first + MAX_REGIONS);
    for (int i = first; i < end; i++)
      own[graph_root(&f->solved.graph, f->lowered->locals[i].variable)] |=
          region_bit(i - first);
    region_set *live = live_contents(f, none, own);
    for (int i = first; i < end; i++)
      is_live[i] = live[point] >> (i - first) & 1;
    free(live);
    free(own);
    free(none);
  }
  return is_live;
}

/* A variable's storage is the same in each round, so an old pointer may lead
   there. Returns whether that made any more variables old. */
static bool age_locals(planner *p, flow *f, region_set *old) {
  auto_bitmap aliased;
  for (int node = 0; node < f->solved.graph.node_count; node++)
    if (old[node])
      bitmap_set_bit(aliased, graph_root(graph_of(p), node));
  bool changed = false;
  for (int i = 0; i < f->lowered->local_count; i++) {
    int variable = f->lowered->locals[i].variable;
    region_set *is_old = &old[graph_root(&f->solved.graph, variable)];
    if (!*is_old && bitmap_bit_p(aliased, graph_root(graph_of(p), variable))) {
      *is_old = 1;
      changed = true;
    }
  }
  return changed;
}

/* By node of F, which is the cut function's: not 0 if it is old. */
static region_set *find_old(planner *p, flow *f, const cut *c,
                            const bool *is_live) {
  graph *g = &f->solved.graph;
  basic_block head = c->back->dest;
  region_set *old = reaching_boxes(f, c->lowered.list.box_count);
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME (version, name, cfun) {
    gimple *def = SSA_NAME_DEF_STMT(name);
    basic_block home = gimple_bb(def);
    if (variable_of(&c->lowered, name) &&
        (home == head ? gimple_code(def) == GIMPLE_PHI
                      : !home || dominated_by_p(CDI_DOMINATORS, head, home)))
      old[graph_root(g, variable_of(&c->lowered, name))] = 1;
  }
  for (int i = 0; i < c->lowered.local_count; i++)
    if (is_live[i])
      old[graph_root(g, c->lowered.locals[i].variable)] = 1;
  for (int i = 0; i < c->lowered.deferred_count; i++)
    old[graph_root(g, c->lowered.deferred[i])] = 1;
  do
    graph_scatter(g, old);
  while (age_locals(p, f, old));
  return old;
}

/* The groups that have old objects in use at the back edge. The two graphs
   number their nodes alike, and only the whole one, by WHOLE, knows all that an
   old object may reach. */
static region_set find_held(planner *p, cut *c, const region_set *whole) {
  constraints *list = &c->lowered.list;
  size_t size = list->count * sizeof(constraint);
  list->items = (constraint *)xmemdup(list->items, size, size);
  bool *is_live = find_live_locals(&p->f, p->f.first[c->back->dest->index]);
  auto_vec<int> replaced;
  cut_phis(c);
  for (int i = 0; i < c->lowered.local_count; i++)
    if (cut_structure(&p->f, c, i))
      replaced.safe_push(i);
  flow f = flow_new(p->u, p->v->function, &c->lowered);
  graph *g = &f.solved.graph;
  region_set *reach = find_old(p, &f, c, is_live);
  for (int node = 0; node < g->node_count; node++)
    reach[node] = reach[node] ? whole[graph_root(graph_of(p), node)] : 0;
  graph_gather(g, reach);
  for (int index : replaced)
    f.accesses[index].count = 0;
  region_set *live = live_regions(&f, reach);
  region_set held = live[f.last[c->back->src->index]];
  for (int variable : c->carried)
    held |= reach[graph_root(g, variable)];
  free(live);
  free(reach);
  free(is_live);
  flow_free(&f);
  free(list->items);
  return held;
}

/* HEAD's only back edge, or NULL. */
static edge back_edge_of(basic_block head) {
  edge back = NULL;
  for (unsigned i = 0; i < EDGE_COUNT(head->preds); i++) {
    edge in = EDGE_PRED(head, i);
    if (!dominated_by_p(CDI_DOMINATORS, in->src, head))
      continue;
    if (back || in->flags & EDGE_COMPLEX)
      return NULL;
    back = in;
  }
  return back;
}

/* Of GROUPS, those that the loop allocates in. */
static region_set find_growing(planner *p, cut *c, region_set groups) {
  region_set growing = 0;
  for (int i = 0; i < p->use_count; i++) {
    int group = group_of(p, p->uses[i].node);
    if (group < MAX_REGIONS &&
        bitmap_bit_p(c->body, p->f.blocks[p->uses[i].point]->index))
      growing |= region_bit(group);
  }
  return growing & groups;
}

/* By point, the groups that are live and that no goroutine can reach. Fills in
   the groups that each node reaches. */
static region_set *find_live_groups(planner *p, region_set *reach) {
  region_set shared = 0;
  for (int node = 0; node < graph_of(p)->node_count; node++)
    if (IN_RANGE(group_of(p, node), 0, MAX_REGIONS - 1)) {
      reach[node] = region_bit(group_of(p, node));
      if (graph_of(p)->nodes[node].flags & NODE_SHARED)
        shared |= reach[node];
    }
  for (int i = 0; i < p->use_count; i++)
    if (p->f.sites[p->uses[i].point]->starts_thread)
      shared |= reach[p->uses[i].node];
  graph_gather(graph_of(p), reach);
  region_set *live = live_regions(&p->f, reach);
  for (int point = 0; point < p->f.point_count; point++)
    live[point] &= ~shared;
  return live;
}

void find_turns(planner *p) {
  bool repeats = false;
  for (int i = 0; i < p->use_count; i++)
    repeats |= p->f.in_cycle[p->f.blocks[p->uses[i].point]->index];
  if (!repeats || !p->faithful)
    return;
  region_set *reach = node_sets(&p->f);
  region_set *live = find_live_groups(p, reach), turning = 0;
  free_dominance_info(CDI_DOMINATORS);
  calculate_dominance_info(CDI_DOMINATORS);
  int tries = 0;
  basic_block head = NULL;
  FOR_EACH_BB_FN (head, cfun) {
    cut c;
    c.back = back_edge_of(head);
    if (!c.back)
      continue;
    find_body(&c);
    region_set groups =
        find_growing(p, &c, live[p->f.last[c.back->src->index]] & ~turning);
    if (!groups || tries++ >= MAX_LOOPS)
      continue;
    c.lowered = p->v->lowered;
    groups &= ~find_held(p, &c, reach);
    turning |= groups;
    for (; groups; groups &= groups - 1)
      p->turns[ctz_hwi(groups)] = c.back;
  }
  free_dominance_info(CDI_DOMINATORS);
  free(reach);
  free(live);
}

void place_turns(planner *p, const lifetimes *times) {
  variant *v = p->v;
  for (int group = 0; group < MIN(p->group_count, MAX_REGIONS); group++) {
    edge back = p->turns[group];
    region_set region = region_bit(p->region_of_group[group]) & ~v->turning;
    if (!back || !(region & times->active[p->f.last[back->src->index]] &
                   times->active[p->f.first[back->dest->index]]))
      continue;
    v->turning |= region;
    ARRAY_PUSH(v->steps, v->step_count,
               step{STEP_TURN, region, back, NULL, false});
  }
}
