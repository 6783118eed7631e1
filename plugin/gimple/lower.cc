/* GIMPLE statements, other than calls, to constraints. Changes no GIMPLE.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "density.h"
#include "operand.h"
#include "progression.h"

static void move(lowerer *l, tree to, tree from, tree type) {
  operand source = operand_of(l, from);
  move_typed(l, operand_of(l, to), source, type);
}

/* As in GCC's own analysis, the sum stays in the object that the pointer is in.
   Only an offset from no object at all may itself be the pointer. */
static void lower_pointer_plus(lowerer *l, int result, tree base, tree offset) {
  bool rebased = TREE_CODE(base) == INTEGER_CST;
  int pointer = value_of(l, base);
  progression moves = progression_of(offset);
  if (pointer != NO_VARIABLE)
    constrain_copy(l->list, result, pointer, moves.constant);
  if (rebased && value_of(l, offset) != NO_VARIABLE)
    constrain_copy(l->list, result, value_of(l, offset), 0);
  if (moves.step)
    constrain_stride(l->list, result, moves.step);
}

/* What an operation does to the pointers that its operands may carry. */
enum effect {
  EFFECT_NONE,     /* the result says too little to rebuild them */
  EFFECT_SELECTS,  /* the result is one of them, unchanged */
  EFFECT_MOVES,    /* it may point anywhere in their objects */
  EFFECT_SCRAMBLES /* it may encode them, as digits do, beyond following */
};

static effect effect_of(tree_code code) {
  if (TREE_CODE_CLASS(code) == tcc_comparison)
    return EFFECT_NONE;
  switch (code) {
  CASE_CONVERT:
  case VIEW_CONVERT_EXPR:
  case SSA_NAME:
  case PAREN_EXPR:
  case MIN_EXPR:
  case MAX_EXPR:
  case COND_EXPR:
    return EFFECT_SELECTS;
  case PLUS_EXPR:
  case MINUS_EXPR:
  case NEGATE_EXPR:
  case BIT_AND_EXPR:
  case BIT_IOR_EXPR:
  case BIT_XOR_EXPR:
  case BIT_NOT_EXPR:
    return EFFECT_MOVES;
  default:
    return EFFECT_SCRAMBLES;
  }
}

static bool is_truth_value(tree value) {
  return INTEGRAL_TYPE_P(TREE_TYPE(value)) &&
         TYPE_PRECISION(TREE_TYPE(value)) == 1;
}

/* RESULT, which may be NO_VARIABLE, is computed from INPUT. */
static void feed(lowerer *l, int result, tree input, effect what) {
  if (is_truth_value(input) || COMPARISON_CLASS_P(input))
    return;
  reason why = reason_here(l, CAUSE_ARITHMETIC, NULL);
  int value = value_of(l, input);
  if (result == NO_VARIABLE || what == EFFECT_SCRAMBLES) {
    mark_variable(l, value, NODE_GLOBAL, why);
  } else if (value != NO_VARIABLE) {
    constrain_copy(l->list, result, value, 0);
  } else if (TREE_CODE(input) == SSA_NAME) {
    mark_variable(l, result, NODE_FOREIGN, why); /* of an untracked type */
  }
}

static bool is_cast_pointer(tree value) {
  gimple *def = TREE_CODE(value) == SSA_NAME ? SSA_NAME_DEF_STMT(value) : NULL;
  return def && gimple_assign_cast_p(def) &&
         POINTER_TYPE_P(TREE_TYPE(gimple_assign_rhs1(def)));
}

/* A pointer's low bits tell its alignment, and not which object it is in. */
static bool tests_alignment(const gassign *stmt) {
  enum { MOST_ALIGNMENT = 4096 };
  tree_code code = gimple_assign_rhs_code(stmt);
  tree bound = gimple_assign_rhs2(stmt);
  return (code == BIT_AND_EXPR ||
          (code == TRUNC_MOD_EXPR && integer_pow2p(bound))) &&
         tree_fits_uhwi_p(bound) && tree_to_uhwi(bound) <= MOST_ALIGNMENT &&
         is_cast_pointer(gimple_assign_rhs1(stmt));
}

/* The commonest ways to hide a pointer from a collector. */
static bool hides_pointers(const gassign *stmt) {
  tree_code code = gimple_assign_rhs_code(stmt);
  tree second = gimple_assign_rhs2(stmt);
  return (code == BIT_NOT_EXPR || code == NEGATE_EXPR ||
          code == BIT_XOR_EXPR) &&
         is_cast_pointer(gimple_assign_rhs1(stmt)) &&
         (!second || CONSTANT_CLASS_P(second) || is_cast_pointer(second));
}

/* Only punning puts an address's bits in a floating-point number, and they do
   not survive arithmetic there. One that is converted is global already. */
