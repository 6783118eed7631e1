/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "parameters.h"

#include <stdlib.h>

#include "array.h"
#include "components.h"

enum { FEW_PARAMETERS = 3 };

static uint64_t *reaching_boxes(const struct summary *summary) {
  struct graph graph = {0};
  graph_add_nodes(&graph, summary->box_count);
  int base = summary_instantiate(summary, &graph, 0);
  uint64_t *sets = array_new((size_t)graph.node_count, sizeof *sets);
  for (int box = 0; box < summary->box_count; box++)
    sets[graph_root(&graph, box)] = (uint64_t)1 << box;
  graph_scatter(&graph, sets);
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
    if (edge->edge.target.node != SUMMARY_GLOBAL)
      ARRAY_PUSH(arcs, count, (struct arc){edge->from, edge->edge.target.node});
  }
  int *order = array_new((size_t)summary->node_count, sizeof *order);
  int *structure = find_components(summary->node_count, arcs, count, order);
  free(order);
  free(arcs);
  return structure;
}

/* Nodes share a parameter if their boxes, and their STRUCTURE where that is
   given, are equal. Returns false if some were left without one. */
static bool assign(struct parameters *parameters, const struct summary *summary,
                   const uint64_t *boxes, const int *structure, int limit) {
  int example[MAX_REGION_PARAMETERS];
  bool complete = true;
  parameters->count = 0;
  for (int i = 0; i < summary->node_count; i++) {
    parameters->of_node[i] = -1;
    if (!(summary->nodes[i].flags & NODE_ALLOCATED))
      continue;
    int p = 0;
    while (p < parameters->count &&
           (boxes[example[p]] != boxes[i] ||
            (structure && structure[example[p]] != structure[i])))
      p++;
    if (p == limit) {
      complete = false;
      continue;
    }
    if (p == parameters->count) {
      example[parameters->count++] = i;
      parameters->boxes[p] = boxes[i];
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
  uint64_t *boxes = reaching_boxes(summary);
  int *structure = structures(summary);
  if (!assign(&parameters, summary, boxes, structure, FEW_PARAMETERS))
    assign(&parameters, summary, boxes, NULL, MAX_REGION_PARAMETERS);
  free(structure);
  free(boxes);
  return parameters;
}
