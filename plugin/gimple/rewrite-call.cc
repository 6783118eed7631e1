/* Passes regions to a function, to an indirect call's targets, or to a
   thread. SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"
#include "rewrite.h"

static_assert((int)MAX_REGION_PARAMETERS <= RBMM_GO_PARAMETERS,
              "a thread can be given all of its regions");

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
  tree type = s->stmt || !r->u->is_go
                  ? NULL_TREE
                  : type_with_regions(gimple_call_fntype(call),
                                      callee->parameter_count);
  replace_call(call, callee->node->decl, type, arguments);
  gsi_commit_edge_inserts();
}

/* The library may go on to use the objects when the clone has returned. */
static void relay_to_clone(rewriter *r, const site *s, const tree *values) {
  const variant *callee = called_variant(r->u, s);
  auto_vec<tree> arguments, types;
  for (unsigned i = 0; i < gimple_call_num_args(s->stmt); i++)
    arguments.safe_push(gimple_call_arg(s->stmt, i));
  for (tree argument : arguments)
    types.safe_push(TREE_TYPE(argument));
  arguments.safe_push(build_fold_addr_expr(callee->node->decl));
  for (int p = 0; p < RBMM_GO_PARAMETERS; p++) {
    tree value = p < callee->parameter_count ? values[p] : NULL_TREE;
    arguments.safe_push(value ? unshare_expr(value)
                        : p == sharing_parameter(r->u, callee)
                            ? null_pointer_node
                            : global_region());
    if (value && callee->released & region_bit(p))
      protect(s->stmt, value);
  }
  while (types.length() < arguments.length())
    types.safe_push(ptr_type_node);
  tree type = build_function_type_array(gimple_call_return_type(s->stmt),
                                        types.length(), types.address());
  tree relay = declare_function(s->relay->replacement, type);
  TREE_NOTHROW(relay) = 0;
  replace_call(s->stmt, relay, type, arguments);
  gsi_commit_edge_inserts();
}

gcall *test_for_target(gcall *call, cgraph_node *target,
                       profile_probability likelihood) {
  if (!gimple_vdef(call)) /* gimple_ic counts on one */
    gimple_set_vdef(call, gimple_vop(cfun));
  return gimple_ic(call, target, likelihood);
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
    gcall *direct =
        test_for_target(s->stmt, r->u->functions[target->callee].node,
                        profile_probability::even());
    call_clone(r, direct, target, passed);
  }
}

struct launcher {
  const char *make, *share, *share_list, *hand_over;
};

static tree prepare_launch(rewriter *r, const site *s, const launcher *names) {
  const variant *thunk = called_variant(r->u, s);
  int listing = sharing_parameter(r->u, thunk);
  gimple_seq seq = NULL;
  tree argument = gimple_call_arg(s->stmt, gimple_call_num_args(s->stmt) - 1);
  tree launch =
      build_launch(&seq, names->make, thunk->node->decl,
                   gimple_convert(&seq, ptr_type_node, argument), listing);
  for (region_set rest = s->shared; rest; rest &= rest - 1) {
    int region = ctz_hwi(rest);
    unsigned parameters = s->listed >> region & 1 ? 1U << listing : 0;
    for (int p = 0; p < binding_count(r->u, s); p++)
      if (s->bindings[p].region == region)
        parameters |= 1U << p;
    build_sharing(&seq,
                  region == sharing_parameter(r->u, r->v) ? names->share_list
                  : s->handed >> region & 1               ? names->hand_over
                                                          : names->share,
                  launch, region_value(r, region), parameters);
  }
  insert(seq, s->stmt, false);
  return launch;
}

static void rewrite_thread(rewriter *r, const site *s) {
  static const launcher names = {"rbmm_NewLaunch", "rbmm_ShareRegion",
                                 "rbmm_ShareRegions", "rbmm_HandOver"};
  auto_vec<tree> arguments, types;
  for (unsigned i = 0; i + 2 < gimple_call_num_args(s->stmt); i++)
    arguments.safe_push(gimple_call_arg(s->stmt, i));
  arguments.safe_push(prepare_launch(r, s, &names));
  for (tree argument : arguments)
    types.safe_push(TREE_TYPE(argument));
  tree type = build_function_type_array(gimple_call_return_type(s->stmt),
                                        types.length(), types.address());
  const char *name = back_end_name(r->u, model_of_call(s->stmt)->name);
  replace_call(s->stmt, declare_function(name, type), type, arguments);
}

/* Until its address is no longer converted, the original would be kept. */
static void remove_conversion(tree value) {
  gimple *def = TREE_CODE(value) == SSA_NAME && has_zero_uses(value)
                    ? SSA_NAME_DEF_STMT(value)
                    : NULL;
  if (!def || !gimple_assign_cast_p(def))
    return;
  gimple_stmt_iterator at = gsi_for_stmt(def);
  gsi_remove(&at, true);
  release_defs(def);
}

/* The call of libgo stays, since tracebacks name its caller as the creator. */
static void rewrite_go(rewriter *r, const site *s) {
  static const launcher names = {"rbmm_go_NewLaunch", "rbmm_go_IncrThreadCnt",
                                 "rbmm_go_IncrThreadCnts", "rbmm_go_HandOver"};
  tree launch = prepare_launch(r, s, &names);
  gimple_seq seq = NULL;
  tree start = gimple_convert(&seq, TREE_TYPE(gimple_call_arg(s->stmt, 0)),
                              goroutine_start());
  if (seq)
    insert(seq, s->stmt, false);
  tree original = gimple_call_arg(s->stmt, 0);
  gimple_call_set_arg(s->stmt, 0, start);
  gimple_call_set_arg(s->stmt, 1, launch);
  update_stmt(s->stmt);
  remove_conversion(original);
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
  if (s->starts_thread) {
    (r->u->is_go ? rewrite_go : rewrite_thread)(r, s);
    return;
  }
  int listing = sharing_parameter(r->u, called_variant(r->u, s));
  tree values[MAX_REGION_PARAMETERS] = {};
  for (int p = 0; p < binding_count(r->u, s); p++)
    if (s->bindings[p].region != GLOBAL_REGION)
      values[p] = p == listing ? list_value(r, s)
                               : region_value(r, s->bindings[p].region);
    else if (s->bindings[p].place)
      values[p] = global_region_of(s->stmt, s->bindings[p].place);
  if (r->u->functions[s->callee].kind == FUNCTION_DISPATCHER)
    rewrite_indirect(r, s, values);
  else if (s->relay)
    relay_to_clone(r, s, values);
  else
    call_clone(r, s->stmt, s, values);
}
