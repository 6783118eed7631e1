/* The roles that only the C library has.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"

extern "C" {
#include "models/libc.h"
}

enum { MAX_FORMAT_ARGUMENTS = 64 };

static void lower_format(lowerer *l, gcall *call, unsigned first, reason why) {
  const char *format = c_getstr(gimple_call_arg(call, first));
  char roles[MAX_FORMAT_ARGUMENTS];
  size_t known = format ? format_roles(format, roles, sizeof roles) : 0;
  for (unsigned i = first + 1; i < gimple_call_num_args(call); i++)
    if (i - first - 1 >= known || roles[i - first - 1] != ROLE_NONE)
      pass(l, outside(why), gimple_call_arg(call, i));
}

int interior(lowerer *l, gcall *call) {
  int pointer = value_of(l, gimple_call_arg(call, 0));
  if (pointer != NO_VARIABLE)
    constrain_stride(l->list, pointer, 1);
  return pointer;
}

void lower_libc_role(lowerer *l, gcall *call, const model *m, unsigned index,
                     int) {
  tree argument = gimple_call_arg(call, index);
  switch (m->arguments[index]) {
  case ROLE_FORMAT:
    lower_format(l, call, index, reason_here(l, CAUSE_LIBRARY, m->name));
    break;
  case ROLE_END:
    if (!integer_zerop(argument))
      put(l, pointee(value_of(l, argument)), 0, POINTER_SIZE_UNITS,
          interior(l, call));
    break;
  default:
    gcc_unreachable();
  }
}
