/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "program.h"

#include <stdlib.h>

#include "array.h"
#include "components.h"

enum {
  /* Each call of a procedure with no more constraints, its callees' included,
     gets a copy of them. Otherwise xmalloc would make all objects one node. */
  MAX_COPIED = 96,
  /* Past this many rounds, outside code is taken to touch everything. */
  MAX_ROUNDS = 100,
};

/* An allocation's node in a copy, and in the procedure itself. */
struct twin {
  int copy, own;
};

struct solver {
  struct program *p;
  struct graph *graph;
  int statics, pool;
  /* The unit calls or is called by code that may send it addresses by I/O. */
  bool has_neighbours;
  int *weights; /* by procedure: past MAX_COPIED if it is not copied */
  struct twin *twins;
  int twin_count;
};

static const struct reason outside = {.cause = CAUSE_EXPOSED};

static void find_weights(struct solver *s) {
  const struct program *p = s->p;
  struct arc *calls = NULL;
  int call_count = 0;
  bool *uses_code = array_new((size_t)p->count, sizeof(bool));
  for (int i = 0; i < p->flow->call_count; i++)
    uses_code[p->flow->calls[i].use.procedure] = true;
  for (int i = 0; i < p->flow->address_count; i++)
    uses_code[p->flow->addresses[i].use.procedure] = true;
  for (int f = 0; f < p->count; f++) {
    const struct constraints *list = &p->procedures[f].constraints;
    s->weights[f] = MAX_COPIED + 1;
    for (int i = 0; i < list->count; i++)
      if (list->items[i].kind == CONSTRAINT_CALL)
        ARRAY_PUSH(calls, call_count, (struct arc){f, list->items[i].value});
  }
  int *order = array_new((size_t)p->count, sizeof *order);
  free(find_components(p->count, calls, call_count, order));
  /* A recursion meets a callee that still has its first weight. */
  for (int i = 0; i < p->count; i++) {
    const struct constraints *list = &p->procedures[order[i]].constraints;
    int weight = list->count;
    for (int c = 0; c < list->count && weight <= MAX_COPIED; c++)
      if (list->items[c].kind == CONSTRAINT_CALL)
        weight += s->weights[list->items[c].value];
    if (!uses_code[order[i]] && weight <= MAX_COPIED)
      s->weights[order[i]] = weight;
  }
  free(order);
  free(calls);
  free(uses_code);
}

static bool is_foreign(struct solver *s, int node, unsigned flag) {
  return s->graph->nodes[graph_root(s->graph, node)].flags & flag;
}

static void expose(struct solver *s, int first_box, int count,
                   struct reason why) {
  for (int box = 0; box < count; box++)
    graph_mark(s->graph, first_box + box, NODE_FOREIGN, why);
}

static void add_mark(struct solver *s, const struct constraint *c, int node) {
  if (!(c->flags & (NODE_GLOBAL | NODE_FOREIGN)) ||
      c->reason.cause == CAUSE_THREAD)
    return;
  s->has_neighbours |= c->reason.cause == CAUSE_UNKNOWN_CALL;
  if (c->reason.cause == CAUSE_ARITHMETIC ||
      c->reason.cause == CAUSE_VARIADIC || c->reason.cause == CAUSE_LIBRARY)
    graph_unify(s->graph, cell_of(node), cell_of(s->pool));
  else
    graph_mark(s->graph, node, c->flags, c->reason);
}

static void link_call(struct solver *s, int first_box, int box_count,
                      int callee);

static void add_constraints(struct solver *s, int procedure, int base) {
  const struct program *p = s->p;
  const struct constraints *list = &p->procedures[procedure].constraints;
  for (int i = 0; i < list->count; i++) {
    const struct constraint *c = &list->items[i];
    int node = base + c->pointer;
    if (c->kind == CONSTRAINT_CALL)
      link_call(s, node, p->procedures[c->value].constraints.box_count,
                c->value);
    else if (c->kind == CONSTRAINT_STATIC)
      graph_unify(s->graph, cell_of(node), cell_of(s->statics + c->value));
    else if (c->kind != CONSTRAINT_MARK)
      constraint_apply(list, i, s->graph, base);
    else if (c->flags & NODE_ALLOCATED && base != p->bases[procedure])
      ARRAY_PUSH(s->twins, s->twin_count,
                 (struct twin){node, p->bases[procedure] + c->pointer});
    else
      add_mark(s, c, node);
  }
}

