/* Reachability in a finished graph.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <stdlib.h>

#include "array.h"
#include "graph.h"

static bool is_root(const struct graph *graph, int node) {
  return graph->nodes[node].parent.node == node;
}

static void spread_homes(struct graph *graph) {
  for (int i = 0; i < graph->node_count; i++) {
    const struct node *node = &graph->nodes[i];
    for (int e = 0; node->flags & NODE_TABLE && e < node->edge_count; e++)
      if (!node->edges[e].guard)
        graph_set_home(graph, node->edges[e].target.node, node->home);
  }
}

static void spread_global(struct graph *graph) {
  int *work = NULL, count = 0;
  for (int i = 0; i < graph->node_count; i++)
    if (is_root(graph, i) && graph->nodes[i].flags & NODE_FOREIGN)
      ARRAY_PUSH(work, count, i);
  /* Breadth first, so that a node gets the nearest reason. */
  for (int i = 0; i < count; i++) {
    const struct node *node = &graph->nodes[work[i]];
    for (int e = 0; e < node->edge_count; e++) {
      struct reason reason = node->reason;
      reason.indirect = true;
      if (node->edges[e].guard)
        reason =
            (struct reason){CAUSE_OUTSIDE_CODE, false, reason.location, NULL};
      int target = graph_root(graph, node->edges[e].target.node);
      if (!(graph->nodes[target].flags & NODE_FOREIGN))
        ARRAY_PUSH(work, count, target);
      bool escapes =
          node->edges[e].written || node->edges[e].guard || graph->loses_reads;
      graph_mark(graph, target, escapes ? NODE_GLOBAL : NODE_FOREIGN, reason);
    }
  }
  free(work);
}

struct link {
  int to, next; /* `next` is 1 + the index of another link from the same node */
};

static void flow(struct graph *graph, uint64_t *sets, bool backwards,
                 bool guards) {
  int *first = array_new((size_t)graph->node_count, sizeof *first);
  struct link *links = NULL;
  int *work = NULL;
  int link_count = 0, count = 0;
  for (int i = 0; i < graph->node_count; i++) {
    const struct node *node = &graph->nodes[i];
    if (sets[i])
      ARRAY_PUSH(work, count, i);
    for (int e = 0; !(node->flags & NODE_FOREIGN) && e < node->edge_count;
         e++) {
      int target = graph_root(graph, node->edges[e].target.node);
      int from = backwards ? target : i, to = backwards ? i : target;
      if (graph->nodes[target].flags & NODE_GLOBAL ||
          (node->edges[e].guard && !guards))
        continue;
      ARRAY_PUSH(links, link_count, (struct link){to, first[from]});
      first[from] = link_count;
    }
  }
  while (count && links) {
    int from = work[--count];
    for (int a = first[from]; a; a = links[a - 1].next) {
      int to = links[a - 1].to;
      if (sets[from] & ~sets[to]) {
        sets[to] |= sets[from];
        ARRAY_PUSH(work, count, to);
      }
    }
  }
  free(first);
  free(links);
  free(work);
}

void graph_gather(struct graph *graph, uint64_t *sets) {
  flow(graph, sets, true, false);
}

void graph_scatter(struct graph *graph, uint64_t *sets) {
  flow(graph, sets, false, false);
}

void graph_scatter_guarded(struct graph *graph, uint64_t *sets) {
  flow(graph, sets, false, true);
}

static void spread_shared(struct graph *graph) {
  uint64_t *shared = NULL;
  for (int i = 0; i < graph->node_count; i++)
    if (is_root(graph, i) && graph->nodes[i].flags & NODE_SHARED) {
      if (!shared)
        shared = array_new((size_t)graph->node_count, sizeof *shared);
      shared[i] = NODE_SHARED;
    }
  if (!shared)
    return;
  graph_scatter(graph, shared);
  for (int i = 0; i < graph->node_count; i++)
    graph->nodes[i].flags |= (unsigned)shared[i];
  free(shared);
}

void graph_spread(struct graph *graph) {
  spread_homes(graph);
  spread_global(graph);
  spread_shared(graph);
}

static bool overlaps(const struct graph_edge *edge, int64_t begin,
                     int64_t size) {
  return edge->begin < begin + size && begin < edge->end;
}

uint64_t graph_targets(struct graph *graph, struct cell from, int64_t size,
                       const uint64_t *sets) {
  from = graph_find(graph, from);
  const struct node *node = &graph->nodes[from.node];
  uint64_t set = 0;
  for (int e = 0; e < node->edge_count; e++)
    if (!node->edges[e].guard &&
        (overlaps(&node->edges[e], from.offset, size) ||
         overlaps(&node->edges[e], from.offset - node->stride, size)))
      set |= sets[graph_root(graph, node->edges[e].target.node)];
  return set;
}
