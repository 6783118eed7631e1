/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "planes.h"

lane plane_of_member(lane outer, tree type) {
  if (outer != LANE_C_STRUCTURE)
    return outer;
  if (TREE_CODE(type) == RECORD_TYPE)
    return LANE_C_STRUCTURE;
  tree element = strip_array_types(type);
  if (POINTER_TYPE_P(element))
    return LANE_C_POINTER;
  /* An array of bytes may be storage for anything. */
  return (INTEGRAL_TYPE_P(element) || SCALAR_FLOAT_TYPE_P(element)) &&
                 (element == type || size_of_type(element) > 1)
             ? LANE_C_NUMBER
             : LANE_ALL;
}

static bool points_to(tree pointer, tree type) {
  return !TYPE_REF_CAN_ALIAS_ALL(pointer) &&
         (TYPE_MAIN_VARIANT(TREE_TYPE(pointer)) == TYPE_MAIN_VARIANT(type) ||
          (POINTER_TYPE_P(TREE_TYPE(pointer)) && POINTER_TYPE_P(type)));
}

static lane plane_of_whole(tree type) {
  return TREE_CODE(type) == RECORD_TYPE ? LANE_C_STRUCTURE
         : POINTER_TYPE_P(type)         ? LANE_C_POINTER
                                        : LANE_ALL;
}

/* A cast shows as an offset, or in the type of the address. */
static lane plane_of_target(tree ref) {
  tree address = TREE_OPERAND(ref, 0), offset = TREE_OPERAND(ref, 1);
  tree type = TREE_TYPE(ref);
  if (!points_to(TREE_TYPE(offset), type) ||
      (POINTER_TYPE_P(type) &&
       (!integer_zerop(offset) || !points_to(TREE_TYPE(address), type))))
    return LANE_ALL;
  return plane_of_whole(type);
}

lane plane_of(tree ref) {
  if (!flag_strict_aliasing)
    return LANE_ALL;
  switch (TREE_CODE(ref)) {
  case MEM_REF:
    return plane_of_target(ref);
  case COMPONENT_REF:
  case ARRAY_REF: {
    lane outer = plane_of(TREE_OPERAND(ref, 0));
    if (TREE_CODE(ref) == COMPONENT_REF && outer != LANE_C_STRUCTURE)
      return LANE_ALL;
    /* An array of structures passes its lane on to them. */
    return outer == LANE_C_STRUCTURE &&
                   TREE_CODE(strip_array_types(TREE_TYPE(ref))) == RECORD_TYPE
               ? outer
               : plane_of_member(outer, TREE_TYPE(ref));
  }
  default:
    return DECL_P(ref) ? plane_of_whole(strip_array_types(TREE_TYPE(ref)))
                       : LANE_ALL;
  }
}

void join_planes(summary *summary) {
  for (int i = 0, count = summary->edge_count; i < count; i++) {
    summary_edge twin = summary->edges[i];
    twin.edge.numeric = true;
    if (twin.from >= summary->box_count)
      ARRAY_PUSH(summary->edges, summary->edge_count, twin);
  }
}
