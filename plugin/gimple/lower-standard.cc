/* Calls to Go's standard library to constraints, by the rows of go-standard.c.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "constant.h"
#include "lower-call.h"
#include "stored.h"

extern "C" {
#include "models/go-standard.h"
}

enum {
  WORD = 8,
  SLICE_LENGTH = 8,
  INTERFACE_DATA = 8,
  BUILDER_BYTES = 8,  /* after its own address */
  ELEMENT_VALUE = 24, /* of a list, after its links */
};

/* One call that is being lowered. */
struct standard_call {
  lowerer *l;
  gcall *stmt;
  const model *row;
  int object;
};

static int word_of(lowerer *l, operand from, int64_t offset, lane which) {
  return fetch(l, in_lane(l, from, which), offset, WORD);
}

/* What a string, a slice or a pointer points at. */
static int data_of(lowerer *l, tree value) {
  return POINTER_TYPE_P(TREE_TYPE(value))
             ? value_of(l, value)
             : word_of(l, operand_of(l, value), 0,
                       lane_of(l->u, TYPE_FIELDS(TREE_TYPE(value))));
}

static int interface_data(lowerer *l, operand interface) {
  return word_of(l, interface, INTERFACE_DATA, LANE_OBJECT);
}

static void unify(lowerer *l, int a, int b) {
  if (a != NO_VARIABLE && b != NO_VARIABLE)
    constrain_copy(l->list, a, b, 0);
}

/* Every pointer in the value of TYPE at TO may be POINTER. */
static void put_everywhere(lowerer *l, operand to, tree type, int pointer) {
  pointer_word *words = NULL;
  int count = pointer_words(l->u, type, &words);
  for (int i = 0; i < count; i++)
    put(l, in_lane(l, to, lane_of(l->u, words[i].field)), words[i].offset,
        words[i].size, pointer);
  free(words);
}

static tree element_type(tree slice_type) {
  return TREE_TYPE(TREE_TYPE(TYPE_FIELDS(slice_type)));
}

/* Nothing is stored in a string, so a result that may be TEXT need only keep it
   alive, as if it pointed there. New results then do not share its region. */
static void may_return(const standard_call *c, int text) {
  put(c->l, pointee(c->object), 0, 1, text);
}

static void lower_joined(const standard_call *c, tree strings) {
  tree count = stored_word(c->stmt, strings, SLICE_LENGTH);
  if (!count || TREE_CODE(count) != INTEGER_CST || integer_onep(count))
    may_return(c,
               word_of(c->l, pointee(data_of(c->l, strings)), 0, LANE_BYTES));
}

static void lower_split(const standard_call *c, tree text) {
  tree piece = element_type(gimple_call_return_type(c->stmt));
  constrain_stride(c->l->list, c->object, size_of_type(piece));
  put_everywhere(c->l, pointee(c->object), piece, data_of(c->l, text));
}

static void lower_writer(const standard_call *c, int writer, bool is_builder) {
  lowerer *l = c->l;
  put(l, in_lane(l, pointee(writer), LANE_BYTES),
      is_builder ? BUILDER_BYTES : 0, WORD, c->object);
  if (!model_allocates(c->row))
    return;
  if (is_builder)
    put(l, in_lane(l, pointee(writer), LANE_OTHER), 0, WORD, writer);
  mark_variable(l, writer, NODE_REPLACED, reason{});
}

static void permute(lowerer *l, int array, int64_t size) {
  lower_copy(l, array, array, progression{0, size});
}

/* Elements that hold pointers are made of whole words. */
static void lower_any_slice(const standard_call *c, tree any) {
  tree type = stored_word(c->stmt, any, 0);
  go_descriptor element = {};
  if (!type || !read_element_descriptor(origin_of(type), &element))
    element.size = element.pointer_bytes = WORD;
  int slice = interface_data(c->l, operand_of(c->l, any));
  if (element.pointer_bytes)
    permute(c->l, word_of(c->l, pointee(slice), 0, LANE_ALL),
            (int64_t)element.size);
}

/* The variable whose address ANY holds, which the call writes. */
static operand written_variable(lowerer *l, tree any) {
  int address = interface_data(l, operand_of(l, any));
  mark_variable(l, address, NODE_REPLACED, reason{});
  return pointee(address);
}

static void lower_slot(const standard_call *c, tree any, reason why) {
  tree type = stored_word(c->stmt, any, 0);
  go_descriptor slot = {};
  bool known = type && read_element_descriptor(origin_of(type), &slot);
  move_bytes(c->l, written_variable(c->l, any), outside(why),
             known ? (int64_t)slot.size : UNBOUNDED);
}

static int list_value(const standard_call *c) {
  int value = new_variable(c->l);
  constrain_copy(c->l->list, value, c->object, ELEMENT_VALUE);
  return value;
}

