/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "targets.h"

#include <stdlib.h>

#include "array.h"

struct search {
  const struct procedure *procedures;
  struct graph graph;
  int *bases;        /* by procedure: the node of its variable 0 */
  uint64_t *exposed; /* by node: an exported procedure's boxes reach it */
};

static void link_call(struct search *s, int first_box, int callee) {
  const struct procedure *procedure = &s->procedures[callee];
  if (procedure->imported)
    summary_instantiate(&procedure->summary, &s->graph, first_box);
  else
    for (int box = 0; box < procedure->constraints.box_count; box++)
      graph_unify(&s->graph, cell_of(first_box + box),
                  cell_of(s->bases[callee] + box));
}

static void add_procedure(struct search *s, int number) {
  const struct constraints *list = &s->procedures[number].constraints;
  for (int i = 0; i < list->count; i++) {
    const struct constraint *c = &list->items[i];
    if (c->kind == CONSTRAINT_CALL)
      link_call(s, s->bases[number] + c->pointer, c->value);
    else if (c->kind != CONSTRAINT_MARK)
      constraint_apply(list, i, &s->graph, s->bases[number]);
  }
}

static int root_of(struct search *s, const struct code_use *use) {
  return graph_root(&s->graph, s->bases[use->procedure] + use->variable);
}

/* Forgets the marks, which imported summaries bring, so that no node is GLOBAL
   and stops a search. */
static uint64_t *new_sets(struct search *s) {
  for (int i = 0; i < s->graph.node_count; i++)
    s->graph.nodes[i].flags = 0;
  return array_new((size_t)s->graph.node_count, sizeof(uint64_t));
}

static void find_exposed(struct search *s, const bool *exported, int count) {
  free(s->exposed);
  s->exposed = new_sets(s);
  for (int p = 0; p < count; p++)
    for (int box = 0;
         exported[p] && box < s->procedures[p].constraints.box_count; box++)
      s->exposed[graph_root(&s->graph, s->bases[p] + box)] = 1;
  graph_scatter(&s->graph, s->exposed);
}

static bool may_reach(struct search *s, const struct code_use *call,
                      const struct code_use *code) {
  if (call->signature != code->signature ||
      (call->slot > 0 && call->slot != code->slot))
    return false;
  int from = root_of(s, call), to = root_of(s, code);
  return from == to || (s->exposed[from] && s->exposed[to] &&
                        (call->slot == ANY_SLOT || call->slot == code->slot));
}

static bool has_target(const struct indirect_call *call, int target) {
  for (int i = 0; i < call->target_count; i++)
    if (call->targets[i] == target)
      return true;
  return false;
}

/* A call that is given up passes on nothing that need be followed. */
static bool is_given_up(const struct indirect_call *call) {
  return call->target_count > MAX_TARGETS;
}

/* Adds targets to all calls, then links them. Returns whether there were any.
 */
static bool extend(struct search *s, struct code_flow *flow) {
  int *known = array_new((size_t)flow->call_count, sizeof *known);
  for (int c = 0; c < flow->call_count; c++) {
    struct indirect_call *call = &flow->calls[c];
    known[c] = call->target_count;
    bool open = !is_given_up(call);
    for (int a = 0; open && a < flow->address_count; a++) {
      const struct code_address *code = &flow->addresses[a];
      if (may_reach(s, &call->use, &code->use) &&
          !has_target(call, code->target)) {
        ARRAY_PUSH(call->targets, call->target_count, code->target);
        open = !is_given_up(call);
      }
    }
  }
  bool changed = false;
  for (int c = 0; c < flow->call_count; c++) {
    const struct indirect_call *call = &flow->calls[c];
    for (int t = known[c]; t < call->target_count && !is_given_up(call); t++) {
      link_call(s, s->bases[call->use.procedure] + call->first_box,
                call->targets[t]);
      changed = true;
    }
  }
  free(known);
  return changed;
}

static int compare_numbers(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

void find_targets(const struct procedure *procedures, const bool *exported,
                  int count, struct code_flow *flow) {
  struct search s = {.procedures = procedures,
                     .bases = array_new((size_t)count, sizeof(int))};
  for (int p = 0; p < count; p++)
    s.bases[p] =
        graph_add_nodes(&s.graph, procedures[p].constraints.variable_count);
  for (int p = 0; p < count; p++)
    add_procedure(&s, p);
  do
    find_exposed(&s, exported, count);
  while (extend(&s, flow));
  for (int c = 0; c < flow->call_count; c++) {
    struct indirect_call *call = &flow->calls[c];
    if (is_given_up(call))
      call->target_count = 0;
    if (call->target_count)
      qsort(call->targets, (size_t)call->target_count, sizeof(int),
            compare_numbers);
  }
  free(s.exposed);
  free(s.bases);
  graph_free(&s.graph);
}
