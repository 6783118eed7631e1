/* What the graph of a whole C unit decides; see program.h. An indirect call
   whose targets are complete gets a dispatcher, with no guards. Under
   global=gc, what outside code may hold is marked to stay with malloc.
   SPDX-License-Identifier: GPL-3.0-or-later

   A hook is a library function that is such a target. The call first tests for
   it and calls it by name, so that from then on it is an ordinary site. */
#include "dispatch.h"
#include "lower-call.h"
#include "rewrite.h"
#include "symbols.h"

struct fitting {
  const unit *u;
  const code_survey *survey;
};

static bool is_word(tree type) {
  return (INTEGRAL_TYPE_P(type) || POINTER_TYPE_P(type)) &&
         size_of_type(type) <= POINTER_SIZE_UNITS;
}

/* Whether FUNCTION uses PARAMETER before it first branches. */
static bool always_uses(tree function, tree parameter) {
  struct function *body = DECL_STRUCT_FUNCTION(function);
  tree name =
      is_gimple_reg(parameter) ? ssa_default_def(body, parameter) : NULL_TREE;
  basic_block first = single_succ(ENTRY_BLOCK_PTR_FOR_FN(body));
  use_operand_p use = NULL;
  imm_use_iterator uses;
  if (name)
    FOR_EACH_IMM_USE_FAST (use, uses, name) {
      if (!is_gimple_debug(USE_STMT(use)) && gimple_bb(USE_STMT(use)) == first)
        return true;
    }
  return false;
}

static bool is_no_address(tree value) {
  enum { LOWEST_ADDRESS = 4096 };
  return INTEGRAL_TYPE_P(TREE_TYPE(value)) && tree_fits_uhwi_p(value) &&
         IN_RANGE(tree_to_uhwi(value), 1, LOWEST_ADDRESS - 1);
}

/* Whether a value of type GIVEN is where one of type WANTED would be. */
static fit fit_of_value(tree wanted, tree given) {
  if ((is_word(wanted) && is_word(given)) || same_convention(wanted, given))
    return FIT_WORKS;
  return FIT_UNKNOWN;
}

/* A call that is no correct C often works, if the function finds all that it
   uses in the right registers. */
static fit fit_of_function(const gcall *call, tree decl) {
  unsigned count = gimple_call_num_args(call), i = 0;
  fit result = stdarg_p(TREE_TYPE(decl)) ? FIT_UNKNOWN : FIT_WORKS;
  for (tree parameter = DECL_ARGUMENTS(decl); parameter;
       parameter = DECL_CHAIN(parameter), i++)
    if (i >= count && result == FIT_WORKS &&
        prototype_p(gimple_call_fntype(call)) && always_uses(decl, parameter))
      return FIT_NEVER;
    else if (i < count &&
             fit_of_value(TREE_TYPE(parameter),
                          TREE_TYPE(gimple_call_arg(call, i))) != FIT_WORKS)
      result = FIT_UNKNOWN;
  tree wanted = gimple_call_return_type(call);
  tree given = TREE_TYPE(TREE_TYPE(decl));
  if (AGGREGATE_TYPE_P(wanted) || AGGREGATE_TYPE_P(given))
    return result == FIT_WORKS ? fit_of_value(wanted, given) : result;
  return result;
}

static fit fit_of(const void *data, int call, int target) {
  const fitting *f = (const fitting *)data;
  const gcall *stmt = f->survey->statements[call];
  if (gimple_call_fndecl(stmt))
    return target < f->u->count && may_start_thread(f->u, target) ? FIT_WORKS
                                                                  : FIT_UNKNOWN;
  if (target < f->u->count)
    return fit_of_function(stmt, f->u->functions[target].node->decl);
  const model *m =
      model_of_function(f->survey->hooks[target - first_hook(f->u)]);
  if (gimple_call_num_args(stmt) < strlen(m->arguments) ||
      (m->arguments[0] == ROLE_FREED &&
       is_no_address(gimple_call_arg(stmt, 0))))
    return FIT_NEVER;
  return hook_fits(stmt, m) ? FIT_WORKS : FIT_UNKNOWN;
}

/* Every indirect call that fits a hook gets its constraints, so it must have
   few. */
static void find_hooks(const unit *u, code_survey *survey) {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    const model *m = node->address_taken ? model_of_function(node->decl) : NULL;
    if (m && applies_to(u, m) &&
        (m->replacement ||
         (!m->arguments[strspn(m->arguments, ".")] &&
          m->result == RESULT_NONE && !(m->flags & ~MODEL_UNRESERVED))))
      survey->hooks.safe_push(node->decl);
  }
}