static bool computes_with_reals(const gassign *stmt) {
  tree_code code = gimple_assign_rhs_code(stmt);
  return SCALAR_FLOAT_TYPE_P(TREE_TYPE(gimple_assign_rhs1(stmt))) &&
         (code == PLUS_EXPR || code == MINUS_EXPR || code == MULT_EXPR ||
          code == RDIV_EXPR || code == FIX_TRUNC_EXPR);
}

static void lower_operation(lowerer *l, gassign *stmt) {
  tree lhs = gimple_assign_lhs(stmt), first = gimple_assign_rhs1(stmt);
  tree_code code = gimple_assign_rhs_code(stmt);
  effect what = effect_of(code);
  if (what == EFFECT_NONE || is_truth_value(lhs) || tests_alignment(stmt))
    return;
  if (code == POINTER_DIFF_EXPR) {
    /* They are in one object, so adding the difference back finds it. */
    int a = value_of(l, first), b = value_of(l, gimple_assign_rhs2(stmt));
    if (a != NO_VARIABLE && b != NO_VARIABLE)
      constrain_copy(l->list, a, b, 0);
    else if (TREE_CODE(gimple_assign_rhs2(stmt)) == INTEGER_CST)
      feed(l, value_of(l, lhs), first, EFFECT_SELECTS);
    return;
  }
  int result = value_of(l, lhs);
  if (computes_with_reals(stmt) || code == FLOAT_EXPR) {
    reason why = reason_here(l, CAUSE_ARITHMETIC, NULL);
    if (code == FLOAT_EXPR)
      feed(l, NO_VARIABLE, first, what);
    else if (code == FIX_TRUNC_EXPR)
      mark_variable(l, result, NODE_FOREIGN, why);
    return;
  }
  if (code == POINTER_PLUS_EXPR) {
    lower_pointer_plus(l, result, first, gimple_assign_rhs2(stmt));
    return;
  }
  if (l->survey && l->u->options.gc && hides_pointers(stmt))
    mark_variable(l, result, NODE_GLOBAL, reason_here(l, CAUSE_HELD, NULL));
  if (code == CONSTRUCTOR) {
    unsigned i = 0;
    tree element = NULL_TREE;
    FOR_EACH_CONSTRUCTOR_VALUE (CONSTRUCTOR_ELTS(first), i, element) {
      feed(l, result, element, what);
    }
  } else if (code == VIEW_CONVERT_EXPR) {
    feed(l, result, TREE_OPERAND(first, 0), what);
  } else {
    for (unsigned i = 1; i < gimple_num_ops(stmt); i++)
      /* A constant may be a fixed address, but not if it is a mask. */
      if (code != BIT_AND_EXPR || !CONSTANT_CLASS_P(gimple_op(stmt, i)))
        feed(l, result, gimple_op(stmt, i), what);
  }
  if (what == EFFECT_SCRAMBLES)
    mark_variable(l, result, NODE_FOREIGN,
                  reason_here(l, CAUSE_ARITHMETIC, NULL));
  else if (what == EFFECT_MOVES && result != NO_VARIABLE)
    constrain_stride(l->list, result, 1);
}

static bool is_operation(gassign *stmt) {
  tree rhs = gimple_assign_rhs1(stmt);
  if (!gimple_assign_single_p(stmt))
    return true;
  return TREE_CODE(gimple_assign_lhs(stmt)) == SSA_NAME &&
         (TREE_CODE(rhs) == CONSTRUCTOR ||
          (TREE_CODE(rhs) == VIEW_CONVERT_EXPR &&
           TREE_CODE(TREE_OPERAND(rhs, 0)) == SSA_NAME));
}

static void lower_assign(lowerer *l, gassign *stmt) {
  tree lhs = gimple_assign_lhs(stmt), rhs = gimple_assign_rhs1(stmt);
  if (gimple_clobber_p(stmt))
    return;
  if (is_operation(stmt)) {
    lower_operation(l, stmt);
  } else if (TREE_CODE(rhs) == CONSTRUCTOR) {
    unsigned i = 0;
    tree element = NULL_TREE;
    FOR_EACH_CONSTRUCTOR_VALUE (CONSTRUCTOR_ELTS(rhs), i, element) {
      put(l, operand_of(l, lhs), 0, size_of_type(TREE_TYPE(lhs)),
          value_of(l, element));
    }
  } else {
    move(l, lhs, rhs, TREE_TYPE(lhs));
  }
}

/* It may take the address of an operand in memory. */
static void lower_asm(lowerer *l, gasm *stmt) {
  reason why = reason_here(l, CAUSE_ASM, NULL);
  for (unsigned i = 0; i < gimple_asm_ninputs(stmt); i++)
    lose(l, TREE_VALUE(gimple_asm_input_op(stmt, i)), why);
  for (unsigned i = 0; i < gimple_asm_noutputs(stmt); i++)
    lose(l, TREE_VALUE(gimple_asm_output_op(stmt, i)), why);
}

