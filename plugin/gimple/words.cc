/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "words.h"

#include "progression.h"

/* Go's collector sees only pointers, so a Go program keeps them nowhere else
   but, briefly, in a uintptr. GCC copies memory as unsigned integers too. */
bool may_carry_pointer(const unit *u, tree type) {
  if (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) == 1)
    return false;
  if (!u->is_go || in_lto_p || POINTER_TYPE_P(type) || VECTOR_TYPE_P(type))
    return true;
  return INTEGRAL_TYPE_P(type) && TYPE_UNSIGNED(type) &&
         TYPE_PRECISION(type) >= POINTER_SIZE;
}

bool contains_pointer(tree type) {
  if (TREE_CODE(type) == ARRAY_TYPE)
    return contains_pointer(TREE_TYPE(type));
  if (RECORD_OR_UNION_TYPE_P(type))
    for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
      if (TREE_CODE(field) == FIELD_DECL && contains_pointer(TREE_TYPE(field)))
        return true;
  return POINTER_TYPE_P(type);
}

bool may_hold_address(tree type) {
  type = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(type))
    return !FLOAT_TYPE_P(type) && size_of_type(type) >= POINTER_SIZE_UNITS;
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && may_hold_address(TREE_TYPE(field)))
      return true;
  return !TYPE_FIELDS(type);
}

int64_t size_of_type(tree type) {
  tree size = TYPE_SIZE_UNIT(type);
  return is_small(size) ? small_value(size) : UNBOUNDED;
}

bool is_named(tree field, const char *name) {
  return field && DECL_NAME(field) && id_equal(DECL_NAME(field), name);
}

static bool has_word(const unit *u, tree type) {
  type = strip_array_types(type);
  if (!RECORD_OR_UNION_TYPE_P(type))
    return may_carry_pointer(u, type);
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL && has_word(u, TREE_TYPE(field)))
      return true;
  return false;
}

static bool has_size(tree type) {
  return IN_RANGE(size_of_type(type), 1, UNBOUNDED - 1) &&
         !FUNC_OR_METHOD_TYPE_P(type);
}

bool is_plain_data(const unit *u, tree type) {
  return has_size(type) && !has_word(u, type);
}

static bool is_interface(tree type) {
  return TREE_CODE(type) == RECORD_TYPE && TYPE_FIELDS(type) &&
         is_named(DECL_CHAIN(TYPE_FIELDS(type)), "__object");
}

lane lane_of(const unit *u, tree field) {
  if (!u->typed_words || !field || !POINTER_TYPE_P(TREE_TYPE(field)))
    return LANE_ALL;
  if (is_named(field, "__methods"))
    return LANE_METHODS;
  if (is_named(field, "__type_descriptor"))
    return LANE_DESCRIPTOR;
  if (is_named(field, "__object"))
    return LANE_OBJECT;
  tree target = TREE_TYPE(TREE_TYPE(field));
  if (!COMPLETE_TYPE_P(target))
    return LANE_ALL;
  if (is_interface(target))
    return LANE_INTERFACES;
  return has_size(target) && !contains_pointer(target) ? LANE_BYTES
                                                       : LANE_OTHER;
}

void join_lanes(summary *summary) {
  for (int i = 0; i < summary->edge_count; i++) {
    graph_edge *edge = &summary->edges[i].edge;
    if (!edge->guard && edge->end - edge->begin == 1) {
      edge->begin &= -(int64_t)POINTER_SIZE_UNITS;
      edge->end = edge->begin + POINTER_SIZE_UNITS;
    }
  }
}

static void add_words(const unit *u, pointer_word at, pointer_word **words,
                      int *count) {
  if (TREE_CODE(at.type) != RECORD_TYPE) {
    if (at.size && has_word(u, at.type))
      ARRAY_PUSH(*words, *count, at);
    return;
  }
  for (tree field = TYPE_FIELDS(at.type); field; field = DECL_CHAIN(field))
    add_words(u,
              pointer_word{at.offset + int_byte_position(field),
                           size_of_type(TREE_TYPE(field)), TREE_TYPE(field),
                           field},
              words, count);
}

int pointer_words(const unit *u, tree type, pointer_word **words) {
  int count = 0;
  *words = NULL;
  add_words(u, pointer_word{0, size_of_type(type), type, NULL_TREE}, words,
            &count);
  return count;
}
