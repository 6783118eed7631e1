/* The search goes backwards from all the ends at once, so it is linear.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "trace.h"

#include <assert.h>
#include <stdlib.h>

#include "array.h"

/* Lists of numbers, one for each vertex. */
struct lists {
  int *first; /* 1 + an index in `items` */
  struct item {
    int number, next;
  } * items;
  int count;
};

static const struct item *item_at(const struct lists *lists, int link) {
  assert(lists->items && link <= lists->count);
  return &lists->items[link - 1];
}

struct search {
  struct trace *t;
  struct graph *graph;
  struct lists ties;    /* that touch the vertex */
  struct lists members; /* of a root: the nodes that became it */
  int *queue;           /* each is a vertex and a goal, as `hops` has them */
  int queued, done, merged;
};

static void add_item(struct lists *lists, int vertex, int number) {
  ARRAY_PUSH(lists->items, lists->count,
             (struct item){number, lists->first[vertex]});
  lists->first[vertex] = lists->count;
}

/* TARGET is a root, or -1 for any that is GLOBAL. */
static int memory_at(struct trace *t, struct cell at, int target) {
  struct graph *graph = &t->solved.graph;
  at = graph_find(graph, at);
  const struct node *node = &graph->nodes[at.node];
  int found = -1;
  for (int e = 0; e < node->edge_count; e++) {
    const struct graph_edge *edge = &node->edges[e];
    int root = graph_root(graph, edge->target.node);
    if ((target < 0 ? graph->nodes[root].flags & NODE_GLOBAL
                    : root == target) &&
        (found < 0 || (edge->begin <= at.offset && at.offset < edge->end)))
      found = t->first_edge[at.node] + e;
  }
  return found;
}

static void add_access(struct trace *t, struct source source, int value,
                       struct cell at, bool written, bool guard) {
  int memory = memory_at(t, at, graph_root(&t->solved.graph, value));
  if (memory >= 0)
    ARRAY_PUSH(t->ties, t->tie_count,
               (struct tie){source, value, at.node, memory, written, guard, 0,
                            (struct reason){0}});
}

static void add_mark(struct trace *t, struct source source, int node,
                     unsigned flags, struct reason reason) {
  flags &= NODE_GLOBAL | NODE_FOREIGN;
  if (flags)
    ARRAY_PUSH(
        t->ties, t->tie_count,
        (struct tie){source, node, node, -1, false, false, flags, reason});
}

static void add_call(struct trace *t, int constraint,
                     const struct summary *callee) {
  int base = t->solved.instances[constraint];
  int next_global = base + callee->node_count;
  for (int i = 0; i < callee->node_count; i++)
    add_mark(t, (struct source){constraint, -1, i}, base + i,
             callee->nodes[i].flags, callee->nodes[i].reason);
  for (int i = 0; i < callee->edge_count; i++) {
    const struct summary_edge *from = &callee->edges[i];
    const struct graph_edge *edge = &from->edge;
    struct source source = {constraint, i, -1};
    bool global = edge->target.node == SUMMARY_GLOBAL;
    int value = global ? next_global++ : base + edge->target.node;
    add_access(t, source, value, (struct cell){base + from->from, edge->begin},
               edge->written, edge->guard);
    if (global)
      add_mark(t, source, value, NODE_GLOBAL, from->reason);
  }
}

static void add_ties(struct trace *t, const struct procedure *procedures,
                     const struct constraints *list) {
  for (int i = 0; i < list->count; i++) {
    const struct constraint *c = &list->items[i];
    struct source source = {i, -1, -1};
    if (c->kind == CONSTRAINT_COPY)
      ARRAY_PUSH(t->ties, t->tie_count,
                 (struct tie){source, c->value, c->pointer, .memory = -1});
    else if (c->kind == CONSTRAINT_MARK)
      add_mark(t, source, c->pointer, c->flags, c->reason);
    else if (c->kind == CONSTRAINT_CALL)
      add_call(t, i, &procedures[c->value].summary);
    else if (c->kind == CONSTRAINT_LOAD || c->kind == CONSTRAINT_STORE ||
             c->kind == CONSTRAINT_GUARD)
      add_access(t, source, c->value, (struct cell){c->pointer, c->offset},
                 c->kind == CONSTRAINT_STORE, c->kind == CONSTRAINT_GUARD);
  }
}

