/* Calls to constraints: by the callee's summary, by a model, or else by making
   everything that is passed global.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"

const char *symbol_name(tree decl) {
  const char *name = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(decl));
  return name + (name[0] == '*');
}

void pass(lowerer *l, operand to, tree argument) {
  if (argument)
    move_typed(l, to, operand_of(l, argument), TREE_TYPE(argument));
}

void receive(lowerer *l, gcall *call, operand from) {
  if (tree lhs = gimple_call_lhs(call))
    move_typed(l, operand_of(l, lhs), from, TREE_TYPE(lhs));
}

void add_site(lowerer *l, gcall *call, const model *library, int callee,
              int constraint, int variable) {
  site s = {call, library, callee, constraint, variable, false, {}};
  ARRAY_PUSH(l->out->sites, l->out->site_count, s);
}

static void lower_unknown(lowerer *l, gcall *call, reason why) {
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    pass(l, outside(why), gimple_call_arg(call, i));
  pass(l, outside(why), gimple_call_chain(call));
  if (!gimple_call_internal_p(call))
    pass(l, outside(why), gimple_call_fn(call)); /* code in an object */
  receive(l, call, outside(why));
}

static bool same_convention(tree formal, tree actual) {
  return (POINTER_TYPE_P(formal) && POINTER_TYPE_P(actual)) ||
         (INTEGRAL_TYPE_P(formal) && INTEGRAL_TYPE_P(actual) &&
          TYPE_PRECISION(formal) <= TYPE_PRECISION(actual)) ||
         useless_type_conversion_p(formal, actual) ||
         (AGGREGATE_TYPE_P(formal) && TREE_CODE(formal) == TREE_CODE(actual) &&
          TYPE_MODE(formal) == TYPE_MODE(actual) &&
          size_of_type(formal) == size_of_type(actual));
}

/* A call through a cast or an old-style declaration may put its arguments
   where the callee does not look for them. */
static bool call_matches(const gcall *call, tree callee) {
  unsigned i = 0;
  for (tree parameter = DECL_ARGUMENTS(callee); parameter;
       parameter = DECL_CHAIN(parameter), i++)
    if (i == gimple_call_num_args(call) ||
        !same_convention(TREE_TYPE(parameter),
                         TREE_TYPE(gimple_call_arg(call, i))))
      return false;
  tree wanted = TREE_TYPE(gimple_call_fntype(call));
  return (i == gimple_call_num_args(call) || stdarg_p(TREE_TYPE(callee))) &&
         !gimple_call_va_arg_pack_p(call) &&
         useless_type_conversion_p(wanted, TREE_TYPE(TREE_TYPE(callee)));
}

/* The callee's number, or -1 if this unit's body may not be what runs. */
static int callee_of(const unit *u, const gcall *call) {
  cgraph_node *node = cgraph_node::get(gimple_call_fndecl(call));
  availability available = AVAIL_NOT_AVAILABLE;
  if (node)
    node =
        node->ultimate_alias_target(&available, cgraph_node::get(cfun->decl));
  if (!node || available < AVAIL_AVAILABLE || node->get_uid() >= u->uid_limit ||
      !u->numbers[node->get_uid()] || !call_matches(call, node->decl))
    return -1;
  return u->numbers[node->get_uid()] - 1;
}

static void lower_known(lowerer *l, gcall *call, int callee) {
  tree decl = l->u->functions[callee].node->decl;
  unsigned named = list_length(DECL_ARGUMENTS(decl));
  int boxes = constraints_variables(l->list, BOX_FIRST_ARGUMENT + (int)named);
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    pass(l,
         i < named ? box_operand(boxes + BOX_FIRST_ARGUMENT + (int)i)
                   : outside(reason_here(l, CAUSE_VARIADIC, decl_label(decl))),
         gimple_call_arg(call, i));
  pass(l, box_operand(boxes + BOX_CHAIN), gimple_call_chain(call));
  receive(l, call, box_operand(boxes + BOX_RESULT));
  add_site(l, call, NULL, callee, constrain_call(l->list, callee, boxes),
           boxes);
}

/* These reach the function's arguments and result without naming them. */
static void lower_untyped_forwarding(lowerer *l, const gcall *call) {
  if (!gimple_call_builtin_p(call, BUILT_IN_APPLY_ARGS) &&
      !gimple_call_builtin_p(call, BUILT_IN_RETURN))
    return;
  l->out->pinned = true;
  for (int box = 0; box < l->list->box_count; box++)
    move_bytes(l, outside(reason_here(l, CAUSE_UNKNOWN_STATEMENT, NULL)),
               box_operand(box), UNBOUNDED);
}

void lower_call(lowerer *l, gcall *call) {
  tree decl = gimple_call_fndecl(call);
  lower_untyped_forwarding(l, call);
  if (!decl) {
    lower_unknown(l, call,
                  reason_here(l,
                              gimple_call_internal_p(call)
                                  ? CAUSE_UNKNOWN_STATEMENT
                                  : CAUSE_INDIRECT_CALL,
                              NULL));
  } else if (const model *m = model_of_call(call)) {
    lower_modelled(l, call, m);
  } else if (int callee = callee_of(l->u, call) + 1) {
    lower_known(l, call, callee - 1);
  } else {
    lower_unknown(l, call,
                  reason_here(l, CAUSE_UNKNOWN_CALL, decl_label(decl)));
  }
}
