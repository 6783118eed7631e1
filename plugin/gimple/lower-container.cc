/* Go's maps, channels and interfaces, which libgo looks inside for the program.
   SPDX-License-Identifier: GPL-3.0-or-later

   A map's node includes its buckets, as a pointer to a key or an element must
   keep those alive. It has one place for all its keys and one for all its
   elements.

   A channel's own storage stays on the collector's heap, but what it holds is
   only as global as it is. It points at one node for all its elements. Where
   libgo copies a value in or out, the two places are unified, which needs no
   knowledge of the value's type. */
#include "lower-call.h"

enum {
  WORD = 8,
  INTERFACE_DATA = 8,
  /* Offsets in a container's node. An interface may bring other objects into
     it, and few are so large as to have fields where the entries are. */
  MAP_TABLE = 16,
  MAP_KEYS = 1 << 16,
  MAP_ELEMENTS = 1 << 17,
  CHANNEL_ELEMENTS = 40,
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

static int moved(lowerer *l, int pointer, int64_t offset) {
  if (pointer == NO_VARIABLE)
    return NO_VARIABLE;
  int result = new_variable(l);
  unify(l, result, pointer, offset);
  return result;
}

static void hold(lowerer *l, int container, int64_t offset, int held) {
  put(l, in_lane(l, pointee(container), LANE_CONTENTS), offset, WORD, held);
}

static int elements_of_channel(lowerer *l, int channel) {
  int elements = new_variable(l);
  hold(l, channel, CHANNEL_ELEMENTS, elements);
  return elements;
}

static operand keys_of(lowerer *l, int map) {
  return pointee(moved(l, map, MAP_KEYS));
}

int element_of_map(lowerer *l, int map) { return moved(l, map, MAP_ELEMENTS); }

/* New storage is linked into an old map. So if the node includes a map of
   outside code, which no region may serve, it becomes global. */
static void lower_map(lowerer *l, const model *m, tree argument, int map) {
  unify(l, map, value_of(l, argument), 0);
  if (m->result == RESULT_INSERTED)
    hold(l, map, MAP_TABLE, map);
}

/* gccgo nearly always passes the address of a variable. */
static void lower_key(lowerer *l, tree argument, int map) {
  operand key = pointee(value_of(l, argument));
  if (tree decl = addressed_decl(argument))
    move_typed(l, keys_of(l, map), key, TREE_TYPE(decl));
  else
    move_bytes(l, keys_of(l, map), key, UNBOUNDED);
}

/* The fields for the key and the element, if ENTRIES is the address of an array
   of such pairs. */
static tree entry_fields(tree entries) {
  tree decl = addressed_decl(entries);
  if (!decl || TREE_CODE(TREE_TYPE(decl)) != ARRAY_TYPE)
    return NULL_TREE;
  tree entry = TREE_TYPE(TREE_TYPE(decl));
  tree key = TREE_CODE(entry) == RECORD_TYPE ? TYPE_FIELDS(entry) : NULL_TREE;
  return is_named(key, "__key") && is_named(DECL_CHAIN(key), "__val")
             ? key
             : NULL_TREE;
}

static void lower_entries(lowerer *l, tree argument, int map) {
  int entries = value_of(l, argument);
  tree key = entry_fields(argument);
  if (entries == NO_VARIABLE)
    return;
  if (!key) {
    move_bytes(l, keys_of(l, map), pointee(entries), UNBOUNDED);
    return;
  }
  tree element = DECL_CHAIN(key);
  constrain_stride(l->list, entries, size_of_type(DECL_CONTEXT(key)));
  move_typed(l, keys_of(l, map), pointee(entries), TREE_TYPE(key));
  move_typed(l, pointee(element_of_map(l, map)),
             pointee(moved(l, entries, int_byte_position(element))),
             TREE_TYPE(element));
}

static void lower_cases(lowerer *l, int cases) {
  if (cases == NO_VARIABLE)
    return;
  constrain_stride(l->list, cases, CASE_SIZE);
  unify(l, elements_of_channel(l, word_at(l, cases, CASE_CHANNEL)),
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
  switch (m->arguments[index]) {
  case ROLE_MAP:
    lower_map(l, m, argument, object);
    break;
  case ROLE_CHANNEL:
    unify(l, object, elements_of_channel(l, value_of(l, argument)), 0);
    break;
  case ROLE_KEY:
    lower_key(l, argument, object);
    break;
  case ROLE_KEY_VALUE:
    pass(l, keys_of(l, object), argument);
    break;
  case ROLE_ITERATOR: {
    operand iterator = pointee(value_of(l, argument));
    put(l, iterator, ITERATOR_KEY, WORD, moved(l, object, MAP_KEYS));
    put(l, iterator, ITERATOR_ELEMENT, WORD, element_of_map(l, object));
    put(l, iterator, ITERATOR_MAP, WORD, object);
    break;
  }
  case ROLE_ENTRIES:
    lower_entries(l, argument, object);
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
