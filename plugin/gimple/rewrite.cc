/* Carries out a variant's plan. Decides nothing.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "rewrite.h"

#include "initialise.h"
#include "operand.h"

static void find_parameters(rewriter *r) {
  tree parameter =
      chain_index(r->v->lowered.list.box_count - BOX_FIRST_ARGUMENT,
                  DECL_ARGUMENTS(cfun->decl));
  for (int i = 0; i < r->v->parameter_count; i++) {
    r->parameters[i] = get_or_create_ssa_default_def(cfun, parameter);
    parameter = DECL_CHAIN(parameter);
  }
}

static tree descriptor(rewriter *r, int region) {
  if (!r->descriptors[region])
    r->descriptors[region] = new_descriptor();
  return r->descriptors[region];
}

static tree older_half(rewriter *r, int region) {
  if (!r->older[region])
    r->older[region] = new_descriptor();
  return r->older[region];
}

tree region_value(rewriter *r, int region) {
  if (region == GLOBAL_REGION)
    return global_region();
  return region < r->v->parameter_count
             ? r->parameters[region]
             : build_fold_addr_expr(descriptor(r, region));
}

static void add_creation(rewriter *r, gimple_seq *seq, int region) {
  if ((r->v->finite | r->v->sole) & region_bit(region)) {
    bool sole = r->v->sole & region_bit(region);
    if (!r->buffers[region])
      r->buffers[region] =
          new_buffer(sole ? (int64_t)RBMM_SOLE_BYTES : r->v->bounds[region]);
    tree flags = build_int_cst(uint32_type_node, RBMM_INFERRED | RBMM_FINITE |
                                                     (sole ? RBMM_SOLE : 0));
    build_finite_creation(seq, &r->u->options, descriptor(r, region),
                          flags_with_place(seq, flags, r->v->places[region]),
                          r->buffers[region]);
    return;
  }
  expanded_location origin = expand_location(r->v->origins[region]);
  char *site =
      r->u->options.check
          ? xasprintf("%s:%d", origin.file ? origin.file : "?", origin.line)
          : NULL;
  bool dense = !(r->v->sparse & region_bit(region));
  tree flags = build_int_cst(
      uint32_type_node, RBMM_INFERRED | (dense ? RBMM_DENSE : 0) |
                            (is_unscanned(r->v, region) ? RBMM_CLOSED : 0));
  for (int i = 0; i < r->v->parameter_count; i++)
    if (r->v->witnesses[region] >> i & 1)
      flags = inherit_global_flag(seq, flags, r->parameters[i]);
  flags = flags_with_place(seq, flags, r->v->places[region]);
  build_creation(seq, &r->u->options, descriptor(r, region), flags, site);
  if (r->v->turning & region_bit(region))
    gimple_seq_add_stmt(
        seq, gimple_build_assign(older_half(r, region), descriptor(r, region)));
  free(site);
}

static void remove_older_half(rewriter *r, gimple_seq *seq, int region) {
  gimple_seq_add_stmt(
      seq, build_operation("rbmm_RemoveRegion",
                           build_fold_addr_expr(older_half(r, region))));
}

static void add_turn(rewriter *r, gimple_seq *seq, int region) {
  remove_older_half(r, seq, region);
  build_exchange(seq, older_half(r, region), descriptor(r, region));
}

static void add_removal(rewriter *r, gimple_seq *seq, int region) {
  if (r->v->turning & region_bit(region))
    remove_older_half(r, seq, region);
  if (!(r->v->finite & region_bit(region)))
    gimple_seq_add_stmt(
        seq, build_operation("rbmm_RemoveRegion", region_value(r, region)));
  /* This lets GCC reuse the descriptor's space, and make tail calls. */
  if (region >= r->v->parameter_count) {
    tree decl = descriptor(r, region);
    gimple_seq_add_stmt(
        seq, gimple_build_assign(decl, build_clobber(TREE_TYPE(decl))));
  }
}

