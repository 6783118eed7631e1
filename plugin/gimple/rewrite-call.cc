/* Passes regions to a function, to an indirect call's targets, or to a
   goroutine. SPDX-License-Identifier: GPL-3.0-or-later */
#include "rewrite.h"

static_assert((int)MAX_REGION_PARAMETERS <= RBMM_GO_PARAMETERS,
              "a goroutine can be given all of its regions");

/* An exception that passes through leaves the count too high, which is safe. */
static void protect(gcall *call, tree region) {
  insert(build_operation("rbmm_IncrProtection", region), call, false);
  if (!stmt_ends_bb_p(call)) {
    insert(build_operation("rbmm_DecrProtection", region), call, true);
    return;
  }
  edge out = NULL;
  edge_iterator edges;
  FOR_EACH_EDGE (out, edges, gimple_bb(call)->succs) {
    gsi_insert_on_edge(out, build_operation("rbmm_DecrProtection", region));
  }
}

/* Makes CALL, which is S or stands for it, call the clone. A NULL in VALUES is
   the global region, or the empty list. */
static void call_clone(rewriter *r, gcall *call, const site *s,
                       const tree *values) {
  const variant *callee = called_variant(r->u, s);
  auto_vec<tree> arguments;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    arguments.safe_push(gimple_call_arg(call, i));
  for (int p = 0; p < callee->parameter_count; p++) {
    arguments.safe_push(values[p] ? unshare_expr(values[p])
                        : p == sharing_parameter(r->u, callee)
                            ? null_pointer_node
                            : global_region());
    if (s->bindings[p].protect && values[p])
      protect(call, values[p]);
  }
  /* A target's own type may be a twin of the one that the call's result has. */
  tree type = s->stmt ? NULL_TREE
                      : type_with_regions(gimple_call_fntype(call),
                                          callee->parameter_count);
  replace_call(call, callee->node->decl, type, arguments);
  gsi_commit_edge_inserts();
}

/* Tests for each target that gets a region. The indirect call stays, for the
   others. */
static void rewrite_indirect(rewriter *r, const site *s, const tree *values) {
  const lowering *dispatcher = &called_variant(r->u, s)->lowered;
  for (int i = 0; i < dispatcher->site_count; i++) {
    const site *target = &dispatcher->sites[i];
    tree passed[MAX_REGION_PARAMETERS] = {};
    bool gets_regions = false;
    for (int p = 0; p < binding_count(r->u, target); p++) {
      int given = target->bindings[p].region;
      passed[p] = given == GLOBAL_REGION ? NULL_TREE : values[given];
      gets_regions |= passed[p] != NULL_TREE;
    }
    if (!gets_regions)
      continue;
    if (!gimple_vdef(s->stmt)) /* gimple_ic counts on one */
      gimple_set_vdef(s->stmt, gimple_vop(cfun));
    gcall *direct = gimple_ic(s->stmt, r->u->functions[target->callee].node,
                              profile_probability::even());
    call_clone(r, direct, target, passed);
  }
}

/* The call of libgo stays, since tracebacks name its caller as the creator. */
static void rewrite_go(rewriter *r, const site *s) {
  const variant *thunk = called_variant(r->u, s);
  int listing = sharing_parameter(r->u, thunk);
  gimple_seq seq = NULL;
  tree launch = build_launch(&seq, thunk->node->decl,
                             gimple_call_arg(s->stmt, 1), listing);
  for (region_set rest = s->shared; rest; rest &= rest - 1) {
    int region = ctz_hwi(rest);
    unsigned parameters = s->listed >> region & 1 ? 1U << listing : 0;
    for (int p = 0; p < binding_count(r->u, s); p++)
      if (s->bindings[p].region == region)
        parameters |= 1U << p;
    build_sharing(&seq,
                  region == sharing_parameter(r->u, r->v)
                      ? "rbmm_go_IncrThreadCnts"
                  : s->handed >> region & 1 ? "rbmm_go_HandOver"
                                            : "rbmm_go_IncrThreadCnt",
                  launch, region_value(r, region), parameters);
  }
  tree start = gimple_convert(&seq, TREE_TYPE(gimple_call_arg(s->stmt, 0)),
                              goroutine_start());
  insert(seq, s->stmt, false);
  gimple_call_set_arg(s->stmt, 0, start);
  gimple_call_set_arg(s->stmt, 1, launch);
  update_stmt(s->stmt);
}

static tree list_value(rewriter *r, const site *s) {
  int own = sharing_parameter(r->u, r->v);
  tree list =
      s->listed & region_bit(own) ? region_value(r, own) : null_pointer_node;
  gimple_seq seq = NULL;
  for (region_set rest = s->listed & ~region_bit(own); rest; rest &= rest - 1)
    list = build_list_cell(&seq, region_value(r, ctz_hwi(rest)), list);
  if (seq)
    insert(seq, s->stmt, false);
  return list;
}

void rewrite_call(rewriter *r, const site *s) {
  if (s->starts_goroutine) {
    rewrite_go(r, s);
    return;
  }
  int listing = sharing_parameter(r->u, called_variant(r->u, s));
  tree values[MAX_REGION_PARAMETERS] = {};
  for (int p = 0; p < binding_count(r->u, s); p++)
    if (s->bindings[p].region != GLOBAL_REGION)
      values[p] = p == listing ? list_value(r, s)
                               : region_value(r, s->bindings[p].region);
  if (r->u->functions[s->callee].kind == FUNCTION_DISPATCHER)
    rewrite_indirect(r, s, values);
  else
    call_clone(r, s->stmt, s, values);
}
