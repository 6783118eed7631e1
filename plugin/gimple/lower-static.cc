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

operand static_operand(lowerer *l, tree decl, bool address) {
  if (is_inert(decl, l->u->home))
    return pointee(NO_VARIABLE);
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
