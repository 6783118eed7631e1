/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "parameters.h"

#include <stdlib.h>

#include "array.h"
#include "components.h"

enum { FEW_PARAMETERS = 3 };

static uint64_t *reaching_boxes(const struct summary *summary,
                                void (*scatter)(struct graph *, uint64_t *)) {
  struct graph graph = {0};
  graph_add_nodes(&graph, summary->box_count);
  int base = summary_instantiate(summary, &graph, 0);
  uint64_t *sets = array_new((size_t)graph.node_count, sizeof *sets);
  for (int box = 0; box < summary->box_count; box++)
    sets[graph_root(&graph, box)] = (uint64_t)1 << box;
  scatter(&graph, sets);
  uint64_t *boxes = array_new((size_t)summary->node_count, sizeof *boxes);
  for (int i = 0; i < summary->node_count; i++)
    boxes[i] = sets[graph_root(&graph, base + i)];
  free(sets);
  graph_free(&graph);
  return boxes;
}

static int *structures(const struct summary *summary) {
  struct arc *arcs = NULL;
  int count = 0;
  for (int i = 0; i < summary->edge_count; i++) {
    const struct summary_edge *edge = &summary->edges[i];
    if (edge->edge.target.node != SUMMARY_GLOBAL && !edge->edge.guard)
      ARRAY_PUSH(arcs, count, (struct arc){edge->from, edge->edge.target.node});
  }
  int *order = array_new((size_t)summary->node_count, sizeof *order);
  int *structure = find_components(summary->node_count, arcs, count, order);
  free(order);
  free(arcs);
  return structure;
}

/* Nodes that point nowhere are mostly text, which a caller is the likeliest to
   make global. */
static void find_leaves(const struct summary *summary, int *is_leaf) {
  for (int i = 0; i < summary->node_count; i++)
    is_leaf[i] = true;
  for (int i = 0; i < summary->edge_count; i++)
    is_leaf[summary->edges[i].from] = false;
}

/* What tells the nodes of a summary apart. */
struct traits {
  uint64_t *boxes, *guarding_boxes;
  int *structure; /* or NULL, to ignore it */
};

static bool are_alike(const struct traits *t, int a, int b) {
  if (!t->boxes[a] && !t->boxes[b])
    return t->guarding_boxes[a] == t->guarding_boxes[b];
  return t->boxes[a] == t->boxes[b] &&
         (!t->structure || t->structure[a] == t->structure[b]);
}

/* Returns false if some nodes were left without a parameter. */
static bool assign(struct parameters *parameters, const struct summary *summary,
                   const struct traits *traits, int limit) {
  int example[MAX_ALLOCATING];
  bool complete = true;
  parameters->count = 0;
  for (int i = 0; i < summary->node_count; i++) {
    parameters->of_node[i] = -1;
    if (!(summary->nodes[i].flags & NODE_ALLOCATED))
      continue;
    int p = 0;
    while (p < parameters->count && !are_alike(traits, example[p], i))
      p++;
    if (p == limit) {
      complete = false;
      continue;
    }
    if (p == parameters->count) {
      example[parameters->count++] = i;
      parameters->boxes[p] = traits->boxes[i];
    }
    parameters->of_node[i] = p;
  }
  return complete;
}

struct parameters choose_parameters(const struct summary *summary) {
  struct parameters parameters = {0};
  parameters.of_node = array_new((size_t)summary->node_count, sizeof(int));
  if (summary->box_count > MAX_BOXES) {
    for (int i = 0; i < summary->node_count; i++)
      parameters.of_node[i] = -1;
    return parameters;
  }
  int *structure = structures(summary);
  struct traits traits = {reaching_boxes(summary, graph_scatter),
                          reaching_boxes(summary, graph_scatter_guarded),
                          structure};
  if (!assign(&parameters, summary, &traits, FEW_PARAMETERS)) {
    find_leaves(summary, structure);
    if (!assign(&parameters, summary, &traits, MAX_ALLOCATING)) {
      traits.structure = NULL;
      assign(&parameters, summary, &traits, MAX_ALLOCATING);
    }
  }
  parameters.allocating = parameters.count;
  for (int i = 0; i < summary->node_count; i++)
    parameters.shares |= (summary->nodes[i].flags & NODE_SHARED) != 0;
  if (parameters.shares)
    parameters.boxes[parameters.count++] = 0;
  free(structure);
  free(traits.boxes);
  free(traits.guarding_boxes);
  return parameters;
}

void merge_parameters(struct parameters *parameters, int node_count, int kept,
                      int gone) {
  parameters->boxes[kept] |= parameters->boxes[gone];
  parameters->allocating--;
  parameters->count--;
  for (int p = gone; p < parameters->count; p++)
    parameters->boxes[p] = parameters->boxes[p + 1];
  for (int i = 0; i < node_count; i++) {
    int *p = &parameters->of_node[i];
    *p = *p == gone ? kept : *p - (*p > gone);
  }
}
