/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "graph.h"

#include <stdlib.h>
#include <string.h>

#include "array.h"

/* Past these limits a node collapses. */
enum { MAX_EDGES = 192 }; /* in either plane */
#define MAX_OFFSET ((int64_t)1 << 36)

int graph_add_nodes(struct graph *graph, int count) {
  int first = graph->node_count;
  for (int i = first; i < first + count; i++)
    ARRAY_PUSH(graph->nodes, graph->node_count,
               (struct node){.parent = cell_of(i)});
  return first;
}

void graph_free(struct graph *graph) {
  for (int i = 0; i < graph->node_count; i++)
    free(graph->nodes[i].edges);
  free(graph->nodes);
  free(graph->pending);
  *graph = (struct graph){0};
}

static int64_t modulo(int64_t offset, int64_t stride) {
  return stride ? (offset % stride + stride) % stride : offset;
}

struct cell graph_find(struct graph *graph, struct cell cell) {
  struct node *nodes = graph->nodes;
  while (nodes[cell.node].parent.node != cell.node) {
    struct cell *parent = &nodes[cell.node].parent;
    struct cell grandparent = nodes[parent->node].parent;
    *parent =
        (struct cell){grandparent.node, parent->offset + grandparent.offset};
    cell = (struct cell){parent->node, cell.offset + parent->offset};
  }
  cell.offset = modulo(cell.offset, nodes[cell.node].stride);
  return cell;
}

static int64_t gcd(int64_t a, int64_t b) {
  while (b) {
    int64_t rest = a % b;
    a = b;
    b = rest;
  }
  return llabs(a);
}

static void postpone(struct graph *graph, struct cell a, struct cell b) {
  ARRAY_PUSH(graph->pending, graph->pending_count, a);
  ARRAY_PUSH(graph->pending, graph->pending_count, b);
}

static bool precedes(const struct graph_edge *a, const struct graph_edge *b) {
  return a->numeric == b->numeric ? a->end <= b->begin : b->numeric;
}

/* Merges EDGE with those of NODE that it overlaps. */
static void insert_edge(struct graph *graph, struct node *node,
                        struct graph_edge edge) {
  int first = 0;
  while (first < node->edge_count && precedes(&node->edges[first], &edge))
    first++;
  int last = first;
  for (; last < node->edge_count && !precedes(&edge, &node->edges[last]);
       last++) {
    const struct graph_edge *old = &node->edges[last];
    edge.begin = old->begin < edge.begin ? old->begin : edge.begin;
    edge.end = old->end > edge.end ? old->end : edge.end;
    edge.written |= old->written;
    edge.guard &= old->guard;
    postpone(graph, edge.target, old->target);
  }
  if (first == last)
    node->edges = array_grow(node->edges, node->edge_count, sizeof edge);
  memmove(&node->edges[first + 1], &node->edges[last],
          (size_t)(node->edge_count - last) * sizeof edge);
  node->edges[first] = edge;
  node->edge_count += first + 1 - last;
}

/* Adds EDGE, moved by SHIFT, folding it into NODE's stride. */
static void fold_edge(struct graph *graph, struct node *node,
                      struct graph_edge edge, int64_t shift) {
  int64_t size = edge.end - edge.begin;
  bool unbounded = size > MAX_OFFSET;
  edge.begin = modulo(edge.begin + shift, node->stride);
  edge.end = unbounded ? UNBOUNDED : edge.begin + size;
  if (node->stride && (unbounded || size >= node->stride)) {
    edge.begin = 0;
    edge.end = node->stride;
  } else if (node->stride && edge.end > node->stride) {
    struct graph_edge wrapped = edge;
    wrapped.begin = 0;
    wrapped.end -= node->stride;
    insert_edge(graph, node, wrapped);
    edge.end = node->stride;
  }
  insert_edge(graph, node, edge);
}

