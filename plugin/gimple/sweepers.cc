/* C functions that do nothing but take a structure apart, so that a call may be
   left out when the structure's region is about to go.
   SPDX-License-Identifier: GPL-3.0-or-later

   A sweeper reads, computes, frees, stores through pointers and calls other
   sweepers. Its summary names every node that it frees or stores into, and none
   of those is FOREIGN. It is taken to return, as C11 lets a compiler assume. */
#include "operand.h"

static bool is_pure_call(const gcall *call) {
  int flags = gimple_call_flags(call);
  tree lhs = gimple_call_lhs(call);
  /* The analysis does not follow a pointer to libc's own data, such as errno.
   */
  return flags & (ECF_CONST | ECF_PURE) &&
         !(flags & (ECF_LOOPING_CONST_OR_PURE | ECF_NORETURN)) &&
         (!lhs || (is_gimple_reg(lhs) && !POINTER_TYPE_P(TREE_TYPE(lhs))));
}

bool has_no_effect(gimple *stmt) {
  switch (gimple_code(stmt)) {
  case GIMPLE_ASSIGN:
    return gimple_clobber_p(stmt) ||
           (is_gimple_reg(gimple_assign_lhs(stmt)) &&
            !gimple_has_volatile_ops(stmt) && !stmt_could_throw_p(cfun, stmt));
  case GIMPLE_CALL:
    return is_pure_call(as_a<gcall *>(stmt));
  case GIMPLE_COND:
  case GIMPLE_SWITCH:
  case GIMPLE_LABEL:
  case GIMPLE_NOP:
  case GIMPLE_PREDICT:
  case GIMPLE_DEBUG:
    return true;
  default:
    return false;
  }
}

/* Adds to STORED the variable that REF is reached through, unless REF is in the
   frame. Returns false if it is neither. */
static bool note_store(const lowering *lowered, tree ref, vec<int> *stored) {
  tree base = get_base_address(ref);
  if (base && TREE_CODE(base) == MEM_REF)
    base = TREE_OPERAND(base, 0);
  if (!base || TREE_CODE(base) != SSA_NAME)
    return base && DECL_P(base) && !is_global_var(base) &&
           !(VAR_P(base) && DECL_HARD_REGISTER(base));
  stored->safe_push(lowered->ssa_variables[SSA_NAME_VERSION(base)]);
  return stored->last() != 0;
}

static bool may_sweep(const lowering *lowered, gimple *stmt, const site *s,
                      vec<int> *stored) {
  if (gimple_has_volatile_ops(stmt))
    return false;
  tree lhs = gimple_get_lhs(stmt);
  if (s)
    return (s->library ? site_frees(s)
                       : !s->starts_thread && !s->gets_no_regions) &&
           (!lhs || is_gimple_reg(lhs));
  if (has_no_effect(stmt) || gimple_code(stmt) == GIMPLE_RETURN)
    return true;
  if (gimple_call_builtin_p(stmt, BUILT_IN_MEMSET) && !lhs) {
    tree to = gimple_call_arg(stmt, 0);
    return note_store(
        lowered, TREE_CODE(to) == ADDR_EXPR ? TREE_OPERAND(to, 0) : to, stored);
  }
  return is_gimple_assign(stmt) && !stmt_could_throw_p(cfun, stmt) &&
         note_store(lowered, lhs, stored);
}

/* Whether the function's own statements are a sweeper's. */
static bool find_stores(const function_info *info, vec<int> *stored) {
  const lowering *lowered = &info->lowered;
  bool sweeps = !lowered->pinned;
  int next = 0; /* the sites are in the order of their statements */
  basic_block block = NULL;
  push_cfun(DECL_STRUCT_FUNCTION(info->node->decl));
  FOR_EACH_BB_FN (block, cfun) {
    sweeps &= EDGE_COUNT(block->succs) > 0;
    for (gimple_stmt_iterator at = gsi_start_bb(block);
         sweeps && !gsi_end_p(at); gsi_next(&at)) {
      bool is_site = next < lowered->site_count &&
                     lowered->sites[next].stmt == gsi_stmt(at);
      sweeps = may_sweep(lowered, gsi_stmt(at),
                         is_site ? &lowered->sites[next++] : NULL, stored);
    }
  }
  pop_cfun();
  return sweeps;
}

static void strike_callers(unit *u) {
  for (bool changed = true; changed;) {
    changed = false;
    for (int f = 0; f < u->count; f++) {
      function_info *info = &u->functions[f];
      for (int i = 0; info->sweeps && i < info->lowered.site_count; i++) {
        const site *s = &info->lowered.sites[i];
        info->sweeps = s->library ||
                       (u->functions[s->callee].sweeps && !s->gets_no_regions);
        changed |= !info->sweeps;
      }
    }
  }
}

/* An object file's summary does not say what its function leaves to malloc. */
void find_sweepers(unit *u) {
  if (u->is_go || u->imported.count)
    return;
  for (int f = 0; f < u->count; f++) {
    function_info *info = &u->functions[f];
    auto_vec<int> stored;
    info->sweeps =
        info->kind == FUNCTION_DISPATCHER || find_stores(info, &stored);
  }
  strike_callers(u);
  for (int f = 0; f < u->count; f++) {
    function_info *info = &u->functions[f];
    auto_vec<int> stored;
    if (info->sweeps && info->kind == FUNCTION_OWN)
      find_stores(info, &stored);
    for (int variable : stored)
      constrain_mark(&info->lowered.list, variable, NODE_STORED, reason{});
  }
}

void confirm_sweepers(unit *u) {
  for (int f = 0; f < u->count; f++) {
    function_info *info = &u->functions[f];
    if (!info->sweeps)
      continue;
    solution solved = solve_function(u->procedures, f, &info->lowered.list);
    info->sweeps = solution_is_faithful(&solved, &u->procedures[f]);
    for (int i = 0; i < solved.graph.node_count; i++) {
      unsigned flags = solved.graph.nodes[i].flags;
      if (flags & NODE_FOREIGN && flags & (NODE_FREED | NODE_STORED))
        info->sweeps = false;
    }
    solution_free(&solved);
  }
  strike_callers(u);
}