static void lower_list(const standard_call *c, tree list) {
  lowerer *l = c->l;
  unify(l, c->object, value_of(l, list));
  for (int link = 0; link < ELEMENT_VALUE; link += WORD)
    put(l, in_lane(l, pointee(c->object), LANE_OTHER), link, WORD, c->object);
  mark_variable(l, c->object, NODE_REPLACED, reason{});
}

/* The result's methods are libgo's, so it is global if anything but
   lower_ordered's functions calls them. */
static void lower_reversed(const standard_call *c, tree interface, reason why) {
  pass(c->l, pointee(c->object), interface);
  tree lhs = gimple_call_lhs(c->stmt);
  if (!lhs)
    return;
  operand result = operand_of(c->l, lhs);
  put(c->l, in_lane(c->l, result, LANE_METHODS), 0, WORD,
      fetch(c->l, outside(why), 0, WORD));
  put(c->l, in_lane(c->l, result, LANE_OBJECT), INTERFACE_DATA, WORD,
      c->object);
}

/* The descriptor of the type whose method table TABLE is at USE, or else the
   function whose result it came from, or NULL. */
static tree maker_of_table(gimple *use, tree table) {
  enum { MAX_COPIES = 16 };
  for (int copies = 0; copies < MAX_COPIES; copies++) {
    if (TREE_CODE(table) == ADDR_EXPR)
      return table_descriptor(addressed_decl(table));
    use = TREE_CODE(table) == SSA_NAME ? SSA_NAME_DEF_STMT(table)
                                       : word_source(use, table, 0);
    if (use && is_gimple_call(use))
      return gimple_call_fndecl(use);
    if (!use || !(gimple_assign_single_p(use) || gimple_assign_cast_p(use)))
      break;
    table = gimple_assign_rhs1(use);
  }
  return NULL_TREE;
}

/* The row for a call of a method of one of libgo's hashes, or NULL. */
static const model *hash_row(const unit *u, const gcall *call) {
  tree code = gimple_call_fn(call);
  gimple *load = TREE_CODE(code) == SSA_NAME ? SSA_NAME_DEF_STMT(code) : NULL;
  tree entry = load && gimple_assign_load_p(load) ? gimple_assign_rhs1(load)
                                                  : error_mark_node;
  if (TREE_CODE(entry) != COMPONENT_REF)
    return NULL;
  tree table = TREE_OPERAND(entry, 0), name = DECL_NAME(TREE_OPERAND(entry, 1));
  const model *row =
      name && TREE_CODE(table) == MEM_REF &&
              is_named(TYPE_FIELDS(TREE_TYPE(table)), "__type_descriptor")
          ? search_models(hash_models, hash_model_count,
                          IDENTIFIER_POINTER(name))
          : NULL;
  tree maker = row ? maker_of_table(load, TREE_OPERAND(table, 0)) : NULL_TREE;
  return maker && is_of_hash_package(symbol_name(maker)) &&
                 is_standard_symbol(u->tags, symbol_name(maker))
             ? row
             : NULL;
}

static const model *function_row(const unit *u, tree decl) {
  const model *row =
      search_models(standard_models, standard_model_count, symbol_name(decl));
  return row && DECL_EXTERNAL(decl) && is_standard_symbol(u->tags, row->name)
             ? row
             : NULL;
}

static const model *row_of(const unit *u, const gcall *call) {
  if (!u->tags || gimple_call_internal_p(call) || gimple_call_chain(call))
    return NULL;
  tree decl = gimple_call_fndecl(call);
  const model *row = decl ? function_row(u, decl) : hash_row(u, call);
  return row && strlen(row->arguments) == gimple_call_num_args(call) ? row
                                                                     : NULL;
}

static tree table_in(gcall *call, tree interface) {
  tree table = stored_word(call, interface, 0);
  return table ? addressed_decl(table) : NULL_TREE;
}

/* Whether TABLE holds the methods of the standard library's type NAME. */
static bool is_table_of(const unit *u, tree table, const char *name) {
  tree type = table_descriptor(table);
  return type && strcmp(symbol_name(type), name) == 0 &&
         is_standard_symbol(u->tags, name);
}

/* These two return false if the methods are not known. */

static bool lower_known_writer(const standard_call *c, tree interface) {
  tree table = table_in(c->stmt, interface);
  bool is_builder = is_table_of(c->l->u, table, "strings.Builder..p");
  if (!is_builder && !is_table_of(c->l->u, table, "bytes.Buffer..p"))
    return false;
  lower_writer(c, interface_data(c->l, operand_of(c->l, interface)),
               is_builder);
  return true;
}

