/* What is not in any frame, as an operand: constants, code, tables of code and
   global variables.
   SPDX-License-Identifier: GPL-3.0-or-later

   Only the search for targets needs to know which code a table holds. For that,
   a type descriptor points at all of its type's methods, and so does every
   entry of a table that libgo makes from it. */
#include "constant.h"
#include "dispatch.h"

enum { WORD = 8 };

static int own_variable(lowerer *l) {
  int variable = new_variable(l);
  constrain_home(l->list, variable, l->u->home);
  return variable;
}

static int code_variable(lowerer *l, int function, int64_t slot) {
  int code = own_variable(l);
  if (l->survey)
    survey_address(l, code, function, slot);
  return code;
}

static int holder_variable(lowerer *l, const vec<method> &methods) {
  int holder = own_variable(l);
  for (unsigned i = 0; l->survey && i < methods.length(); i++)
    put(l, pointee(holder), methods[i].offset, WORD,
        code_variable(l, methods[i].function, methods[i].slot));
  return holder;
}

static reason unknown_methods(const lowerer *l) {
  return reason_here(l, CAUSE_TABLE, NULL);
}

static int table_variable(lowerer *l, const vec<method> &entries,
                          tree descriptor) {
  int table = holder_variable(l, entries);
  mark_variable(l, table, NODE_TABLE, reason{});
  auto_vec<method> methods;
  if (descriptor && !read_methods(l->u, descriptor, &methods))
    move_bytes(l, pointee(table), outside(unknown_methods(l)), WORD);
  else if (descriptor && l->survey)
    put(l, pointee(table), 0, WORD, holder_variable(l, methods));
  return table;
}

/* Tables for different interfaces have different guards, to stay apart. */
int converted_table(lowerer *l, tree interface, int descriptor) {
  enum { GUARD_SLOTS = 1 << 16 };
  int table = own_variable(l);
  if (!l->u->home || descriptor == NO_VARIABLE) {
    mark_variable(l, table, NODE_FOREIGN, unknown_methods(l));
    return table;
  }
  const char *name = interface ? symbol_name(interface) : "";
  mark_variable(l, table, NODE_TABLE, reason{});
  constrain_home(l->list, descriptor, l->u->home);
  constrain_guard(l->list, table, descriptor,
                  (int)(checksum(name, strlen(name)) % GUARD_SLOTS));
  put(l, pointee(table), 0, WORD, descriptor);
  if (l->survey)
    put(l, pointee(table), WORD, UNBOUNDED,
        fetch(l, pointee(descriptor), 0, WORD));
  return table;
}

static operand go_operand(lowerer *l, tree decl, bool address, reason why) {
  auto_vec<method> entries, methods;
  tree descriptor = NULL_TREE;
  if (read_table(l->u, decl, &entries, &descriptor))
    return pointee(table_variable(l, entries, descriptor));
  if (read_methods(l->u, decl, &methods))
    return pointee(is_plain_type(decl) ? (int)NO_VARIABLE
                                       : holder_variable(l, methods));
  /* All of Go's empty objects are at zerobase. */
  if (address && (is_plain_data(l->u, TREE_TYPE(decl)) ||
                  is_named(decl, "runtime.zerobase")))
    return pointee(NO_VARIABLE);
  return outside(why);
}

static int code_target(const lowerer *l, tree decl) {
  for (unsigned i = 0; i < l->survey->hooks.length(); i++)
    if (l->survey->hooks[i] == decl)
      return first_hook(l->u) + (int)i;
  int function = function_number(l->u, decl);
  return function >= 0 && l->u->functions[function].kind == FUNCTION_OWN
             ? function
             : -1;
}

/* Variables of libc's that lead to no code that a program calls. */
static bool is_libc_data(tree decl) {
  static const char *const names[] = {"optarg", "optind", "opterr", "optopt",
                                      "stderr", "stdin",  "stdout"};
  for (const char *name : names)
    if (DECL_EXTERNAL(decl) && strcmp(symbol_name(decl), name) == 0)
      return true;
  return false;
}

