/* Each function's region parameters: those it allocates from, and those worth
   removing early because it goes on to allocate in bulk without them.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "costs.h"
#include "operand.h"

bool can_be_cloned(const function_info *f) {
  if (f->kind == FUNCTION_DISPATCHER)
    return f->lowered.list.box_count <= MAX_BOXES;
  tree decl = f->node->decl;
  return !f->lowered.pinned && f->node->can_change_signature &&
         tree_versionable_function_p(decl) && !stdarg_p(TREE_TYPE(decl)) &&
         !DECL_STRUCT_FUNCTION(decl)->stdarg &&
         f->lowered.list.box_count <= MAX_BOXES;
}

static void note_tail_call(unit *u, int callee) {
  function_info *info = &u->functions[callee];
  info->tail_called = info->kind == FUNCTION_OWN;
  for (int i = 0; !info->tail_called && i < info->lowered.site_count; i++) {
    int target = info->lowered.sites[i].callee;
    u->functions[target].tail_called |=
        u->procedures[target].component == u->procedures[callee].component;
  }
}

static void find_costs(unit *u, int number, flow *f) {
  function_info *info = &u->functions[number];
  for (int point = 0; point < f->point_count; point++) {
    const site *s = f->sites[point];
    info->allocates |= may_allocate(u, f, point);
    if (!s)
      continue;
    info->bulk |= allocates_in_bulk(u, s,
                                    f->in_cycle[f->blocks[point]->index] ||
                                        u->procedures[number].recursive);
    if (is_recursive_tail_call(u, number, s))
      note_tail_call(u, s->callee);
  }
}

static void find_dispatcher_costs(const unit *u, function_info *info) {
  info->allocates = u->is_go; /* it may call outside code */
  for (int i = 0; i < info->lowered.site_count; i++) {
    info->allocates |= u->functions[info->lowered.sites[i].callee].allocates;
    info->bulk |= u->functions[info->lowered.sites[i].callee].bulk;
  }
}

/* Of the sets of boxes in CANDIDATES, those whose objects are all dead at some
   bulk allocation, or could be removed by the callee that makes it. */
static uint64_t worth_removing(const unit *u, int number, flow *f,
                               const uint64_t *candidates, int count) {
  region_set *reach = owning_boxes(f, &u->procedures[number].summary);
  for (int node = 0; node < f->solved.graph.node_count; node++) {
    uint64_t boxes = reach[node];
    reach[node] = 0;
    for (int i = 0; i < count; i++)
      if (boxes & candidates[i])
        reach[node] |= region_bit(i);
  }
  graph_gather(&f->solved.graph, reach);
  region_set *live = live_regions(f, reach), worth = 0;
  for (int i = 0; i < f->lowered->site_count; i++) {
    const site *s = &f->lowered->sites[i];
    int point = point_of(s->stmt);
    if (!is_bulk_site(u, f, s))
      continue;
    bool passes_on = !s->library && u->functions[s->callee].removes;
    worth |= ~(live[point + 1] | (passes_on ? 0 : live[point]));
  }
  worth &= live[f->first[ENTRY_BLOCK]];
  free(live);
  free(reach);
  return worth;
}

static void choose_removals(unit *u, int number, flow *f) {
  function_info *info = &u->functions[number];
  parameters *regions = &info->regions;
  uint64_t candidates[MAX_REGIONS] = {};
  uint64_t covered = 0;
  int count = 0;
  for (; count < regions->count; count++) {
    covered |= regions->boxes[count];
    if (!(regions->boxes[count] & (uint64_t)1 << BOX_RESULT))
      candidates[count] = regions->boxes[count];
  }
  tree argument = DECL_ARGUMENTS(cfun->decl);
  for (int box = BOX_FIRST_ARGUMENT; argument && count < MAX_REGIONS;
       argument = DECL_CHAIN(argument), box++)
    if (!(covered >> box & 1) && contains_pointer(TREE_TYPE(argument)))
      candidates[count++] = (uint64_t)1 << box;
  uint64_t worth = worth_removing(u, number, f, candidates, count);
  info->removes = worth & (region_bit(regions->count) - 1);
  for (int i = regions->count; i < count; i++)
    if (worth >> i & 1 && regions->count < MAX_REGION_PARAMETERS) {
      info->removes |= region_bit(regions->count);
      regions->boxes[regions->count++] = candidates[i];
    }
}

/* GCC makes no tail call that needs more arguments on the stack than the caller
   was given, so a function reached by one takes regions only in registers. */
static void keep_tail_calls(unit *u, int number) {
  enum { ARGUMENT_REGISTERS = 6 };
  function_info *info = &u->functions[number];
  tree decl = info->node->decl;
  int64_t words =
      info->regions.count + AGGREGATE_TYPE_P(TREE_TYPE(TREE_TYPE(decl)));
  for (tree argument = DECL_ARGUMENTS(decl); argument;
       argument = DECL_CHAIN(argument))
    if (!FLOAT_TYPE_P(TREE_TYPE(argument)))
      words += CEIL(size_of_type(TREE_TYPE(argument)), POINTER_SIZE_UNITS);
  if (words <= ARGUMENT_REGISTERS || info->regions.shares)
    return;
  info->regions.count = info->regions.allocating = 0;
  for (int i = 0; i < u->procedures[number].summary.node_count; i++)
    info->regions.of_node[i] = -1;
}

static void examine(unit *u, int number,
                    void (*examiner)(unit *, int, flow *)) {
  function_info *info = &u->functions[number];
  push_cfun(DECL_STRUCT_FUNCTION(info->node->decl));
  flow f = examiner == find_costs ? flow_outline(&info->lowered)
                                  : flow_new(u, number, &info->lowered);
  examiner(u, number, &f);
  flow_free(&f);
  pop_cfun();
}

static void unmix(unit *u, const int *members, int count) {
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < count; i++)
      changed |= unmix_parameters(u, members[i]);
    changed &= u->procedures[members[0]].recursive;
  }
}

void choose_signatures(unit *u, const int *order) {
  for (int i = 0; i < u->count; i++) {
    function_info *info = &u->functions[i];
    if (info->kind != FUNCTION_IMPORTED)
      info->regions = choose_parameters(&u->procedures[i].summary);
  }
  for (int first = 0, end = 0; first < u->count; first = end) {
    const procedure *head = &u->procedures[order[first]];
    bool allocates = false, bulk = false;
    for (; end < u->count &&
           u->procedures[order[end]].component == head->component;
         end++) {
      if (u->functions[order[end]].kind == FUNCTION_OWN)
        examine(u, order[end], find_costs);
      else if (u->functions[order[end]].kind == FUNCTION_DISPATCHER)
        find_dispatcher_costs(u, &u->functions[order[end]]);
      allocates |= u->functions[order[end]].allocates;
      bulk |= u->functions[order[end]].bulk;
    }
    unmix(u, order + first, end - first);
    /* Each function of a component can reach all the others. */
    for (int i = first; i < end; i++) {
      u->functions[order[i]].allocates = allocates;
      u->functions[order[i]].bulk = bulk;
    }
    /* Protection would have to end after a tail call. */
    for (int i = first; i < end; i++)
      if (u->functions[order[i]].tail_called)
        keep_tail_calls(u, order[i]);
      else if (bulk && u->functions[order[i]].kind == FUNCTION_OWN &&
               can_be_cloned(&u->functions[order[i]]))
        examine(u, order[i], choose_removals);
  }
}