static void reach(struct search *s, int vertex, enum goal goal,
                  struct hop hop) {
  struct trace *t = s->t;
  int state = vertex * GOAL_COUNT + (int)goal;
  if (t->hops[state].kind != HOP_NONE)
    return;
  t->hops[state] = hop;
  ARRAY_PUSH(s->queue, s->queued, state);
  if (vertex >= s->graph->node_count)
    return;
  int *nearest = &t->nearest[graph_root(s->graph, vertex) * GOAL_COUNT + goal];
  if (!*nearest)
    *nearest = 1 + vertex;
}

static void reach_down(struct search *s, int number, enum goal goal) {
  const struct tie *tie = &s->t->ties[number];
  struct hop up = {HOP_UP, goal, tie->pointer, number};
  if (goal == GOAL_GLOBAL)
    return;
  reach(s, tie->value, goal, up);
  if (goal == GOAL_FOREIGN && (tie->written || tie->guard))
    reach(s, tie->value, GOAL_GLOBAL, up);
}

/* Finds the vertices whose next hop is to this one. */
static void reach_before(struct search *s, int vertex, enum goal goal) {
  for (int i = s->ties.first[vertex]; i; i = item_at(&s->ties, i)->next) {
    int number = item_at(&s->ties, i)->number;
    const struct tie *tie = &s->t->ties[number];
    if (tie->memory < 0)
      reach(s, tie->value == vertex ? tie->pointer : tie->value, goal,
            (struct hop){HOP_COPY, goal, vertex, number});
    else if (tie->memory == vertex)
      reach(s, tie->value, goal, (struct hop){HOP_INTO, goal, vertex, number});
    else if (tie->value == vertex)
      reach(s, tie->memory, goal,
            (struct hop){HOP_OUT_OF, goal, vertex, number});
    if (tie->memory >= 0 && tie->pointer == vertex)
      reach_down(s, number, goal);
  }
}

static void follow_ties(struct search *s) {
  for (; s->done < s->queued; s->done++)
    reach_before(s, s->queue[s->done] / GOAL_COUNT,
                 s->queue[s->done] % GOAL_COUNT);
}

static void follow_all(struct search *s) {
  for (follow_ties(s); s->merged < s->queued; s->merged++, follow_ties(s)) {
    int vertex = s->queue[s->merged] / GOAL_COUNT;
    enum goal goal = s->queue[s->merged] % GOAL_COUNT;
    if (vertex >= s->graph->node_count)
      continue;
    int root = graph_root(s->graph, vertex);
    if (s->t->nearest[root * GOAL_COUNT + goal] != 1 + vertex)
      continue;
    for (int i = s->members.first[root]; i; i = item_at(&s->members, i)->next)
      reach(s, item_at(&s->members, i)->number, goal,
            (struct hop){HOP_MERGED, goal, vertex, -1});
  }
}

static void end_at(struct search *s, int vertex, unsigned flags, int tie) {
  if (flags & NODE_GLOBAL)
    reach(s, vertex, GOAL_GLOBAL,
          (struct hop){HOP_END, GOAL_GLOBAL, vertex, tie});
  if (flags & (NODE_GLOBAL | NODE_FOREIGN))
    reach(s, vertex, GOAL_FOREIGN,
          (struct hop){HOP_END, GOAL_FOREIGN, vertex, tie});
}

/* A recursive call's marks may only repeat this function's own. */
static void end_at_marks(struct search *s, const struct procedure *procedures,
                         int self, const struct constraints *list,
                         bool recursive) {
  for (int i = 0; i < s->t->tie_count; i++) {
    const struct tie *tie = &s->t->ties[i];
    const struct constraint *c = &list->items[tie->source.constraint];
    if (recursive ==
        (c->kind == CONSTRAINT_CALL &&
         procedures[c->value].component == procedures[self].component))
      end_at(s, tie->value, tie->flags, i);
  }
}