/* In the graph of a whole C unit. */
static operand program_operand(lowerer *l, tree decl) {
  int variable = new_variable(l);
  varpool_node *node = VAR_P(decl) ? varpool_node::get(decl) : NULL;
  int *number =
      node ? l->survey->statics->get(node->ultimate_alias_target()->decl)
           : NULL;
  int target = TREE_CODE(decl) == FUNCTION_DECL ? code_target(l, decl) : -1;
  if (number)
    constrain_static(l->list, variable, *number);
  else if (target >= 0)
    survey_address(l, variable, target, 0);
  else
    return outside(reason_here(l,
                               VAR_P(decl) && is_libc_data(decl)
                                   ? CAUSE_LIBRARY
                                   : CAUSE_GLOBAL_VARIABLE,
                               decl_label(decl)));
  return pointee(variable);
}

struct initial_word {
  lowerer *l;
  operand at;
  int64_t size;
  bool exact;
};

static tree put_address(tree *part, int *descend, void *data) {
  const initial_word *word = (const initial_word *)data;
  if (TREE_CODE(*part) != ADDR_EXPR)
    return NULL_TREE;
  *descend = 0;
  int value = value_of(word->l, *part);
  if (value != NO_VARIABLE && !word->exact)
    constrain_stride(word->l->list, value, 1);
  put(word->l, word->at, 0, word->size, value);
  return NULL_TREE;
}

/* All the elements of an array are at once given each one's value. */
static void lower_initial(lowerer *l, operand at, tree value, bool outermost) {
  tree type = TREE_TYPE(value);
  int64_t size = size_of_type(type);
  if (TREE_CODE(value) != CONSTRUCTOR) {
    STRIP_NOPS(value);
    initial_word word = {l, at, size, TREE_CODE(value) == ADDR_EXPR};
    if (TREE_CODE(value) == INTEGER_CST && POINTER_TYPE_P(type))
      put(l, at, 0, size, value_of(l, value));
    walk_tree(&value, put_address, &word, NULL);
    return;
  }
  bool is_array = !RECORD_OR_UNION_TYPE_P(type);
  if (is_array && outermost && at.kind == OPERAND_MEMORY)
    constrain_stride(l->list, at.variable,
                     MAX(size_of_type(TREE_TYPE(type)), 1));
  else if (is_array && !at.blur)
    at.blur = size ? size : UNBOUNDED;
  for (const constructor_elt &element : CONSTRUCTOR_ELTS(value)) {
    operand part = at;
    if (!is_array && !at.blur && element.index)
      part.offset += int_byte_position(element.index);
    else if (!is_array && !at.blur)
      part.blur = UNBOUNDED;
    lower_initial(l, part, element.value, is_array && outermost);
  }
}

lowering lower_initialisers(const unit *u, code_survey *survey) {
  lowering out = {};
  out.list = constraints_new(0);
  lowerer l = {u, &out, &out.list, NULL, survey, UNKNOWN_LOCATION, 0};
  varpool_node *node = NULL;
  FOR_EACH_DEFINED_VARIABLE(node) {
    tree initial = node->alias || !may_hold_address(TREE_TYPE(node->decl))
                       ? NULL_TREE
                       : node->get_constructor();
    if (initial && initial != error_mark_node)
      lower_initial(&l, program_operand(&l, node->decl), initial, true);
  }
  return out;
}

operand static_operand(lowerer *l, tree decl, bool address) {
  if (is_inert(decl, l->u->home || l->survey))
    return pointee(NO_VARIABLE);
  if (l->survey && !l->u->is_go)
    return program_operand(l, decl);
  if (TREE_CODE(decl) == FUNCTION_DECL) {
    int function = function_number(l->u, decl);
    return function < 0
               ? outside(reason_here(l, CAUSE_UNKNOWN_CALL, decl_label(decl)))
               : pointee(code_variable(l, function, 0));
  }
  reason why = reason_here(l, CAUSE_GLOBAL_VARIABLE, decl_label(decl));
  return l->u->home && VAR_P(decl) ? go_operand(l, decl, address, why)
                                   : outside(why);
}