void insert(gimple_seq seq, gimple *stmt, bool after) {
  gimple_seq_set_location(seq, gimple_location(stmt));
  gimple_stmt_iterator at = gsi_for_stmt(stmt);
  if (after)
    gsi_insert_seq_after(&at, seq, GSI_SAME_STMT);
  else
    gsi_insert_seq_before(&at, seq, GSI_SAME_STMT);
}

static void insert_step(rewriter *r, const step *s) {
  gimple_seq seq = NULL;
  for (region_set rest = s->regions; rest; rest &= rest - 1)
    (s->kind == STEP_CREATE ? add_creation
     : s->kind == STEP_TURN ? add_turn
                            : add_removal)(r, &seq, ctz_hwi(rest));
  if (seq && s->on_edge)
    gsi_insert_seq_on_edge(s->on_edge, seq);
  else if (seq)
    insert(seq, s->stmt, s->after);
}

gcall *replace_call(gcall *old, tree callee, tree type,
                    const vec<tree> &arguments) {
  gcall *call = gimple_build_call_vec(callee, arguments);
  if (type)
    gimple_call_set_fntype(call, type);
  gimple_call_copy_flags(call, old);
  gimple_call_set_nothrow(call, !stmt_could_throw_p(cfun, old));
  if (DECL_STATIC_CHAIN(callee))
    gimple_call_set_chain(call, gimple_call_chain(old));
  gimple_call_set_lhs(call, gimple_call_lhs(old));
  gimple_move_vops(call, old);
  gimple_stmt_iterator at = gsi_for_stmt(old);
  gsi_replace(&at, call, true);
  return call;
}

/* An old-style declaration may pass an int, which leaves the upper half of its
   register zero. */
static tree convert_argument(gimple_seq *seq, tree type, tree argument) {
  if (INTEGRAL_TYPE_P(TREE_TYPE(argument)) &&
      TYPE_PRECISION(TREE_TYPE(argument)) < POINTER_SIZE)
    argument = gimple_convert(
        seq, size_type_node, gimple_convert(seq, unsigned_type_node, argument));
  return gimple_convert(seq, type, argument);
}

static void add_inline_path(rewriter *r, const site *s, gcall *call) {
  bool finite =
      site_allocates(s) && r->v->finite & region_bit(s->bindings[0].region);
  if (!s->bumps && !finite)
    return;
  if (s->library->flags & MODEL_GO && optimize)
    split_initial_copies(gimple_call_lhs(call));
  /* Only the library counts allocations. */
  if (!r->u->options.stats)
    (finite ? inline_finite : inline_bump)(r->u, call, s);
}

static void rewrite_library_call(rewriter *r, const site *s) {
  tree callee = replacement_decl(r->u, s->stmt, s->library);
  tree formals = TYPE_ARG_TYPES(TREE_TYPE(callee));
  auto_vec<tree> arguments;
  if (site_allocates(s)) {
    arguments.safe_push(region_value(r, s->bindings[0].region));
    formals = TREE_CHAIN(formals);
  }
  gimple_seq conversions = NULL;
  for (unsigned i = 0; i < gimple_call_num_args(s->stmt); i++) {
    tree argument = gimple_call_arg(s->stmt, i);
    arguments.safe_push(
        s->library->flags & MODEL_GO
            ? argument
            : convert_argument(&conversions, TREE_VALUE(formals), argument));
    formals = TREE_CHAIN(formals);
  }
  if (conversions)
    insert(conversions, s->stmt, false);
  gcall *call = replace_call(s->stmt, callee, NULL_TREE, arguments);
  add_inline_path(r, s, call);
  if (s->bindings[0].place)
    announce_call(call, s->bindings[0].place);
}

