/* Go's maps, channels and interfaces, which libgo looks inside for the program.
   SPDX-License-Identifier: GPL-3.0-or-later

   A container's own storage stays on the collector's heap, but what it holds is
   only as global as it is. It is modelled as pointing at one node for all its
   keys and one for all its elements. Where libgo copies a value in or out, the
   two places are unified, which needs no knowledge of the value's type. */
#include "lower-call.h"
#include "progression.h"

enum {
  WORD = 8,
  INTERFACE_DATA = 8,
  /* Words of libgo's hmap that compiled code only zeroes. They must be within
     it, as a map may be a variable, whose liveness goes word by word. */
  KEYS = 24,
  ELEMENTS = 40,
  /* libgo's hiter and scase. */
  ITERATOR_KEY = 0,
  ITERATOR_ELEMENT = 8,
  ITERATOR_MAP = 24,
  CASE_CHANNEL = 0,
  CASE_ELEMENT = 8,
  CASE_SIZE = 16,
};

static int word_at(lowerer *l, int pointer, int64_t offset) {
  return fetch(l, pointee(pointer), offset, WORD);
}

static void unify(lowerer *l, int a, int b, int64_t offset) {
  if (a != NO_VARIABLE && b != NO_VARIABLE)
    constrain_copy(l->list, a, b, offset);
}

/* What CONTAINER's word at OFFSET points at. */
static int held_by(lowerer *l, int container, int64_t offset) {
  int held = new_variable(l);
  put(l, in_lane(l, pointee(container), LANE_CONTENTS), offset, WORD, held);
  return held;
}

static void lower_entries(lowerer *l, gcall *call, unsigned index, int map) {
  int entries = value_of(l, gimple_call_arg(call, index));
  progression size = progression_of(gimple_call_arg(call, index - 2));
  progression offset = progression_of(gimple_call_arg(call, index - 1));
  if (entries == NO_VARIABLE)
    return;
  constrain_stride(l->list, entries,
                   gcd(gcd(size.constant, size.step), offset.step));
  unify(l, held_by(l, map, KEYS), entries, 0);
  unify(l, held_by(l, map, ELEMENTS), entries, offset.constant);
}

static void lower_cases(lowerer *l, int cases) {
  if (cases == NO_VARIABLE)
    return;
  constrain_stride(l->list, cases, CASE_SIZE);
  unify(l, held_by(l, word_at(l, cases, CASE_CHANNEL), ELEMENTS),
        word_at(l, cases, CASE_ELEMENT), 0);
}

/* The data word is the value if that is one pointer, and else points at it. */
static void lower_unboxing(lowerer *l, tree destination, int object) {
  tree decl = addressed_decl(destination);
  int to = value_of(l, destination);
  tree type = decl ? TREE_TYPE(decl) : NULL_TREE;
  if (type)
    move_typed(l, pointee(to), pointee(object), type);
  else
    unify(l, object, to, 0);
  if (!type || (size_of_type(type) == WORD && contains_pointer(type)))
    put(l, pointee(to), 0, WORD, object);
}

void lower_go_role(lowerer *l, gcall *call, const model *m, unsigned index,
                   int object) {
  tree argument = gimple_call_arg(call, index);
  tree holder = argument_as(call, m, ROLE_CONTAINER);
  int container = holder ? value_of(l, holder) : NO_VARIABLE;
  switch (m->arguments[index]) {
  case ROLE_CONTAINER:
    unify(l, object, held_by(l, container, ELEMENTS), 0);
    break;
  case ROLE_KEY:
    unify(l, held_by(l, container, KEYS), value_of(l, argument), 0);
    break;
  case ROLE_KEY_VALUE:
    pass(l, pointee(held_by(l, container, KEYS)), argument);
    break;
  case ROLE_ITERATOR: {
    operand iterator = pointee(value_of(l, argument));
    put(l, iterator, ITERATOR_KEY, WORD, held_by(l, container, KEYS));
    put(l, iterator, ITERATOR_ELEMENT, WORD, object);
    put(l, iterator, ITERATOR_MAP, WORD, container);
    break;
  }
  case ROLE_ENTRIES:
    lower_entries(l, call, index, object);
    break;
  case ROLE_CASES:
    lower_cases(l, value_of(l, argument));
    break;
  case ROLE_INTERFACE:
    unify(l, object,
          fetch(l, in_lane(l, operand_of(l, argument), LANE_OBJECT),
                INTERFACE_DATA, WORD),
          0);
    break;
  case ROLE_UNBOXED:
    lower_unboxing(l, argument, object);
    break;
  default:
    gcc_unreachable();
  }
}

static int descriptor_in(lowerer *l, tree interface) {
  tree first = TYPE_FIELDS(TREE_TYPE(interface));
  int word = fetch(
      l, in_lane(l, operand_of(l, interface), lane_of(l->u, first)), 0, WORD);
  return is_named(first, "__methods") ? word_at(l, word, 0) : word;
}

/* A conversion to an interface with methods has its descriptor first. */
void lower_conversion(lowerer *l, gcall *call, const model *m, int object) {
  tree from = gimple_call_arg(call, gimple_call_num_args(call) - 1);
  int word =
      m->result == RESULT_TABLE ? value_of(l, from) : descriptor_in(l, from);
  if (gimple_call_num_args(call) > 1)
    word = converted_table(l, addressed_decl(gimple_call_arg(call, 0)), word);
  operand result = operand_of(l, gimple_call_lhs(call));
  put(l, result, 0, WORD, word);
  if (m->result == RESULT_INTERFACE)
    put(l, result, INTERFACE_DATA, WORD, object);
}
