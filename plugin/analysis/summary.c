/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "summary.h"

#include <stdlib.h>

#include "array.h"

/* What extraction knows of a node of the graph. */
struct visit {
  int arrivals; /* edges into it from nodes that the boxes reach */
  bool needed;
  bool numbered;
  int number;
  int64_t origin; /* the offset that the summary calls 0 */
};

struct extraction {
  struct graph *graph;
  unsigned hidden;
  struct visit *visits;
  int *reached; /* the boxes come first */
  int reached_count, box_count;
};

static int target_of(struct extraction *x, const struct graph_edge *edge) {
  return graph_root(x->graph, edge->target.node);
}

static bool is_global(const struct extraction *x, int node) {
  return x->graph->nodes[node].flags & NODE_GLOBAL;
}

/* What a FOREIGN node's objects point at is global, so its edges go unsaid. */
static int edges_shown(const struct node *node) {
  return node->flags & NODE_FOREIGN ? 0 : node->edge_count;
}

/* Whether edge E of NODE is the second half of one access to both planes. */
static bool is_twin(struct extraction *x, const struct node *node, int e) {
  const struct graph_edge *edge = &node->edges[e];
  for (const struct graph_edge *other = node->edges;
       edge->numeric && !other->numeric; other++)
    if (other->begin == edge->begin && other->end == edge->end)
      return other->written == edge->written &&
             target_of(x, other) == target_of(x, edge);
  return false;
}

static void find_reached(struct extraction *x, int first_box) {
  for (int i = 0; i < x->box_count; i++)
    ARRAY_PUSH(x->reached, x->reached_count,
               graph_root(x->graph, first_box + i));
  for (int i = 0; i < x->reached_count; i++) {
    const struct node *node = &x->graph->nodes[x->reached[i]];
    for (int e = 0; e < edges_shown(node); e++) {
      int target = target_of(x, &node->edges[e]);
      if (!is_twin(x, node, e) && x->visits[target].arrivals++ == 0)
        ARRAY_PUSH(x->reached, x->reached_count, target);
    }
  }
}

static bool edge_needed(struct extraction *x, const struct graph_edge *edge) {
  int target = target_of(x, edge);
  return edge->written ||
         (x->visits[target].needed && !(edge->guard && is_global(x, target)));
}

/* A caller need not hear of a subtree that the function only reads. Going
   backwards meets a node with one arrival before the node it hangs from. */
static void find_needed(struct extraction *x) {
  for (int i = 0; i < x->reached_count; i++) {
    struct visit *visit = &x->visits[x->reached[i]];
    const struct node *node = &x->graph->nodes[x->reached[i]];
    visit->needed =
        visit->arrivals > 1 || node->flags & ~x->hidden || node->home;
  }
  for (int i = x->reached_count - 1; i >= 0; i--) {
    const struct node *node = &x->graph->nodes[x->reached[i]];
    for (int e = 0; e < edges_shown(node); e++)
      x->visits[x->reached[i]].needed |= edge_needed(x, &node->edges[e]);
  }
}

static int64_t from_origin(const struct extraction *x, struct cell cell) {
  int64_t stride = x->graph->nodes[cell.node].stride;
  int64_t offset = cell.offset - x->visits[cell.node].origin;
  return stride && offset < 0 ? offset + stride : offset;
}

/* Returns CELL as the summary numbers it, adding its node if that is new. */
static struct cell number(struct extraction *x, struct summary *summary,
                          int **order, struct cell cell) {
  cell = graph_find(x->graph, cell);
  if (is_global(x, cell.node))
    return cell_of(SUMMARY_GLOBAL);
  struct visit *visit = &x->visits[cell.node];
  if (!visit->numbered) {
    const struct node *node = &x->graph->nodes[cell.node];
    int count = summary->node_count;
    visit->numbered = true;
    visit->number = count;
    visit->origin = cell.offset;
    ARRAY_PUSH(*order, count, cell.node);
    ARRAY_PUSH(summary->nodes, summary->node_count,
               (struct summary_node){
                   node->stride, node->flags & ~x->hidden,
                   node->flags & NODE_FOREIGN ? 0 : node->home, node->reason});
  }
  return (struct cell){visit->number, from_origin(x, cell)};
}

/* Adds the COUNT EDGES that are in one plane. */
static void add_plane(struct extraction *x, struct summary *summary,
                      int **order, int from, const struct graph_edge *edges,
                      int count) {
  int root = (*order)[from], start = 0;
  const struct node *node = &x->graph->nodes[root];
  while (node->stride && start < count &&
         edges[start].begin < x->visits[root].origin)
    start++;
  for (int i = 0; i < count; i++) {
    struct graph_edge edge = edges[(start + i) % count];
    if (!edge_needed(x, &edge))
      continue;
    struct reason reason = x->graph->nodes[target_of(x, &edge)].reason;
    int64_t size = edge.end - edge.begin;
    edge.begin = size == node->stride
                     ? 0
                     : from_origin(x, (struct cell){root, edge.begin});
    edge.end = edge.end == UNBOUNDED ? UNBOUNDED : edge.begin + size;
    edge.target = number(x, summary, order, edge.target);
    ARRAY_PUSH(summary->edges, summary->edge_count,
               (struct summary_edge){from, edge, reason});
  }
}