/* Some nodes have no mark to thank, such as those with two homes. */
static void end_at_nodes(struct search *s, bool indirect) {
  for (int root = 0; root < s->graph->node_count; root++) {
    const struct node *node = &s->graph->nodes[root];
    if (s->members.first[root] && node->reason.indirect == indirect)
      for (int i = s->members.first[root]; i; i = item_at(&s->members, i)->next)
        end_at(s, item_at(&s->members, i)->number, node->flags, -1);
  }
  follow_all(s);
}

static void end_at_boxes(struct search *s) {
  for (int box = 0; box < s->t->box_count; box++)
    for (int i = s->members.first[graph_root(s->graph, box)]; i;
         i = item_at(&s->members, i)->next)
      reach(s, item_at(&s->members, i)->number, GOAL_BOX,
            (struct hop){HOP_END, GOAL_BOX, box, -1});
}

static void index_vertices(struct search *s) {
  struct trace *t = s->t;
  s->ties.first = array_new((size_t)t->vertex_count, sizeof(int));
  s->members.first = array_new((size_t)s->graph->node_count, sizeof(int));
  for (int node = 0; node < s->graph->node_count; node++)
    add_item(&s->members, graph_root(s->graph, node), node);
  for (int i = t->tie_count - 1; i >= 0; i--) {
    const struct tie *tie = &t->ties[i];
    if (tie->flags)
      continue;
    add_item(&s->ties, tie->value, i);
    add_item(&s->ties, tie->pointer, i);
    if (tie->memory >= 0)
      add_item(&s->ties, tie->memory, i);
  }
}

struct trace trace_function(const struct procedure *procedures, int self,
                            const struct constraints *constraints) {
  struct trace t = {solve_function(procedures, self, constraints),
                    .box_count = constraints->box_count};
  struct search s = {&t, .graph = &t.solved.graph};
  size_t nodes = (size_t)s.graph->node_count;
  t.first_edge = array_new(nodes, sizeof(int));
  t.vertex_count = s.graph->node_count;
  for (size_t node = 0; node < nodes; node++) {
    t.first_edge[node] = t.vertex_count;
    t.vertex_count += s.graph->nodes[node].edge_count;
  }
  t.hops = array_new((size_t)t.vertex_count * GOAL_COUNT, sizeof *t.hops);
  t.nearest = array_new(nodes * GOAL_COUNT, sizeof(int));
  add_ties(&t, procedures, constraints);
  index_vertices(&s);
  end_at_boxes(&s);
  end_at_marks(&s, procedures, self, constraints, false);
  follow_ties(&s);
  end_at_marks(&s, procedures, self, constraints, true);
  follow_all(&s);
  end_at_nodes(&s, false);
  end_at_nodes(&s, true);
  free(s.ties.first);
  free(s.ties.items);
  free(s.members.first);
  free(s.members.items);
  free(s.queue);
  return t;
}

void trace_free(struct trace *trace) {
  solution_free(&trace->solved);
  free(trace->ties);
  free(trace->first_edge);
  free(trace->hops);
  free(trace->nearest);
}

int trace_own_node(struct trace *trace, int node, enum goal goal) {
  int root = graph_root(&trace->solved.graph, trace->solved.own + node);
  return trace->nearest[root * GOAL_COUNT + goal] - 1;
}

int trace_own_edge(struct trace *trace, const struct summary *summary,
                   int edge) {
  const struct summary_edge *from = &summary->edges[edge];
  int own = trace->solved.own, target = from->edge.target.node;
  return memory_at(trace, (struct cell){own + from->from, from->edge.begin},
                   target == SUMMARY_GLOBAL
                       ? -1
                       : graph_root(&trace->solved.graph, own + target));
}
