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

/* Makes CALL, which is S or stands for it, call the clone. REGIONS are the
   current function's numbers for what S passes. */
static void call_clone(rewriter *r, gcall *call, const site *s,
                       const int *regions) {
  const variant *callee = called_variant(r->u, s);
  auto_vec<tree> arguments;
  for (unsigned i = 0; i < gimple_call_num_args(call); i++)
    arguments.safe_push(gimple_call_arg(call, i));
  for (int p = 0; p < callee->parameter_count; p++) {
    arguments.safe_push(region_value(r, regions[p]));
    if (s->bindings[p].protect && regions[p] != GLOBAL_REGION)
      protect(call, arguments.last());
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
static void rewrite_indirect(rewriter *r, const site *s) {
  const lowering *dispatcher = &called_variant(r->u, s)->lowered;
  for (int i = 0; i < dispatcher->site_count; i++) {
    const site *target = &dispatcher->sites[i];
    int regions[MAX_REGION_PARAMETERS] = {};
    bool gets_regions = false;
    for (int p = 0; p < binding_count(r->u, target); p++) {
      int given = target->bindings[p].region;
      regions[p] = given == GLOBAL_REGION ? given : s->bindings[given].region;
      gets_regions |= regions[p] != GLOBAL_REGION;
    }
    if (!gets_regions)
      continue;
    if (!gimple_vdef(s->stmt)) /* gimple_ic counts on one */
      gimple_set_vdef(s->stmt, gimple_vop(cfun));
    gcall *direct = gimple_ic(s->stmt, r->u->functions[target->callee].node,
                              profile_probability::even());
    call_clone(r, direct, target, regions);
  }
}

/* The call of libgo stays, since tracebacks name its caller as the creator. */
static void rewrite_go(rewriter *r, const site *s) {
  gimple_seq seq = NULL;
  tree launch = build_launch(&seq, called_variant(r->u, s)->node->decl,
                             gimple_call_arg(s->stmt, 1));
  for (region_set rest = s->shared; rest; rest &= rest - 1) {
    unsigned parameters = 0;
    for (int p = 0; p < binding_count(r->u, s); p++)
      if (s->bindings[p].region == ctz_hwi(rest))
        parameters |= 1U << p;
    build_sharing(&seq, launch, region_value(r, ctz_hwi(rest)), parameters,
                  s->handed & rest & -rest);
  }
  tree start = gimple_convert(&seq, TREE_TYPE(gimple_call_arg(s->stmt, 0)),
                              goroutine_start());
  insert(seq, s->stmt, false);
  gimple_call_set_arg(s->stmt, 0, start);
  gimple_call_set_arg(s->stmt, 1, launch);
  update_stmt(s->stmt);
}

void rewrite_call(rewriter *r, const site *s) {
  int regions[MAX_REGION_PARAMETERS] = {};
  for (int p = 0; p < binding_count(r->u, s); p++)
    regions[p] = s->bindings[p].region;
  if (s->starts_goroutine)
    rewrite_go(r, s);
  else if (r->u->functions[s->callee].kind == FUNCTION_DISPATCHER)
    rewrite_indirect(r, s);
  else
    call_clone(r, s->stmt, s, regions);
}