static void add_edges(struct extraction *x, struct summary *summary,
                      int **order, int from) {
  const struct node *node = &x->graph->nodes[(*order)[from]];
  int count = edges_shown(node), pointers = 0;
  while (pointers < count && !node->edges[pointers].numeric)
    pointers++;
  add_plane(x, summary, order, from, node->edges, pointers);
  if (pointers < count)
    add_plane(x, summary, order, from, node->edges + pointers,
              count - pointers);
}

static void collapse(struct extraction *x, const int *order, int count) {
  graph_add_stride(x->graph, order[x->box_count], 1);
  for (int i = x->box_count + 1; i < count; i++)
    graph_unify(x->graph, cell_of(order[x->box_count]), cell_of(order[i]));
}

static struct summary extract_once(struct graph *graph, int first_box,
                                   int box_count, unsigned hidden) {
  struct extraction x = {graph, hidden, NULL, NULL, 0, box_count};
  struct summary summary = {.box_count = box_count};
  int *order = NULL;
  graph_spread(graph);
  x.visits = array_new((size_t)graph->node_count, sizeof *x.visits);
  find_reached(&x, first_box);
  find_needed(&x);
  for (int i = 0; i < box_count; i++)
    number(&x, &summary, &order, cell_of(first_box + i));
  for (int i = 0; i < summary.node_count; i++)
    add_edges(&x, &summary, &order, i);
  summary.collapsed =
      order && summary.node_count - box_count > MAX_SUMMARY_NODES;
  if (summary.collapsed)
    collapse(&x, order, summary.node_count);
  free(order);
  free(x.visits);
  free(x.reached);
  return summary;
}

struct summary summary_extract(struct graph *graph, int first_box,
                               int box_count, unsigned hidden) {
  struct summary summary = extract_once(graph, first_box, box_count, hidden);
  bool collapsed = summary.collapsed;
  while (summary.collapsed) {
    summary_free(&summary);
    summary = extract_once(graph, first_box, box_count, hidden);
  }
  summary.collapsed = collapsed;
  return summary;
}

struct summary summary_worst(int box_count, struct reason reason) {
  struct summary summary = {.box_count = box_count};
  for (int i = 0; i < box_count; i++) {
    struct graph_edge edge = {.end = UNBOUNDED,
                              .target = cell_of(SUMMARY_GLOBAL)};
    ARRAY_PUSH(summary.nodes, summary.node_count, (struct summary_node){0});
    ARRAY_PUSH(summary.edges, summary.edge_count,
               (struct summary_edge){i, edge, reason});
  }
  return summary;
}

int summary_instantiate(const struct summary *summary, struct graph *graph,
                        int first_box) {
  int base = graph_add_nodes(graph, summary->node_count);
  for (int i = 0; i < summary->node_count; i++) {
    const struct summary_node *node = &summary->nodes[i];
    graph_add_stride(graph, base + i, node->stride);
    graph_mark(graph, base + i, node->flags, node->reason);
    graph_set_home(graph, base + i, node->home);
  }
  for (int i = 0; i < summary->edge_count; i++) {
    const struct summary_edge *from = &summary->edges[i];
    struct graph_edge edge = from->edge;
    if (edge.target.node == SUMMARY_GLOBAL) {
      edge.target.node = graph_add_nodes(graph, 1);
      graph_mark(graph, edge.target.node, NODE_GLOBAL, from->reason);
    } else {
      edge.target.node += base;
    }
    graph_copy_edge(graph, cell_of(base + from->from), edge);
  }
  for (int i = 0; i < summary->box_count; i++)
    graph_unify(graph, cell_of(first_box + i), cell_of(base + i));
  return base;
}

bool summary_is_number(const struct summary *summary, int node) {
  if (summary->nodes[node].stride != 1 ||
      summary->nodes[node].flags & ~NODE_FOREIGN)
    return false;
  for (int i = 0; i < summary->edge_count; i++)
    if (summary->edges[i].from == node)
      return false;
  return true;
}

static bool edges_equal(const struct summary_edge *a,
                        const struct summary_edge *b) {
  return a->from == b->from && a->edge.begin == b->edge.begin &&
         a->edge.end == b->edge.end && a->edge.written == b->edge.written &&
         a->edge.guard == b->edge.guard && a->edge.numeric == b->edge.numeric &&
         a->edge.target.node == b->edge.target.node &&
         a->edge.target.offset == b->edge.target.offset;
}

bool summary_equal(const struct summary *a, const struct summary *b) {
  if (a->node_count != b->node_count || a->edge_count != b->edge_count)
    return false;
  for (int i = 0; i < a->node_count; i++)
    if (a->nodes[i].stride != b->nodes[i].stride ||
        a->nodes[i].flags != b->nodes[i].flags ||
        a->nodes[i].home != b->nodes[i].home)
      return false;
  for (int i = 0; i < a->edge_count; i++)
    if (!edges_equal(&a->edges[i], &b->edges[i]))
      return false;
  return true;
}

void summary_free(struct summary *summary) {
  free(summary->nodes);
  free(summary->edges);
  *summary = (struct summary){0};
}
