/* SPDX-License-Identifier: GPL-3.0-or-later

   Each call gets a fresh copy of its callee's summary, recursive calls too, so
   what a recursive call returns may die before what its caller returns. On a
   recursive structure that unrolls one more level in each round. So a component
   that has not settled after a few rounds has its shapes fixed by solving it
   once as a single graph, and the rounds go on from those. */
#include "solve.h"

#include <stdlib.h>

#include "array.h"
#include "components.h"

enum { ROUNDS_BEFORE_FOLDING = 4, MAX_ROUNDS = 60 };

/* For a call that passes no regions. */
static void deny_regions(const struct summary *callee, struct graph *graph,
                         int base, struct reason reason) {
  for (int i = 0; i < callee->node_count; i++) {
    if (callee->nodes[i].flags & NODE_SHARED)
      graph_mark(graph, base + i, NODE_GLOBAL, reason);
    if (callee->nodes[i].flags & NODE_ALLOCATED)
      graph_mark(graph, base + i, NODE_STRAY, (struct reason){0});
  }
}

struct solution solve_function(const struct procedure *procedures, int self,
                               const struct constraints *constraints) {
  struct solution solution = {0};
  struct graph *graph = &solution.graph;
  solution.instances = array_new((size_t)constraints->count, sizeof(int));
  graph_add_nodes(graph, constraints->variable_count);
  for (int i = 0; i < constraints->count; i++) {
    const struct constraint *c = &constraints->items[i];
    constraint_apply(constraints, i, graph, 0);
    bool global = procedures[self].allocates_globally;
    if (c->kind == CONSTRAINT_MARK && c->flags & NODE_SHARED && global)
      graph_mark(graph, c->pointer, NODE_GLOBAL, c->reason);
    if (c->kind != CONSTRAINT_CALL)
      continue;
    const struct summary *callee = &procedures[c->value].summary;
    solution.instances[i] = summary_instantiate(callee, graph, c->pointer);
    if (global || c->flags & NODE_GLOBAL)
      deny_regions(callee, graph, solution.instances[i], c->reason);
  }
  /* This keeps the function to what its callers were told, folding and
     collapsing included, and makes each round's summary contain the last. */
  solution.own = summary_instantiate(&procedures[self].summary, graph, 0);
  graph_spread(graph);
  for (int i = 0; procedures[self].allocates_globally && i < graph->node_count;
       i++)
    if (graph->nodes[i].flags & NODE_ALLOCATED)
      graph->nodes[i].flags |= NODE_STRAY;
  return solution;
}

void solution_free(struct solution *solution) {
  graph_free(&solution->graph);
  free(solution->instances);
  solution->instances = NULL;
}

static struct summary extract(struct solution *solution,
                              const struct procedure *self) {
  return summary_extract(&solution->graph, 0, self->constraints.box_count,
                         (self->allocates_globally ? NODE_ALLOCATED : 0) |
                             (self->sweeps ? 0 : NODE_STORED));
}

bool solution_is_faithful(struct solution *solution,
                          const struct procedure *self) {
  struct summary summary = extract(solution, self);
  bool faithful = summary_equal(&summary, &self->summary);
  summary_free(&summary);
  return faithful;
}

/* Returns whether the summary changed. */
static bool replace_summary(struct procedure *procedure, struct summary fresh) {
  bool changed = !summary_equal(&procedure->summary, &fresh);
  summary_free(&procedure->summary);
  procedure->summary = fresh;
  return changed;
}

static bool summarise(struct procedure *procedures, int self) {
  struct procedure *procedure = &procedures[self];
  struct solution solution =
      solve_function(procedures, self, &procedure->constraints);
  struct summary summary = extract(&solution, procedure);
  solution_free(&solution);
  return replace_summary(procedure, summary);
}

/* Solves the component as one graph, in which a call within it unifies the
   arguments with the parameters themselves. Which nodes each function
   allocates or shares is left for the next rounds to find, call by call. */
static void fold(struct procedure *procedures, const int *members, int count,
                 int *bases) {
  struct graph graph = {0};
  for (int m = 0; m < count; m++)
    bases[members[m]] = graph_add_nodes(
        &graph, procedures[members[m]].constraints.variable_count);
  for (int m = 0; m < count; m++) {
    const struct procedure *caller = &procedures[members[m]];
    int base = bases[members[m]];
    for (int i = 0; i < caller->constraints.count; i++) {
      const struct constraint *c = &caller->constraints.items[i];
      constraint_apply(&caller->constraints, i, &graph, base);
      if (c->kind != CONSTRAINT_CALL)
        continue;
      const struct procedure *callee = &procedures[c->value];
      if (callee->component != caller->component)
        summary_instantiate(&callee->summary, &graph, base + c->pointer);
      else
        for (int box = 0; box < callee->constraints.box_count; box++)
          graph_unify(&graph, cell_of(base + c->pointer + box),
                      cell_of(bases[c->value] + box));
    }
  }
  for (int m = 0; m < count; m++) {
    struct procedure *procedure = &procedures[members[m]];
    replace_summary(procedure, summary_extract(&graph, bases[members[m]],
                                               procedure->constraints.box_count,
                                               NODE_ALLOCATED | NODE_SHARED |
                                                   NODE_STRAY | NODE_STORED));
  }
  graph_free(&graph);
}

static void solve_component(struct procedure *procedures, const int *members,
                            int count, int *bases) {
  for (int round = 1; round <= MAX_ROUNDS; round++) {
    bool changed = false;
    for (int m = 0; m < count; m++)
      changed |= summarise(procedures, members[m]);
    if (!changed || !procedures[members[0]].recursive)
      return;
    bool collapsed = false;
    for (int m = 0; m < count; m++)
      collapsed |= procedures[members[m]].summary.collapsed;
    if (round < ROUNDS_BEFORE_FOLDING && collapsed)
      round = ROUNDS_BEFORE_FOLDING;
    if (round == ROUNDS_BEFORE_FOLDING)
      fold(procedures, members, count, bases);
  }
  for (int m = 0; m < count; m++) {
    struct procedure *procedure = &procedures[members[m]];
    replace_summary(procedure,
                    summary_worst(procedure->constraints.box_count,
                                  (struct reason){.cause = CAUSE_LIMIT}));
  }
}

void solve_unit(struct procedure *procedures, int count, int *order) {
  struct arc *calls = NULL;
  int call_count = 0;
  for (int f = 0; f < count; f++)
    for (int i = 0; i < procedures[f].constraints.count; i++) {
      const struct constraint *c = &procedures[f].constraints.items[i];
      if (c->kind == CONSTRAINT_CALL)
        ARRAY_PUSH(calls, call_count, (struct arc){f, c->value});
    }
  int *component = find_components(count, calls, call_count, order);
  for (int f = 0; f < count; f++)
    procedures[f].component = component[f];
  for (int i = 0; i < call_count; i++)
    if (component[calls[i].from] == component[calls[i].to])
      procedures[calls[i].from].recursive = true;
  int *bases = array_new((size_t)count, sizeof *bases);
  for (int first = 0, end = 0; first < count; first = end) {
    while (end < count && component[order[end]] == component[order[first]])
      end++;
    if (!procedures[order[first]].imported)
      solve_component(procedures, order + first, end - first, bases);
  }
  free(bases);
  free(component);
  free(calls);
}
