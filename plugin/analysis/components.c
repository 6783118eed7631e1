/* Tarjan's algorithm, without recursion: call chains can be very long.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "components.h"

#include <limits.h>
#include <stdlib.h>

#include "array.h"

struct vertex {
  int next_arc;
  int index; /* from 1, in order of discovery; INT_MAX once in a component */
  int low, parent, below; /* `below` is the next vertex down the stack */
};

int *find_components(int count, const struct arc *arcs, int arc_count,
                     int *order) {
  int *component = array_new((size_t)count, sizeof *component);
  struct vertex *vertices = array_new((size_t)count, sizeof *vertices);
  for (int a = arc_count - 1; a >= 0; a--)
    vertices[arcs[a].from].next_arc = a;
  int discovered = 0, placed = 0, components = 0, top = -1;
  for (int start = 0; start < count; start++) {
    if (vertices[start].index)
      continue;
    vertices[start].parent = -1;
    for (int v = start; v >= 0;) {
      struct vertex *vertex = &vertices[v];
      if (!vertex->index) {
        vertex->index = vertex->low = ++discovered;
        vertex->below = top;
        top = v;
      }
      if (vertex->next_arc < arc_count && arcs[vertex->next_arc].from == v) {
        int to = arcs[vertex->next_arc++].to;
        if (!vertices[to].index) {
          vertices[to].parent = v;
          v = to;
        } else if (vertices[to].index < vertex->low) {
          vertex->low = vertices[to].index;
        }
        continue;
      }
      if (vertex->low == vertex->index) {
        for (; top != vertex->below; top = vertices[top].below) {
          vertices[top].index = INT_MAX;
          component[top] = components;
          order[placed++] = top;
        }
        components++;
      } else if (vertex->low < vertices[vertex->parent].low) {
        vertices[vertex->parent].low = vertex->low;
      }
      v = vertex->parent;
    }
  }
  free(vertices);
  return component;
}
