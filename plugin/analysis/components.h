/* Strongly connected components.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_COMPONENTS_H
#define RBMM_COMPONENTS_H

struct arc {
  int from, to;
};

/* Returns each vertex's component, in an array to be freed. No arc leads to a
   higher-numbered component. Fills ORDER with the vertices, by component.
   ARCS must be sorted by `from`. */
int *find_components(int count, const struct arc *arcs, int arc_count,
                     int *order);

#endif