/* An imported summary does not tell of the code that its function stores. */
static void link_call(struct solver *s, int first_box, int box_count,
                      int callee) {
  const struct procedure *procedure = &s->p->procedures[callee];
  int base = s->p->bases[callee];
  if (procedure->imported) {
    s->has_neighbours = true;
    expose(s, first_box, box_count, outside);
    return;
  }
  if (s->weights[callee] <= MAX_COPIED) {
    base = graph_add_nodes(s->graph, procedure->constraints.variable_count);
    add_constraints(s, callee, base);
  }
  for (int box = 0; box < box_count && box < procedure->constraints.box_count;
       box++)
    graph_unify(s->graph, cell_of(first_box + box), cell_of(base + box));
}

static int node_of(const struct solver *s, const struct code_use *use) {
  return s->p->bases[use->procedure] + use->variable;
}

static bool has_target(const struct indirect_call *call, int target) {
  for (int i = 0; i < call->target_count; i++)
    if (call->targets[i] == target)
      return true;
  return false;
}

/* FIRST by node and NEXT by address list each node's addresses, from 1. Returns
   why the call must be given up, if it must. */
static struct reason add_targets(struct solver *s, int number, const int *first,
                                 const int *next) {
  const struct program *p = s->p;
  struct indirect_call *call = &p->flow->calls[number];
  int root = graph_root(s->graph, node_of(s, &call->use));
  if (is_foreign(s, root, NODE_FOREIGN))
    return s->graph->nodes[root].reason;
  if (s->has_neighbours && root == graph_root(s->graph, s->pool))
    return (struct reason){.cause = CAUSE_ARITHMETIC};
  for (int a = first[root]; a; a = next[a - 1]) {
    int target = p->flow->addresses[a - 1].target;
    enum fit fit = p->fit(p->data, number, target);
    if (fit == FIT_NEVER || has_target(call, target))
      continue;
    if (fit == FIT_UNKNOWN || call->target_count == MAX_TARGETS)
      return (struct reason){.cause = fit == FIT_UNKNOWN ? CAUSE_OTHER_TYPE
                                                         : CAUSE_LIMIT};
    ARRAY_PUSH(call->targets, call->target_count, target);
  }
  return (struct reason){0};
}

/* These all return whether they changed the graph. */

static bool extend_calls(struct solver *s) {
  struct program *p = s->p;
  struct code_flow *flow = p->flow;
  int *first = array_new((size_t)s->graph->node_count, sizeof *first);
  int *next = array_new((size_t)flow->address_count, sizeof *next);
  int *known = array_new((size_t)flow->call_count, sizeof *known);
  for (int a = 0; a < flow->address_count; a++) {
    int root = graph_root(s->graph, node_of(s, &flow->addresses[a].use));
    next[a] = first[root];
    first[root] = a + 1;
  }
  bool changed = false;
  for (int c = 0; c < flow->call_count; c++) {
    const struct indirect_call *call = &flow->calls[c];
    known[c] = call->target_count;
    if (p->incomplete[c].cause)
      continue;
    struct reason why = p->incomplete[c] = add_targets(s, c, first, next);
    if (!why.cause)
      continue;
    expose(s, p->bases[call->use.procedure] + call->first_box, call->box_count,
           why);
    expose(s, node_of(s, &call->use), 1, why);
    changed = true;
  }
  for (int c = 0; c < flow->call_count; c++) {
    const struct indirect_call *call = &flow->calls[c];
    for (int t = known[c]; !p->incomplete[c].cause && t < call->target_count;
         t++)
      if (call->targets[t] < p->count) {
        link_call(s, p->bases[call->use.procedure] + call->first_box,
                  call->box_count, call->targets[t]);
        changed = true;
      }
  }
  free(first);
  free(next);
  free(known);
  return changed;
}

static void expose_procedure(struct solver *s, int number, struct reason why) {
  s->p->exposed[number] = true;
  if (s->p->procedures[number].variadic)
    expose(s, s->pool, 1, why);
  expose(s, s->p->bases[number], s->p->procedures[number].constraints.box_count,
         why);
}

