/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "progression.h"

static progression combine(progression a, progression b) {
  return progression{a.constant,
                     gcd(gcd(a.step, b.step), a.constant - b.constant)};
}

static progression scale(progression p, int64_t factor) {
  const int64_t most = (int64_t)1 << 30;
  if (abs_hwi(factor) > most || abs_hwi(p.constant) > most || p.step > most)
    return progression{0, 1};
  return progression{p.constant * factor, abs_hwi(p.step * factor)};
}

/* *FUEL bounds the search. */
static progression trace(tree value, int *fuel) {
  const progression unknown = {0, 1};
  if (is_small(value) && (TYPE_PRECISION(TREE_TYPE(value)) >= POINTER_SIZE ||
                          !TYPE_UNSIGNED(TREE_TYPE(value))))
    return progression{small_value(value), 0};
  if (TREE_CODE(value) != SSA_NAME || --*fuel < 0)
    return unknown;
  gimple *def = SSA_NAME_DEF_STMT(value);
  if (gimple_code(def) == GIMPLE_PHI && gimple_phi_num_args(def)) {
    progression all = trace(gimple_phi_arg_def(def, 0), fuel);
    for (unsigned i = 1; i < gimple_phi_num_args(def); i++)
      all = combine(all, trace(gimple_phi_arg_def(def, i), fuel));
    return all;
  }
  /* Narrower unsigned arithmetic wraps at a modulus that may be no multiple. */
  tree type = TREE_TYPE(value);
  if (!is_gimple_assign(def) || !INTEGRAL_TYPE_P(type) ||
      (TYPE_PRECISION(type) < POINTER_SIZE && !TYPE_OVERFLOW_UNDEFINED(type)))
    return unknown;
  tree left = gimple_assign_rhs1(def), right = gimple_assign_rhs2(def);
  switch (gimple_assign_rhs_code(def)) {
  case SSA_NAME:
  case INTEGER_CST:
    return trace(left, fuel);
  CASE_CONVERT:
    return TYPE_PRECISION(type) >= POINTER_SIZE ? trace(left, fuel) : unknown;
  case NEGATE_EXPR:
    return scale(trace(left, fuel), -1);
  case MULT_EXPR:
    return is_small(right) ? scale(trace(left, fuel), small_value(right))
                           : unknown;
  case LSHIFT_EXPR:
    return is_small(right) && IN_RANGE(small_value(right), 0, 30)
               ? scale(trace(left, fuel), (int64_t)1 << small_value(right))
               : unknown;
  case PLUS_EXPR:
  case MINUS_EXPR: {
    progression a = trace(left, fuel), b = trace(right, fuel);
    bool plus = gimple_assign_rhs_code(def) == PLUS_EXPR;
    return progression{plus ? a.constant + b.constant : a.constant - b.constant,
                       gcd(a.step, b.step)};
  }
  default:
    return unknown;
  }
}

progression progression_of(tree value) {
  int fuel = 24;
  return trace(value, &fuel);
}

progression product(progression a, progression b) {
  if (b.step == 0)
    return scale(a, b.constant);
  return a.step == 0 ? scale(b, a.constant) : progression{0, 1};
}
