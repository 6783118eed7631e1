/* C functions whose variable arguments only go to one of libc's vprintf family,
   with a format that the caller gives. A call of one is read as printf's is.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"

struct printer {
  hash_set<tree> lists; /* the va_list variables */
  tree format;          /* the parameter */
  bool fits;
};

static bool takes_list(const model *m) {
  const char *name = m ? m->name + strspn(m->name, "_") : "";
  return name[0] == 'v' && strstr(name, "printf") && !strstr(name, "wprintf");
}

static void note_list(printer *p, gimple *stmt) {
  if (!gimple_call_builtin_p(stmt, BUILT_IN_VA_START) &&
      !gimple_call_builtin_p(stmt, BUILT_IN_VA_COPY))
    return;
  tree list = gimple_call_arg(stmt, 0);
  list = TREE_CODE(list) == ADDR_EXPR ? TREE_OPERAND(list, 0) : NULL_TREE;
  if (list && auto_var_in_fn_p(list, cfun->decl))
    p->lists.add(list);
  else
    p->fits = false;
}

static bool prints_with_parameter(printer *p, gcall *call, tree address) {
  unsigned count = gimple_call_num_args(call);
  if (!takes_list(model_of_call(call)) ||
      address != gimple_call_arg(call, count - 1))
    return false;
  tree format = gimple_call_arg(call, count - 2);
  if (TREE_CODE(format) != SSA_NAME || !SSA_NAME_IS_DEFAULT_DEF(format) ||
      (p->format && p->format != SSA_NAME_VAR(format)))
    return false;
  p->format = SSA_NAME_VAR(format);
  return true;
}

static bool on_mention(gimple *stmt, tree base, tree whole, void *data) {
  printer *p = (printer *)data;
  if (!p->lists.contains(get_base_address(base)) || gimple_clobber_p(stmt) ||
      gimple_call_builtin_p(stmt, BUILT_IN_VA_START) ||
      gimple_call_builtin_p(stmt, BUILT_IN_VA_COPY) ||
      gimple_call_builtin_p(stmt, BUILT_IN_VA_END))
    return false;
  gcall *call = dyn_cast<gcall *>(stmt);
  p->fits &= call && prints_with_parameter(p, call, whole);
  return false;
}

int format_parameter(void) {
  if (!stdarg_p(TREE_TYPE(cfun->decl)) || cfun->calls_setjmp)
    return -1;
  printer p;
  p.format = NULL_TREE;
  p.fits = true;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
         gsi_next(&at)) {
      note_list(&p, gsi_stmt(at));
      p.fits &= !gimple_call_builtin_p(gsi_stmt(at), BUILT_IN_APPLY_ARGS);
    }
  }
  FOR_EACH_BB_FN (block, cfun) {
    for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at);
         gsi_next(&at))
      walk_stmt_load_store_addr_ops(at.phi(), &p, on_mention, on_mention,
                                    on_mention);
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      walk_stmt_load_store_addr_ops(gsi_stmt(at), &p, on_mention, on_mention,
                                    on_mention);
  }
  int index = 0;
  for (tree parameter = DECL_ARGUMENTS(cfun->decl); p.fits && parameter;
       parameter = DECL_CHAIN(parameter), index++)
    if (parameter == p.format)
      return index;
  return -1;
}
