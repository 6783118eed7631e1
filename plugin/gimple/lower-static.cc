/* What is not in any frame, as an operand: constants, code, tables of code and
   global variables.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "dispatch.h"

enum { MAX_CONSTANT_TREES = 256, WORD = 8 };

struct constant_search {
  int fuel;
  bool code_matters;
};

static bool is_inert(tree decl, constant_search *search);

static tree find_active_address(tree *at, int *, void *data) {
  constant_search *search = (constant_search *)data;
  bool harmless = --search->fuel > 0 && (!DECL_P(*at) || is_inert(*at, search));
  return harmless ? NULL_TREE : *at;
}

/* NULL if DECL may change, or is not known here. */
static tree constant_value(tree decl) {
  tree initial = VAR_P(decl) && is_global_var(decl) && TREE_READONLY(decl)
                     ? ctor_for_folding(decl)
                     : error_mark_node;
  return initial == error_mark_node ? NULL_TREE
         : initial                  ? initial
                                    : integer_zero_node;
}

/* Whether nothing can be stored in DECL, or through a pointer read from it. */
static bool is_inert(tree decl, constant_search *search) {
  if (TREE_CODE(decl) == FUNCTION_DECL)
    return !search->code_matters;
  if (TREE_CODE(decl) == LABEL_DECL)
    return true;
  tree initial = constant_value(decl);
  return initial && !walk_tree(&initial, find_active_address, search, NULL);
}

/* The function that VALUE is the address of, or NULL. */
static tree function_in(tree value) {
  STRIP_NOPS(value);
  return TREE_CODE(value) == ADDR_EXPR &&
                 TREE_CODE(TREE_OPERAND(value, 0)) == FUNCTION_DECL
             ? TREE_OPERAND(value, 0)
             : NULL_TREE;
}

/* Whether DECL is a method table or a function's descriptor, all of whose
   functions have summaries. */
static bool is_table(const unit *u, tree decl) {
  tree initial = constant_value(decl), field = NULL_TREE, value = NULL_TREE;
  if (!initial || DECL_ONE_ONLY(decl) || TREE_CODE(initial) != CONSTRUCTOR ||
      TREE_CODE(TREE_TYPE(initial)) != RECORD_TYPE)
    return false;
  unsigned i = 0;
  bool has_code = false;
  FOR_EACH_CONSTRUCTOR_ELT(CONSTRUCTOR_ELTS(initial), i, field, value) {
    tree function = function_in(value);
    if (function ? function_number(u, function) < 0 : !is_named(field, "_type"))
      return false;
    has_code |= function != NULL_TREE;
  }
  return has_code;
}

static int code_variable(lowerer *l, tree function, int64_t slot) {
  int code = new_variable(l);
  constrain_home(l->list, code);
  if (l->survey)
    survey_address(l, code, function_number(l->u, function), slot);
  return code;
}

/* Only the search for targets needs to know what a table holds. */
static int table_variable(lowerer *l, tree decl) {
  int table = new_variable(l);
  constrain_home(l->list, table);
  mark_variable(l, table, NODE_TABLE, reason{});
  if (!l->survey)
    return table;
  unsigned i = 0;
  tree field = NULL_TREE, value = NULL_TREE;
  FOR_EACH_CONSTRUCTOR_ELT(CONSTRUCTOR_ELTS(constant_value(decl)), i, field,
                           value) {
    int64_t slot = int_byte_position(field);
    tree function = function_in(value);
    int held = function ? code_variable(l, function, slot) : new_variable(l);
    if (!function)
      mark_variable(l, held, NODE_FOREIGN, reason_here(l, CAUSE_TABLE, NULL));
    put(l, pointee(table), slot, WORD, held);
  }
  return table;
}

operand static_operand(lowerer *l, tree decl, bool address) {
  const unit *u = l->u;
  constant_search search = {MAX_CONSTANT_TREES, u->home != 0};
  if (is_inert(decl, &search))
    return pointee(NO_VARIABLE);
  if (TREE_CODE(decl) == FUNCTION_DECL)
    return function_number(u, decl) < 0
               ? outside(reason_here(l, CAUSE_UNKNOWN_CALL, decl_label(decl)))
               : pointee(code_variable(l, decl, 0));
  if (u->home && is_table(u, decl))
    return pointee(table_variable(l, decl));
  /* All of Go's empty objects are at zerobase. */
  if (u->home && address && VAR_P(decl) &&
      (is_plain_data(u, TREE_TYPE(decl)) || is_named(decl, "runtime.zerobase")))
    return pointee(NO_VARIABLE);
  return outside(reason_here(l, CAUSE_GLOBAL_VARIABLE, decl_label(decl)));
}