static bool needs_rewriting(const unit *u, const variant *v, const site *s) {
  if (u->options.gc && s->library)
    return !(site_allocates(s) && is_kept(u, s->stmt));
  return passes_regions(u, s) || s->shared ||
         (s->library && s->library->flags & MODEL_ALWAYS) ||
         (s->may_use_region && v->sees_regions) ||
         (site_allocates(s) && (u->options.stats || u->options.profile));
}

/* Earlier passes proved that calls could not touch what malloc returned, and
   knew nothing of the descriptors. */
static void forget_points_to(void) {
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME (version, name, cfun) {
    if (POINTER_TYPE_P(TREE_TYPE(name)) && SSA_NAME_PTR_INFO(name))
      pt_solution_reset(&SSA_NAME_PTR_INFO(name)->pt);
  }
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
         gsi_next(&at))
      if (gcall *call = dyn_cast<gcall *>(gsi_stmt(at)))
        gimple_call_reset_alias_info(call);
  }
  pt_solution_reset(&cfun->gimple_df->escaped);
  cfun->gimple_df->ipa_pta = false;
}

/* The collector must know of every thread, and be able to stop it. */
static bool wrap_for_collector(const unit *u) {
  bool changed = false;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
         gsi_next(&at)) {
      gcall *call = dyn_cast<gcall *>(gsi_stmt(at));
      tree decl = call ? gimple_call_fndecl(call) : NULL_TREE;
      if (!decl || !DECL_EXTERNAL(decl) ||
          !is_wrapped_for_collector(symbol_name(decl)))
        continue;
      tree wrapper = declare_function(back_end_name(u, symbol_name(decl)),
                                      TREE_TYPE(decl));
      TREE_NOTHROW(wrapper) = TREE_NOTHROW(decl);
      TREE_THIS_VOLATILE(wrapper) = TREE_THIS_VOLATILE(decl);
      gimple_call_set_fndecl(call, wrapper);
      update_stmt(call);
      changed = true;
    }
  }
  return changed;
}

void repair_function(void) {
  loops_state_set(LOOPS_NEED_FIXUP);
  mark_virtual_operands_for_renaming(cfun);
  update_ssa(TODO_update_ssa_only_virtuals);
  free_dominance_info(CDI_DOMINATORS);
  cgraph_edge::rebuild_edges();
}

bool rewrite_variant(const unit *u, variant *v) {
  /* Through realloc, even an original may now return region memory. */
  if (v->sees_regions)
    DECL_IS_MALLOC(cfun->decl) = 0;
  bool registers = !v->is_clone && u->functions[v->function].runs_on_any_thread;
  bool changed = (u->options.gc && wrap_for_collector(u)) || registers;
  for (int i = 0; i < v->lowered.site_count; i++)
    changed |= needs_rewriting(u, v, &v->lowered.sites[i]);
  for (int i = 0; i < v->step_count; i++)
    changed |= v->steps[i].regions != 0;
  if (!changed)
    return false;
  rewriter r = {u, v, {}, {}, {}, {}};
  free_dominance_info(CDI_DOMINATORS);
  free_dominance_info(CDI_POST_DOMINATORS);
  find_parameters(&r);
  if (registers)
    gsi_insert_on_edge(
        single_succ_edge(ENTRY_BLOCK_PTR_FOR_FN(cfun)),
        gimple_build_call(
            declare_function("rbmm_gc_Start", build_function_type_list(
                                                  void_type_node, NULL_TREE)),
            0));
  for (int i = 0; i < v->dead_loop_count; i++)
    if (can_skip(v, v->dead_loops[i].freed))
      skip_loop(&r, &v->dead_loops[i]);
  /* Steps first, so that protection goes between them and its call. */
  for (int i = 0; i < v->step_count; i++)
    insert_step(&r, &v->steps[i]);
  gsi_commit_edge_inserts();
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (is_skipped(v, s))
      skip_free(&r, s);
    if (needs_rewriting(u, v, s))
      (s->library ? rewrite_library_call : rewrite_call)(&r, s);
  }
  forget_points_to();
  repair_function();
  return true;
}