static void lower_statement(lowerer *l, gimple *stmt) {
  switch (gimple_code(stmt)) {
  case GIMPLE_ASSIGN:
    lower_assign(l, as_a<gassign *>(stmt));
    break;
  case GIMPLE_CALL:
    lower_call(l, as_a<gcall *>(stmt));
    break;
  case GIMPLE_ASM:
    lower_asm(l, as_a<gasm *>(stmt));
    break;
  case GIMPLE_RETURN:
    if (tree value = gimple_return_retval(as_a<greturn *>(stmt)))
      move_typed(l, box_operand(BOX_RESULT), operand_of(l, value),
                 TREE_TYPE(value));
    break;
  case GIMPLE_COND:
  case GIMPLE_SWITCH:
  case GIMPLE_LABEL:
  case GIMPLE_GOTO:
  case GIMPLE_NOP:
  case GIMPLE_PREDICT:
  case GIMPLE_RESX:
  case GIMPLE_EH_DISPATCH:
    break;
  default:
    l->out->pinned = true;
    for (unsigned i = 0; i < gimple_num_ops(stmt); i++)
      if (gimple_op(stmt, i))
        lose(l, gimple_op(stmt, i),
             reason_here(l, CAUSE_UNKNOWN_STATEMENT, NULL));
  }
}

static bool replaces_structure(gimple *stmt) {
  tree lhs = gimple_get_lhs(stmt);
  return lhs && VAR_P(lhs) && !is_global_var(lhs) && !TREE_ADDRESSABLE(lhs) &&
         !gimple_clobber_p(stmt);
}

/* The constraints that have no statement yet get STMT, which may be NULL. */
static void attribute_to(lowerer *l, gimple *stmt) {
  const rbmm_options *options = &l->u->options;
  if (l->survey ||
      !(options->explain || options->profile || options->required_count))
    return;
  while (l->attributed < l->list->count)
    ARRAY_PUSH(l->out->statements, l->attributed, stmt);
}

static void lower_block(lowerer *l, basic_block block) {
  for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at);
       gsi_next(&at)) {
    tree result = gimple_phi_result(at.phi());
    for (unsigned i = 0;
         !virtual_operand_p(result) && i < gimple_phi_num_args(at.phi()); i++)
      move(l, result, gimple_phi_arg_def(at.phi(), i), TREE_TYPE(result));
  }
  for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
       gsi_next_nondebug(&at)) {
    gimple *stmt = gsi_stmt(at);
    if (LOCATION_LOCUS(gimple_location(stmt)) != UNKNOWN_LOCATION)
      l->location = LOCATION_LOCUS(gimple_location(stmt));
    int first = l->list->count;
    attribute_to(l, NULL);
    lower_statement(l, stmt);
    attribute_to(l, stmt);
    if (l->u->is_go && replaces_structure(stmt))
      ARRAY_PUSH(l->out->replacements, l->out->replacement_count,
                 replacement{stmt, first, l->list->count});
    if (tree container = has_collector(l->u) ? replaced_through(stmt) : NULL)
      mark_variable(l, value_of(l, container), NODE_REPLACED, reason{});
  }
  edge out = NULL;
  edge_iterator edges;
  FOR_EACH_EDGE (out, edges, block->succs) {
    l->out->pinned |= (out->flags & EDGE_ABNORMAL) != 0;
  }
}

static void lower_parameter(lowerer *l, tree parameter, int box) {
  tree holder =
      is_gimple_reg(parameter) ? ssa_default_def(cfun, parameter) : parameter;
  if (holder)
    move_typed(l, operand_of(l, holder), box_operand(box), TREE_TYPE(holder));
}

int box_count_of(tree decl) {
  return BOX_FIRST_ARGUMENT + list_length(DECL_ARGUMENTS(decl));
}

/* A clone's region parameters have no boxes. */
lowering lower_function(const unit *u, int box_count, code_survey *survey) {
  lowering out = {};
  hash_map<tree, int> locals;
  out.list = constraints_new(box_count);
  out.ssa_variables = (int *)array_new(num_ssa_names, sizeof(int));
  out.pinned = cfun->calls_setjmp || cfun->has_nonlocal_label;
  lowerer l = {
      u, &out, &out.list, &locals, survey, DECL_SOURCE_LOCATION(cfun->decl), 0};
  tree parameter = DECL_ARGUMENTS(cfun->decl);
  for (int box = BOX_FIRST_ARGUMENT; box < box_count; box++) {
    lower_parameter(&l, parameter, box);
    parameter = DECL_CHAIN(parameter);
  }
  if (cfun->static_chain_decl)
    lower_parameter(&l, cfun->static_chain_decl, BOX_CHAIN);
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    lower_block(&l, block);
  }
  attribute_to(&l, NULL);
  return out;
}

void lowering_free(lowering *lowered) {
  constraints_free(&lowered->list);
  free(lowered->statements);
  free(lowered->ssa_variables);
  free(lowered->locals);
  free(lowered->sites);
  free(lowered->deferred);
  free(lowered->replacements);
  *lowered = lowering{};
}
