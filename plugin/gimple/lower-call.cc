/* Calls to constraints: by the callee's summary, by a model, or else by making
   everything that is passed global.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"

#include "dispatch.h"

const char *symbol_name(tree decl) {
  const char *name = IDENTIFIER_POINTER(DECL_ASSEMBLER_NAME(decl));
  return name + (name[0] == '*');
}

tree origin_of(tree value) {
  gimple *def = NULL;
  while (TREE_CODE(value) == SSA_NAME &&
         is_gimple_assign(def = SSA_NAME_DEF_STMT(value)) &&
         (gimple_assign_cast_p(def) || gimple_assign_single_p(def)))
    value = gimple_assign_rhs1(def);
  return value;
}

tree addressed_decl(tree value) {
  value = origin_of(value);
  return TREE_CODE(value) == ADDR_EXPR && DECL_P(TREE_OPERAND(value, 0))
             ? TREE_OPERAND(value, 0)
             : NULL_TREE;
}

void pass(lowerer *l, operand to, tree argument) {
  if (argument)
    move_typed(l, to, operand_of(l, argument), TREE_TYPE(argument));
}

void receive(lowerer *l, gcall *call, operand from) {
  if (tree lhs = gimple_call_lhs(call))
    move_typed(l, operand_of(l, lhs), from, TREE_TYPE(lhs));
}

site *add_site(lowerer *l, gcall *call, const model *library, int callee,
               int constraint, int variable) {
  site s = {};
  s.stmt = call;
  s.library = library;
  s.callee = callee;
  s.constraint = constraint;
  s.variable = variable;
  ARRAY_PUSH(l->out->sites, l->out->site_count, s);
  return &l->out->sites[l->out->site_count - 1];
}

/* To the graph of a whole C unit, a number too short for an address tells
   nothing of outside code. */
static operand outside_for(const lowerer *l, tree value, reason why) {
  tree type = value ? TREE_TYPE(value) : void_type_node;
  if (l->survey &&
      (SCALAR_FLOAT_TYPE_P(type) ||
       (INTEGRAL_TYPE_P(type) && TYPE_PRECISION(type) < POINTER_SIZE)))
    why.cause = CAUSE_ARITHMETIC;
  return outside(why);
}

static void lower_unknown(lowerer *l, gcall *call, reason why) {
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    pass(l, outside_for(l, gimple_call_arg(call, i), why),
         gimple_call_arg(call, i));
  pass(l, outside(why), gimple_call_chain(call));
  if (!gimple_call_internal_p(call))
    pass(l, outside(why), gimple_call_fn(call)); /* code in an object */
  receive(l, call, outside_for(l, gimple_call_lhs(call), why));
}

static void lower_internal(lowerer *l, gcall *call) {
  internal_fn which = gimple_call_internal_fn(call);
  if (which == IFN_ATOMIC_COMPARE_EXCHANGE) {
    /* As the built-in, but the expected value is passed and returned. */
    static const model row = {"__atomic_compare_exchange", "a.w...",
                              RESULT_NONE, 0, NULL};
    lower_modelled(l, call, &row);
    return;
  }
  lower_unknown(l, call,
                reason_here(l,
                            which == IFN_VA_ARG ? CAUSE_VARIADIC
                            : gimple_call_flags(call) & ECF_CONST
                                ? CAUSE_ARITHMETIC
                                : CAUSE_UNKNOWN_STATEMENT,
                            NULL));
}

