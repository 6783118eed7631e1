/* The roles that only the C library has.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"

extern "C" {
#include "models/libc.h"
}

enum { MAX_FORMAT_ARGUMENTS = 64 };

/* POINTER may go anywhere in its object. */
static int moving(lowerer *l, int pointer) {
  if (pointer != NO_VARIABLE)
    constrain_stride(l->list, pointer, 1);
  return pointer;
}

int interior(lowerer *l, gcall *call) {
  return moving(l, value_of(l, gimple_call_arg(call, 0)));
}

static operand target_of(lowerer *l, tree pointer) {
  return pointee(value_of(l, pointer));
}

static void join(lowerer *l, int object, int pointer) {
  if (pointer != NO_VARIABLE)
    constrain_copy(l->list, object, pointer, 0);
}

/* The library stores a value at POINTER. Every load of a scalar includes its
   first byte, so that stands for a scalar of any size. */
static void store_outside(lowerer *l, tree pointer, int64_t size, reason why) {
  move_bytes(l, target_of(l, pointer), outside(why), size);
}

/* ROLE is one that a format can give. */
static void lower_formatted(lowerer *l, const model *m, tree argument,
                            char role) {
  reason library = reason_here(l, CAUSE_LIBRARY, m->name);
  reason kept = reason_here(l, CAUSE_KEPT, m->name);
  if (SCALAR_FLOAT_TYPE_P(TREE_TYPE(argument)))
    return;
  if (role == ROLE_GLOBAL || role == ROLE_KEPT)
    pass(l, outside(role == ROLE_KEPT ? kept : library), argument);
  else if (role == ROLE_EXTERNAL)
    store_outside(l, argument, 1, library);
  else if (role == ROLE_RECEIVER)
    store_outside(l, argument, POINTER_SIZE_UNITS, kept);
}

void lower_format(lowerer *l, gcall *call, const model *m, unsigned index,
                  unsigned first) {
  tree argument = gimple_call_arg(call, index);
  const char *format =
      POINTER_TYPE_P(TREE_TYPE(argument)) ? c_getstr(argument) : NULL;
  bool scans = m->flags & MODEL_SCANS;
  char roles[MAX_FORMAT_ARGUMENTS];
  memset(roles, scans ? ROLE_KEPT : ROLE_GLOBAL, sizeof roles);
  if (format)
    (scans ? scanf_roles : printf_roles)(format, roles, sizeof roles - 1);
  for (unsigned i = 0; first + i < gimple_call_num_args(call); i++)
    lower_formatted(l, m, gimple_call_arg(call, first + i),
                    roles[MIN(i, sizeof roles - 1)]);
}

/* Of the variable that the operation concerns; 0 if it is not even loaded. */
static int64_t atomic_size(const gcall *call, const model *m) {
  const char *given = strpbrk(m->arguments, "w+");
  tree value = given ? gimple_call_arg(call, given - m->arguments)
                     : gimple_call_lhs(call);
  return value ? size_of_type(TREE_TYPE(value)) : 0;
}

/* Go's analysis must see each store that replaces a pointer, and does not look
   for these, so there the variable holds only what is global. */
static void lower_atomic(lowerer *l, gcall *call, const model *m, tree argument,
                         char role) {
  int64_t size = atomic_size(call, m);
  if (!size)
    return;
  operand variable = target_of(l, gimple_call_arg(call, 0));
  int value = fetch(l, variable, 0, size);
  if (l->u->is_go) {
    reason why = reason_here(l, CAUSE_LIBRARY, m->name);
    mark_variable(l, value, NODE_GLOBAL, why);
    variable = outside(why);
    value = fetch(l, variable, 0, size);
  }
  if (role == ROLE_EXPECTED)
    put(l, target_of(l, argument), 0, size, value);
  else if (role == ROLE_ATOMIC && gimple_call_lhs(call))
    put(l, operand_of(l, gimple_call_lhs(call)), 0, size, value);
  else if (role != ROLE_ATOMIC)
    put(l, variable, 0, size, value_of(l, argument));
  if (role == ROLE_OPERAND)
    put(l, variable, 0, size, moving(l, value));
}

void lower_libc_role(lowerer *l, gcall *call, const model *m, unsigned index,
                     int object) {
  tree argument = gimple_call_arg(call, index);
  tree first = gimple_call_arg(call, 0);
  reason kept = reason_here(l, CAUSE_KEPT, m->name);
  switch (m->arguments[index]) {
  case ROLE_FORMAT:
    lower_format(l, call, m, index, index + 1);
    break;
  case ROLE_END:
    if (!integer_zerop(argument))
      put(l, target_of(l, argument), 0, POINTER_SIZE_UNITS, interior(l, call));
    break;
  case ROLE_CURSOR:
    join(l, object, fetch(l, target_of(l, argument), 0, POINTER_SIZE_UNITS));
    put(l, target_of(l, argument), 0, POINTER_SIZE_UNITS, moving(l, object));
    break;
  case ROLE_WIDE:
    move_bytes(l, target_of(l, first), target_of(l, argument), UNBOUNDED);
    break;
  case ROLE_ATTRIBUTES:
    put(l, target_of(l, argument), 0, 1, value_of(l, first));
    break;
  case ROLE_BUFFER:
    join(l, object, value_of(l, argument));
    if (TREE_CODE(origin_of(argument)) != ADDR_EXPR)
      mark_variable(l, object, NODE_FOREIGN, kept);
    break;
  case ROLE_GROWN:
    move_bytes(l, outside(kept), target_of(l, argument), POINTER_SIZE_UNITS);
    gcc_fallthrough();
  case ROLE_RECEIVER:
    store_outside(l, argument, POINTER_SIZE_UNITS, kept);
    break;
  case ROLE_ATOMIC:
  case ROLE_STORED:
  case ROLE_OPERAND:
  case ROLE_EXPECTED:
    lower_atomic(l, call, m, argument, m->arguments[index]);
    break;
  default:
    gcc_unreachable();
  }
}