static bool expose_code(struct solver *s) {
  const struct program *p = s->p;
  bool changed = false;
  for (int a = 0; a < p->flow->address_count; a++) {
    const struct code_address *code = &p->flow->addresses[a];
    if (code->target < p->count && !p->exposed[code->target] &&
        is_foreign(s, node_of(s, &code->use), NODE_FOREIGN)) {
      expose_procedure(
          s, code->target,
          s->graph->nodes[graph_root(s->graph, node_of(s, &code->use))].reason);
      changed = true;
    }
  }
  return changed;
}

/* main's arrays hold only text, until the program stores something there. */
static bool expose_main(struct solver *s) {
  const struct program *p = s->p;
  if (p->main < 0 || p->exposed[p->main])
    return false;
  for (int box = BOX_FIRST_ARGUMENT + 1;
       box < p->procedures[p->main].constraints.box_count; box++) {
    const struct node *holder =
        &s->graph->nodes[graph_root(s->graph, p->bases[p->main] + box)];
    const struct node *array =
        holder->edge_count
            ? &s->graph->nodes[graph_root(s->graph, holder->edges->target.node)]
            : NULL;
    for (int e = 0; array && e < array->edge_count; e++)
      if (array->edges[e].written) {
        expose_procedure(s, p->main, outside);
        return true;
      }
  }
  return false;
}

/* One call of the allocator serves all the copies. */
static bool join_twins(struct solver *s) {
  bool changed = false;
  for (int i = 0; i < s->twin_count; i++) {
    struct twin twin = s->twins[i];
    if (is_foreign(s, twin.copy, NODE_GLOBAL) ==
        is_foreign(s, twin.own, NODE_GLOBAL))
      continue;
    graph_mark(s->graph, twin.copy, NODE_GLOBAL, outside);
    graph_mark(s->graph, twin.own, NODE_GLOBAL, outside);
    changed = true;
  }
  return changed;
}

static bool settle(struct solver *s) {
  for (int round = 0; round < MAX_ROUNDS; round++) {
    graph_spread(s->graph);
    if (!(expose_code(s) || expose_main(s) || extend_calls(s) ||
          (s->p->tracks_allocations && join_twins(s))))
      return true;
  }
  return false;
}

static int compare_numbers(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

void solve_program(struct program *p) {
  struct solver s = {.p = p, .graph = &p->graph};
  p->graph.loses_reads = true;
  s.statics = graph_add_nodes(s.graph, p->static_count);
  s.pool = graph_add_nodes(s.graph, 1);
  graph_add_stride(s.graph, s.pool, 1);
  for (int numeric = 0; numeric < 2; numeric++)
    graph_copy_edge(s.graph, cell_of(s.pool),
                    (struct graph_edge){.end = 1,
                                        .target = cell_of(s.pool),
                                        .numeric = numeric});
  s.weights = array_new((size_t)p->count, sizeof(int));
  p->bases = array_new((size_t)p->count, sizeof(int));
  p->incomplete = array_new((size_t)p->flow->call_count, sizeof(struct reason));
  find_weights(&s);
  for (int f = 0; f < p->count; f++)
    p->bases[f] =
        graph_add_nodes(s.graph, p->procedures[f].constraints.variable_count);
  for (int f = 0; f < p->count; f++) {
    add_constraints(&s, f, p->bases[f]);
    s.has_neighbours |= p->exposed[f];
    if (p->exposed[f])
      expose_procedure(&s, f, outside);
  }
  bool settled = settle(&s);
  for (int node = 0; !settled && node < s.graph->node_count; node++)
    graph_mark(s.graph, node, NODE_GLOBAL, outside);
  for (int c = 0; c < p->flow->call_count; c++) {
    struct indirect_call *call = &p->flow->calls[c];
    if (!settled)
      p->incomplete[c] = (struct reason){.cause = CAUSE_LIMIT};
    if (call->target_count)
      qsort(call->targets, (size_t)call->target_count, sizeof(int),
            compare_numbers);
  }
  free(s.weights);
  free(s.twins);
}

bool program_loses(struct program *p, int procedure, int variable) {
  return p->graph.nodes[graph_root(&p->graph, p->bases[procedure] + variable)]
             .flags &
         NODE_GLOBAL;
}

void program_free(struct program *p) {
  free(p->incomplete);
  free(p->bases);
  graph_free(&p->graph);
}