/* The collector does not scan thread-local variables. */
static void find_statics(const unit *u, const char *assembly,
                         code_survey *survey) {
  varpool_node *node = NULL;
  FOR_EACH_DEFINED_VARIABLE(node) {
    if (!node->alias && !is_open(u, assembly, node) &&
        !(u->options.gc && DECL_THREAD_LOCAL_P(node->decl))) {
      int number = THREAD_RESULTS + 1 + (int)survey->statics->elements();
      survey->statics->put(node->decl, number);
    }
  }
}

static bool is_main(cgraph_node *node) {
  return TREE_PUBLIC(node->decl) && !flag_shlib &&
         strcmp(symbol_name(node->decl), "main") == 0;
}

/* The collector cannot scan a stack that the program has switched to. */
static void mark_kept(unit *u, program *whole) {
  if (u->switches_stacks)
    warning_at(UNKNOWN_LOCATION, 0,
               "the collector cannot scan the stacks of %<makecontext%>, so "
               "%<global=gc%> leaves every allocation to %<malloc%>");
  u->kept = new hash_set<tree>;
  for (int f = 0; f < u->count; f++) {
    cgraph_node *node = u->functions[f].node;
    u->functions[f].runs_on_any_thread =
        whole->exposed[f] && (node->address_taken || flag_shlib) &&
        !lookup_attribute("naked", DECL_ATTRIBUTES(node->decl)) &&
        !node->has_aliases_p(); /* or it may resolve an ifunc, too early */
    const lowering *lowered = &u->functions[f].lowered;
    for (int i = 0; i < lowered->site_count; i++) {
      const site *s = &lowered->sites[i];
      if (site_allocates(s) &&
          (u->switches_stacks || program_loses(whole, f, s->variable))) {
        tree mark = build_variant_type_copy(gimple_call_fntype(s->stmt));
        gimple_call_set_fntype(s->stmt, mark);
        u->kept->add(mark);
      }
    }
  }
}

/* Gives the direct CALL just what its function takes and returns. It may never
   run, so GCC should not warn of it. */
static void trim_call(gcall *call) {
  tree hook = gimple_call_fndecl(call), lhs = gimple_call_lhs(call);
  const model *m = model_of_function(hook);
  bool drops_result = lhs && m->replacement && m->result == RESULT_NONE;
  if (drops_result) {
    gimple_call_set_lhs(call, NULL_TREE);
    insert(gimple_build_assign(lhs, build_zero_cst(TREE_TYPE(lhs))), call,
           false);
  }
  if (drops_result || gimple_call_num_args(call) > strlen(m->arguments)) {
    auto_vec<tree> arguments;
    for (unsigned i = 0; m->arguments[i]; i++)
      arguments.safe_push(gimple_call_arg(call, i));
    tree type = m->result == RESULT_NONE && m->replacement
                    ? TREE_TYPE(hook)
                    : gimple_call_fntype(call);
    call = replace_call(call, hook, type, arguments);
  }
  forbid_warnings(call);
}

/* Leaves the call with the unit's own targets. */
static void call_hooks_by_name(const unit *u, const code_survey *survey,
                               gcall *stmt, indirect_call *call) {
  while (call->target_count &&
         call->targets[call->target_count - 1] >= first_hook(u)) {
    tree hook =
        survey->hooks[call->targets[--call->target_count] - first_hook(u)];
    push_cfun(
        DECL_STRUCT_FUNCTION(u->functions[call->use.procedure].node->decl));
    free_dominance_info(CDI_DOMINATORS);
    free_dominance_info(CDI_POST_DOMINATORS);
    trim_call(test_for_target(stmt, cgraph_node::get(hook),
                              call->target_count
                                  ? profile_probability::even()
                                  : profile_probability::very_likely()));
    pop_cfun();
    u->functions[call->use.procedure].has_new_calls = true;
  }
}