static bool lower_ordered(const standard_call *c, tree interface) {
  lowerer *l = c->l;
  gcall *maker = safe_dyn_cast<gcall *>(word_source(c->stmt, interface, 0));
  const model *made = maker ? row_of(l->u, maker) : NULL;
  bool reversed = made && made->arguments[0] == STANDARD_REVERSED;
  tree table = reversed ? table_in(maker, gimple_call_arg(maker, 0))
                        : table_in(c->stmt, interface);
  int data = interface_data(l, operand_of(l, interface));
  if (reversed)
    data = interface_data(l, pointee(data));
  if (is_table_of(l->u, table, "sort.StringSlice..d")) {
    permute(l, word_of(l, pointee(data), 0, LANE_OTHER), 2 * WORD);
    return true;
  }
  return is_table_of(l->u, table, "sort.IntSlice..d") ||
         is_table_of(l->u, table, "sort.Float64Slice..d") ||
         lower_ordering(l, c->stmt, c->row, table, data);
}

/* Only a first argument can make the row not apply. */
static bool lower_argument(const standard_call *c, unsigned index, reason why) {
  lowerer *l = c->l;
  tree argument = gimple_call_arg(c->stmt, index);
  switch ((standard_role)c->row->arguments[index]) {
  case STANDARD_READ:
    break;
  case STANDARD_KEPT:
    pass(l, outside(why), argument);
    break;
  case STANDARD_OPENED:
    mark_variable(l, value_of(l, argument), NODE_FOREIGN, why);
    break;
  case STANDARD_OBJECT:
    unify(l, c->object, data_of(l, argument));
    break;
  case STANDARD_UNCHANGED:
    may_return(c, data_of(l, argument));
    break;
  case STANDARD_JOINED:
    lower_joined(c, argument);
    break;
  case STANDARD_SPLIT:
    lower_split(c, argument);
    break;
  case STANDARD_WRAPPED:
    pass(l, pointee(c->object), argument);
    break;
  case STANDARD_COPIED: {
    tree text = stored_word(c->stmt, argument, 0);
    return !text || TREE_CODE(text) != ADDR_EXPR ||
           TREE_CODE(get_base_address(TREE_OPERAND(text, 0))) != STRING_CST;
  }
  case STANDARD_BUILDER:
  case STANDARD_BUFFER:
    lower_writer(c, value_of(l, argument),
                 c->row->arguments[index] == STANDARD_BUILDER);
    break;
  case STANDARD_WRITER:
    return lower_known_writer(c, argument);
  case STANDARD_OPERANDS:
    format_operands(l, c->stmt, argument, data_of(l, argument));
    break;
  case STANDARD_CLOSURE:
    lower_closure(l, c->stmt, argument, why);
    break;
  case STANDARD_SORTED:
    permute(l, data_of(l, argument),
            size_of_type(element_type(TREE_TYPE(argument))));
    break;
  case STANDARD_ANY_SLICE:
    lower_any_slice(c, argument);
    break;
  case STANDARD_ORDERED:
  case STANDARD_PUSHED_TO:
  case STANDARD_POPPED:
    return lower_ordered(c, argument);
  case STANDARD_REVERSED:
    lower_reversed(c, argument, why);
    break;
  case STANDARD_UNLISTED:
    receive(l, c->stmt, pointee(list_value(c)));
    gcc_fallthrough();
  case STANDARD_LIST:
    lower_list(c, argument);
    break;
  case STANDARD_LISTED:
    pass(l, pointee(list_value(c)), argument);
    break;
  case STANDARD_FILLED:
    put(l, written_variable(l, argument), 0, WORD, c->object);
    break;
  case STANDARD_SLOT:
    lower_slot(c, argument, why);
    break;
  }
  return true;
}

bool lower_standard(lowerer *l, gcall *call) {
  const model *row = row_of(l->u, call);
  if (!row)
    return false;
  standard_call c = {l, call, row, new_variable(l)};
  tree decl = gimple_call_fndecl(call);
  reason why = reason_here(l, CAUSE_TAGS, decl ? decl_label(decl) : row->name);
  for (unsigned i = 0; row->arguments[i]; i++)
    if (!lower_argument(&c, i, why))
      return false;
  if (model_allocates(row))
    mark_variable(l, c.object, NODE_ALLOCATED, reason{});
  if (row->flags & MODEL_STRAY)
    mark_variable(l, c.object, NODE_STRAY, reason{});
  if (model_allocates(row) || row->flags & MODEL_ALWAYS)
    add_site(l, call, row, 0, 0, c.object);
  tree lhs = gimple_call_lhs(call);
  if (row->result == RESULT_FOREIGN)
    receive(l, call, outside(why));
  else if (lhs && (row->result == RESULT_NEW || row->result == RESULT_OBJECT))
    put_everywhere(l, operand_of(l, lhs), TREE_TYPE(lhs), c.object);
  return true;
}