static void move_edges(struct graph *graph, struct node *from, struct node *to,
                       int64_t shift) {
  struct graph_edge *edges = from->edges;
  int count = from->edge_count;
  from->edges = NULL;
  from->edge_count = 0;
  for (int i = 0; i < count; i++)
    fold_edge(graph, to, edges[i], shift);
  free(edges);
}

static bool is_crowded(const struct node *node) {
  return node->edge_count > MAX_EDGES &&
         (!node->edges[MAX_EDGES].numeric ||
          node->edges[node->edge_count - 1 - MAX_EDGES].numeric);
}

static void narrow_stride(struct graph *graph, struct node *node,
                          int64_t stride) {
  stride = gcd(node->stride, stride);
  if (stride > MAX_OFFSET || is_crowded(node))
    stride = 1;
  if (stride != node->stride) {
    node->stride = stride;
    move_edges(graph, node, node, 0);
  }
}

static void mark(struct node *node, unsigned flags, struct reason reason) {
  if (flags & NODE_GLOBAL)
    flags |= NODE_FOREIGN;
  if (flags & ~node->flags & (NODE_GLOBAL | NODE_FOREIGN))
    node->reason = reason;
  node->flags |= flags;
}

static void set_home(struct node *node, uint64_t home) {
  if (!node->home)
    node->home = home;
  else if (home && home != node->home)
    mark(node, NODE_FOREIGN, (struct reason){.cause = CAUSE_OUTSIDE_CODE});
}

static void merge(struct graph *graph, struct cell kept, struct cell gone) {
  struct node *to = &graph->nodes[kept.node], *from = &graph->nodes[gone.node];
  int64_t shift = kept.offset - gone.offset;
  if (to == from) {
    narrow_stride(graph, to, shift);
    return;
  }
  narrow_stride(graph, to, llabs(shift) > MAX_OFFSET ? 1 : from->stride);
  from->parent = (struct cell){kept.node, modulo(shift, to->stride)};
  mark(to, from->flags, from->reason);
  set_home(to, from->home);
  move_edges(graph, from, to, from->parent.offset);
  narrow_stride(graph, to, 0);
}

static void settle(struct graph *graph) {
  while (graph->pending_count) {
    struct cell a = graph_find(graph, graph->pending[--graph->pending_count]);
    struct cell b = graph_find(graph, graph->pending[--graph->pending_count]);
    if (graph->nodes[a.node].edge_count > graph->nodes[b.node].edge_count)
      merge(graph, a, b);
    else
      merge(graph, b, a);
  }
}

void graph_unify(struct graph *graph, struct cell a, struct cell b) {
  postpone(graph, a, b);
  settle(graph);
}

void graph_add_stride(struct graph *graph, int node, int64_t stride) {
  narrow_stride(graph, &graph->nodes[graph_root(graph, node)], stride);
  settle(graph);
}

void graph_copy_edge(struct graph *graph, struct cell from,
                     struct graph_edge edge) {
  if (edge.end <= edge.begin)
    return;
  from.offset += edge.begin;
  edge.end -= edge.begin;
  edge.begin = 0;
  from = graph_find(graph, from);
  struct node *node = &graph->nodes[from.node];
  narrow_stride(graph, node, llabs(from.offset) > MAX_OFFSET);
  fold_edge(graph, node, edge, from.offset);
  narrow_stride(graph, node, 0);
  settle(graph);
}

void graph_add_edge(struct graph *graph, struct cell from, int64_t size,
                    struct cell target, bool written) {
  graph_copy_edge(graph, from,
                  (struct graph_edge){0, size, target, written, false, false});
}

void graph_mark(struct graph *graph, int node, unsigned flags,
                struct reason reason) {
  mark(&graph->nodes[graph_root(graph, node)], flags, reason);
}

void graph_set_home(struct graph *graph, int node, uint64_t home) {
  set_home(&graph->nodes[graph_root(graph, node)], home);
}