/* Makes STMT, which starts a thread, first test whether that is TARGET's. */
static void start_by_name(gcall *stmt, unsigned position, tree target) {
  tree code = gimple_call_arg(stmt, position), lhs = gimple_call_lhs(stmt);
  location_t location = gimple_location(stmt);
  gcall *copy = as_a<gcall *>(gimple_copy(stmt));
  gimple_call_set_arg(copy, position, target);
  gimple_set_vdef(copy, gimple_vop(cfun));
  edge to_call = NULL, from_call = NULL;
  edge from_copy = branch_around(stmt, &to_call, &from_call);
  append(to_call->src,
         gimple_seq_alloc_with_stmt(
             gimple_build_cond(EQ_EXPR, code, target, NULL_TREE, NULL_TREE)),
         location);
  if (lhs && TREE_CODE(lhs) == SSA_NAME) {
    gphi *phi = create_phi_node(lhs, from_copy->dest);
    gimple_call_set_lhs(stmt, make_ssa_name(TREE_TYPE(lhs)));
    gimple_call_set_lhs(copy, make_ssa_name(TREE_TYPE(lhs)));
    add_phi_arg(phi, gimple_call_lhs(stmt), from_call, location);
    add_phi_arg(phi, gimple_call_lhs(copy), from_copy, location);
    update_stmt(stmt);
  }
  append(from_copy->src, gimple_seq_alloc_with_stmt(copy), location);
}

/* The targets are complete, so the last needs no test. */
static void start_targets_by_name(const unit *u, gcall *stmt,
                                  const indirect_call *call) {
  function_info *caller = &u->functions[call->use.procedure];
  unsigned position = gimple_call_num_args(stmt) - 2;
  push_cfun(DECL_STRUCT_FUNCTION(caller->node->decl));
  free_dominance_info(CDI_DOMINATORS);
  free_dominance_info(CDI_POST_DOMINATORS);
  for (int i = 0; i < call->target_count; i++) {
    tree target =
        build_fold_addr_expr(u->functions[call->targets[i]].node->decl);
    if (i + 1 < call->target_count)
      start_by_name(stmt, position, target);
    else
      gimple_call_set_arg(stmt, position, target);
  }
  update_stmt(stmt);
  pop_cfun();
  caller->has_new_calls = true;
}

static void settle_calls(unit *u, code_survey *survey, const program *whole) {
  for (int c = 0; c < survey->flow.call_count; c++) {
    gcall *stmt = survey->statements[c];
    if (!whole->incomplete[c].cause && gimple_call_fndecl(stmt)) {
      start_targets_by_name(u, stmt, &survey->flow.calls[c]);
      survey->statements[c] = NULL;
      continue;
    }
    if (!whole->incomplete[c].cause) {
      call_hooks_by_name(u, survey, stmt, &survey->flow.calls[c]);
      continue;
    }
    ARRAY_PUSH(u->open_calls, u->open_call_count,
               open_call{gimple_location(stmt), whole->incomplete[c]});
    survey->statements[c] = NULL;
  }
  for (int i = 0; i < u->count; i++)
    if (u->functions[i].has_new_calls) {
      push_cfun(DECL_STRUCT_FUNCTION(u->functions[i].node->decl));
      repair_function();
      pop_cfun();
    }
}

static bool starts_threads(void) {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    const model *m = model_of_function(node->decl);
    if (m && m->flags & MODEL_STARTS)
      return true;
  }
  return false;
}

/* The initialisers of variables are one more procedure, after the unit's. */
void resolve_c_calls(unit *u) {
  if (!has_indirect_calls(u) && !u->options.gc && !starts_threads())
    return;
  hash_map<tree, int> statics;
  code_survey survey = {};
  survey.statics = &statics;
  char *assembly = asm_text(u);
  find_statics(u, assembly, &survey);
  find_hooks(u, &survey);
  survey_unit(u, &survey);
  survey.function = u->count;
  lowering initialisers = lower_initialisers(u, &survey);
  procedure *procedures =
      (procedure *)xmemdup(u->procedures, u->count * sizeof(procedure),
                           (u->count + 1) * sizeof(procedure));
  procedures[u->count].constraints = initialisers.list;

  fitting data = {u, &survey};
  program whole = {};
  whole.procedures = procedures;
  whole.count = u->count + 1;
  whole.exposed = (bool *)array_new(whole.count, sizeof(bool));
  whole.main = -1;
  whole.static_count = THREAD_RESULTS + 1 + (int)statics.elements();
  whole.flow = &survey.flow;
  whole.fit = fit_of;
  whole.data = &data;
  whole.tracks_allocations = u->options.gc;
  for (int i = 0; i < u->count; i++)
    if (is_main(u->functions[i].node))
      whole.main = i;
    else
      whole.exposed[i] = is_open(u, assembly, u->functions[i].node);
  solve_program(&whole);

  if (u->options.gc)
    mark_kept(u, &whole);
  settle_calls(u, &survey, &whole);
  finish_survey(u, &survey);
  program_free(&whole);
  lowering_free(&initialisers);
  free(whole.exposed);
  free(procedures);
  free(assembly);
}
