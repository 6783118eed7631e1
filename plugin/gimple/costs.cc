/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "costs.h"

#include "operand.h"

bool may_allocate(const unit *u, const flow *f, int point) {
  const site *s = f->sites[point];
  if (s)
    return s->library ? site_allocates(s) : u->functions[s->callee].allocates;
  gcall *call = safe_dyn_cast<gcall *>(f->statements[point]);
  if (!call || gimple_call_internal_p(call) || gimple_call_builtin_p(call))
    return false;
  const model *m = model_of_call(call);
  return !m || model_allocates(m) || m->flags & MODEL_COLLECTOR;
}

bool allocates_in_bulk(const unit *u, const site *s, bool repeats) {
  if (!s->library)
    return u->functions[s->callee].bulk ||
           (repeats && u->functions[s->callee].regions.allocating);
  if (!site_allocates(s))
    return false;
  for (unsigned i = 0; s->library->arguments[i]; i++)
    if (s->library->arguments[i] == ROLE_SIZE) {
      tree size = gimple_call_arg(s->stmt, i);
      repeats |=
          !tree_fits_uhwi_p(size) || tree_to_uhwi(size) > RBMM_GO_MAX_SMALL;
    }
  return repeats;
}

/* A region's first allocation always calls libregion. */
static bool may_bump(const variant *v, const site *s) {
  return site_allocates(s) && s->library->flags & MODEL_BUMPS &&
         (s->bindings[0].repeats ||
          region_bit(s->bindings[0].region) & parameter_set(v));
}

static int hottest_first(const void *a, const void *b) {
  profile_count first = gimple_bb((*(site *const *)a)->stmt)->count;
  profile_count second = gimple_bb((*(site *const *)b)->stmt)->count;
  gcov_type left = first.initialized_p() ? first.to_gcov_type() : 0;
  gcov_type right = second.initialized_p() ? second.to_gcov_type() : 0;
  return (left < right) - (left > right);
}

/* Paths by the hundred, as in a table literal, also make GCC itself slow. */
void choose_inline_paths(variant *v, const flow *f) {
  enum { FEWEST = 8, MOST = 64, POINTS_FOR_EACH = 100 };
  auto_vec<site *> sites;
  for (int i = 0; !optimize_size && i < v->lowered.site_count; i++)
    if (may_bump(v, &v->lowered.sites[i]))
      sites.safe_push(&v->lowered.sites[i]);
  gcc_stablesort(sites.address(), sites.length(), sizeof(site *),
                 hottest_first);
  int allowed = MIN(FEWEST + f->point_count / POINTS_FOR_EACH, (int)MOST);
  for (int i = 0; i < MIN(allowed, (int)sites.length()); i++)
    sites[i]->bumps = true;
}

bool is_abandoning(const unit *u, edge out) {
  if (u->is_go && out->flags & EDGE_EH)
    return true;
  basic_block block = out->dest;
  gcall *call = safe_dyn_cast<gcall *>(last_stmt(block));
  const model *m = call ? model_of_call(call) : NULL;
  if (!m || !(m->flags & MODEL_FATAL) ||
      (EDGE_COUNT(block->succs) &&
       !(u->is_go && stmt_can_throw_internal(cfun, call) &&
         single_succ_p(block))))
    return false;
  for (gimple_stmt_iterator at = gsi_start_bb(block); gsi_stmt(at) != call;
       gsi_next(&at))
    if (is_gimple_call(gsi_stmt(at)))
      return false;
  return true;
}

bool is_recursive_tail_call(const unit *u, int function, const site *s) {
  if (s->library || !flag_optimize_sibling_calls || s->starts_thread ||
      s->gets_no_regions ||
      (u->is_go && u->functions[s->callee].kind != FUNCTION_OWN) ||
      u->procedures[s->callee].component != u->procedures[function].component)
    return false;
  basic_block block = gimple_bb(s->stmt);
  gimple_stmt_iterator at = gsi_for_stmt(s->stmt);
  gsi_next(&at);
  for (int blocks = 0; blocks < n_basic_blocks_for_fn(cfun); blocks++) {
    for (; !gsi_end_p(at); gsi_next(&at)) {
      gimple *stmt = gsi_stmt(at);
      if (gimple_code(stmt) == GIMPLE_RETURN)
        return true;
      /* GCC can carry copies, sums and products along. */
      if (is_gimple_call(stmt) ||
          (is_gimple_assign(stmt) && gimple_vuse(stmt) &&
           !gimple_clobber_p(stmt) && !DECL_P(gimple_assign_rhs1(stmt))))
        return false;
    }
    if (!single_succ_p(block))
      return false;
    block = single_succ(block);
    at = gsi_start_bb(block);
  }
  return false;
}