bool same_convention(tree formal, tree actual) {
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
bool call_matches(const gcall *call, tree callee) {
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

/* An imported function's declaration is trusted, and the linker checks its
   summary. */
static bool call_fits(const unit *u, const gcall *call, int callee) {
  const function_info *info = &u->functions[callee];
  return info->record
             ? info->record->summary.box_count ==
                       BOX_FIRST_ARGUMENT + (int)gimple_call_num_args(call) &&
                   (u->is_go || types_compatible_p(gimple_call_fntype(call),
                                                   TREE_TYPE(info->node->decl)))
             : call_matches(call, info->node->decl);
}

int boxes_of(const unit *u, int function) {
  const function_info *info = &u->functions[function];
  return info->record ? info->record->summary.box_count
                      : box_count_of(info->node->decl);
}

/* Returns the first of COUNT new boxes, which CALL's values go through. FORMAT
   is as in function_info. */
static int fill_boxes(lowerer *l, gcall *call, int count, int format) {
  int boxes = constraints_variables(l->list, count);
  int passed =
      format ? count - BOX_FIRST_ARGUMENT : (int)gimple_call_num_args(call);
  if (format)
    lower_format(l, call, find_model("printf"), format - 1, passed);
  for (int i = 0; i < passed; i++)
    pass(l,
         BOX_FIRST_ARGUMENT + i < count
             ? box_operand(boxes + BOX_FIRST_ARGUMENT + i)
             : outside(reason_here(l, CAUSE_VARIADIC,
                                   decl_label(gimple_call_fndecl(call)))),
         gimple_call_arg(call, i));
  pass(l, box_operand(boxes + BOX_CHAIN), gimple_call_chain(call));
  receive(l, call, box_operand(boxes + BOX_RESULT));
  return boxes;
}

int add_call(lowerer *l, int callee, int boxes) {
  int index = constrain_call(l->list, callee, boxes);
  l->list->items[index].reason = reason_here(l, CAUSE_THREAD, NULL);
  return index;
}

static void lower_known(lowerer *l, gcall *call, int callee) {
  int boxes = fill_boxes(l, call, boxes_of(l->u, callee),
                         l->u->functions[callee].format);
  add_site(l, call, NULL, callee, add_call(l, callee, boxes), boxes);
}

/* DISPATCHER is -1 while the targets are being sought. */
static void lower_indirect(lowerer *l, gcall *call, int dispatcher) {
  int code = BOX_FIRST_ARGUMENT + (int)gimple_call_num_args(call);
  int boxes = fill_boxes(l, call, code + 1, 0);
  pass(l, box_operand(boxes + code), gimple_call_fn(call));
  if (!l->survey) {
    add_site(l, call, NULL, dispatcher, add_call(l, dispatcher, boxes), boxes);
    return;
  }
  survey_call(l, call, gimple_call_fn(call), boxes, code - BOX_FIRST_ARGUMENT);
  for (tree hook : l->survey->hooks)
    if (hook_fits(call, model_of_function(hook)))
      lower_modelled(l, call, model_of_function(hook));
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

static void lower_direct(lowerer *l, gcall *call, tree decl) {
  const model *m = model_of_call(call);
  if (m && applies_to(l->u, m)) {
    if (!lower_callback(l, call, m))
      lower_modelled(l, call, m);
    return;
  }
  int callee = function_number(l->u, decl);
  if (callee >= 0 && call_fits(l->u, call, callee))
    lower_known(l, call, callee);
  else if (!lower_standard(l, call) && !lower_tagged(l, call))
    lower_unknown(l, call,
                  reason_here(l, CAUSE_UNKNOWN_CALL, decl_label(decl)));
}

/* C may call an address that is only a number, or constant bytes. */
static bool may_be_code(const lowerer *l, const gcall *call) {
  return l->u->is_go || TREE_CODE(gimple_call_fn(call)) == SSA_NAME;
}

void lower_call(lowerer *l, gcall *call) {
  tree decl = gimple_call_fndecl(call);
  int dispatcher = dispatcher_of(l->u, call);
  lower_untyped_forwarding(l, call);
  if (!decl && dispatcher < 0 && lower_standard(l, call))
    return;
  if (gimple_call_internal_p(call))
    lower_internal(l, call);
  else if (dispatcher >= 0 || (l->survey && !decl && may_be_code(l, call)))
    lower_indirect(l, call, dispatcher);
  else if (decl)
    lower_direct(l, call, decl);
  else
    lower_unknown(l, call, reason_here(l, CAUSE_INDIRECT_CALL, NULL));
}
