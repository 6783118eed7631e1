/* The pass from start to end.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "generations.h"
#include "operand.h"
#include "require.h"
#include "runtime.h"
#include "symbols.h"

static bool is_c_language(const char *name) {
  return startswith(name, "GNU C") && name[strlen("GNU C")] != '+';
}

/* In lto1 only a function's own unit knows its language. gccgo gives its
   functions none. */
static bool is_handled_language(tree decl) {
  const_tree context = in_lto_p ? get_ultimate_context(decl) : NULL_TREE;
  const char *name =
      context ? TRANSLATION_UNIT_LANGUAGE(context) : lang_hooks.name;
  return !name || is_c_language(name) || strcmp(name, "GNU Go") == 0 ||
         strcmp(name, "GNU GIMPLE") == 0;
}

static void note_control(unit *u, const char *name) {
  u->switches_stacks |=
      strcmp(name, "makecontext") == 0 || strcmp(name, "swapcontext") == 0;
  u->jumps |= strstr(name, "setjmp") || strstr(name, "longjmp");
}

/* Returns false if the unit has an allocator of its own, or is libgo's. */
static bool find_language(unit *u) {
  cgraph_node *node = NULL;
  u->is_go = strcmp(lang_hooks.name, "GNU Go") == 0;
  FOR_EACH_FUNCTION (node) {
    const model *m =
        TREE_PUBLIC(node->decl) ? find_model(symbol_name(node->decl)) : NULL;
    if (TREE_PUBLIC(node->decl))
      note_control(u, symbol_name(node->decl));
    if (!m || !m->replacement || !applies_to(u, m))
      continue;
    if (node->definition && !DECL_EXTERNAL(node->decl) &&
        !(m->flags & MODEL_UNRESERVED))
      return false;
    u->is_go |= in_lto_p && m->flags & MODEL_GO;
  }
  return true;
}

bool has_own_body(cgraph_node *node) {
  return node->has_gimple_body_p() && !node->inlined_to &&
         !node->in_other_partition && !DECL_EXTERNAL(node->decl) &&
         is_handled_language(node->decl);
}

int add_function(unit *u, function_kind kind, cgraph_node *node) {
  function_info info = {};
  info.kind = kind;
  info.node = node;
  int number = u->count;
  ARRAY_PUSH(u->functions, u->count, info);
  u->procedures =
      (procedure *)array_grow(u->procedures, number, sizeof(procedure));
  u->procedures[number] = procedure{};
  if (node)
    u->numbers[node->get_uid()] = u->count;
  return number;
}

int function_number(const unit *u, tree decl) {
  cgraph_node *node = cgraph_node::get(decl);
  availability available = AVAIL_NOT_AVAILABLE;
  if (node)
    node = node->ultimate_alias_target(
        &available, cfun ? cgraph_node::get(cfun->decl) : NULL);
  int number =
      node && node->get_uid() < u->uid_limit ? u->numbers[node->get_uid()] : 0;
  return number && (available >= AVAIL_AVAILABLE ||
                    u->functions[number - 1].kind == FUNCTION_IMPORTED)
             ? number - 1
             : -1;
}

/* Liveness takes time, and callees' summaries take room, that grow faster than
   the function. One that is left out is as outside code. */
static bool is_too_large(const unit *u, cgraph_node *node) {
  enum { MAX_STATEMENTS = 30000 };
  int count = 0;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, DECL_STRUCT_FUNCTION(node->decl)) {
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      count++;
  }
  if (count > MAX_STATEMENTS && u->options.explain)
    inform(DECL_SOURCE_LOCATION(node->decl),
           "%qs has %d statements, which is past the limit of %d, so what it "
           "allocates or is given stays in the global region",
           decl_label(node->decl), count, MAX_STATEMENTS);
  return count > MAX_STATEMENTS;
}

static void find_functions(unit *u) {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (has_own_body(node))
      node->get_body(); /* applies inlining, which changes the list */
  }
  u->uid_limit = symtab->cgraph_max_uid;
  u->numbers = (int *)array_new(u->uid_limit, sizeof(int));
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (has_own_body(node) &&
        gimple_in_ssa_p(DECL_STRUCT_FUNCTION(node->decl)) &&
        !is_too_large(u, node))
      add_function(u, FUNCTION_OWN, node);
  }
  for (int i = 0; !u->is_go && i < u->count; i++) {
    push_cfun(DECL_STRUCT_FUNCTION(u->functions[i].node->decl));
    u->functions[i].format = 1 + format_parameter();
    pop_cfun();
  }
}

static void analyse(unit *u) {
  for (int i = 0; i < u->count; i++) {
    function_info *info = &u->functions[i];
    if (info->kind == FUNCTION_OWN) {
      push_cfun(DECL_STRUCT_FUNCTION(info->node->decl));
      info->lowered = lower_function(u, box_count_of(cfun->decl), NULL);
      pop_cfun();
    }
  }
  find_sweepers(u);
  for (int i = 0; i < u->count; i++) {
    const function_info *info = &u->functions[i];
    if (info->kind == FUNCTION_IMPORTED)
      continue;
    u->procedures[i].constraints = info->lowered.list;
    u->procedures[i].allocates_globally = !can_be_cloned(info);
    u->procedures[i].sweeps = info->sweeps;
  }
  int *order = (int *)array_new(u->count, sizeof(int));
  solve_unit(u->procedures, u->count, order);
  confirm_sweepers(u);
  choose_signatures(u, order);
  if (has_collector(u))
    find_opaque_functions(u, order);
  free(order);
}

static void require_variant(unit *u, int number, bool clone) {
  function_info *info = &u->functions[number];
  variant **slot = clone ? &info->clone : &info->original;
  if (*slot)
    return;
  variant *v = *slot = (variant *)array_new(1, sizeof(variant));
  v->function = number;
  v->is_clone = clone;
  v->node = !clone || !info->node ? info->node
            : info->record
                ? imported_clone(info)
                : clone_with_regions(info->node, info->regions.count);
  v->region_count = v->parameter_count = clone ? info->regions.count : 0;
  ARRAY_PUSH(u->variants, u->variant_count, v);
}

static void plan_own(const unit *u, variant *v) {
  const lowering *original = &u->functions[v->function].lowered;
  push_cfun(DECL_STRUCT_FUNCTION(v->node->decl));
  /* Cloning may simplify the body, so a clone is lowered afresh. */
  v->lowered = v->is_clone ? lower_function(u, original->list.box_count, NULL)
                           : *original;
  plan_variant(u, v);
  pop_cfun();
}

bool has_outside_callers(const unit *u, cgraph_node *node) {
  for (cgraph_edge *call = node->callers; call; call = call->next_caller)
    if (!is_analysed(u, call->caller))
      return true;
  return !node->local || !node->only_called_directly_p();
}

/* Plans the functions that outside code can call, and whatever they need. No
   body is rewritten yet, so clones are made from the bodies analysed. A body
   that is not planned stays stock code, which is correct: only planned code has
   region objects to pass. Any code may meet the collector's objects. */
static void plan(unit *u) {
  for (int i = 0; i < u->count; i++) {
    const function_info *info = &u->functions[i];
    if (info->kind == FUNCTION_OWN &&
        (u->options.gc || has_outside_callers(u, info->node)))
      require_variant(u, i, false);
    if (info->exported && info->regions.count)
      require_variant(u, i, true);
  }
  for (int i = 0; i < u->variant_count; i++) {
    variant *v = u->variants[i];
    const function_info *info = &u->functions[v->function];
    if (info->kind == FUNCTION_OWN) {
      plan_own(u, v);
    } else if (info->kind == FUNCTION_DISPATCHER) {
      plan_dispatcher(u, v);
    }
    for (int j = 0; j < v->lowered.site_count; j++) {
      const site *s = &v->lowered.sites[j];
      if (!s->library)
        require_variant(u, s->callee, passes_regions(u, s));
    }
  }
  propagate_between_variants(u);
  find_finite_regions(u);
}

static bool rewrite(unit *u) {
  bool changed = false;
  for (int i = 0; i < u->variant_count; i++) {
    variant *v = u->variants[i];
    if (u->functions[v->function].kind != FUNCTION_OWN)
      continue;
    push_cfun(DECL_STRUCT_FUNCTION(v->node->decl));
    changed |= rewrite_variant(u, v);
    changed |= u->options.gc && pin_kernel_buffers();
    pop_cfun();
  }
  /* They say that callers of malloc and free leave descriptors and cursors
     alone. GCC works them out again as it compiles each function. */
  if (changed)
    forget_modref_summaries();
  return changed;
}

static void unit_free(unit *u) {
  for (int i = 0; i < u->variant_count; i++) {
    if (u->functions[u->variants[i]->function].kind != FUNCTION_OWN)
      free(u->variants[i]->lowered.sites);
    else if (u->variants[i]->is_clone)
      lowering_free(&u->variants[i]->lowered);
    free(u->variants[i]->steps);
    free(u->variants[i]->dead_loops);
    free(u->variants[i]);
  }
  for (int i = 0; i < u->count; i++) {
    if (u->functions[i].record)
      continue;
    lowering_free(&u->functions[i].lowered);
    free(u->functions[i].regions.of_node);
    summary_free(&u->procedures[i].summary);
  }
  free(u->variants);
  free(u->functions);
  free(u->procedures);
  free(u->numbers);
  records_free(&u->imported);
  if (u->tags)
    tag_index_free(u->tags);
  delete u->dispatchers;
  delete u->kept;
  free(u->open_calls);
}

bool transform_unit(const rbmm_options *options) {
  unit u = {};
  u.options = *options;
  if (!find_language(&u)) {
    report_unchanged(options, "it defines the allocator itself");
    return false;
  }
  u.options.gc &= !u.is_go;
  FILE *dump = dump_file;
  set_dump_file(NULL); /* GCC's own helpers would write to it */
  find_functions(&u);
  if (u.is_go && !in_lto_p) {
    import_packages(&u);
    choose_exports(&u);
    resolve_go_calls(&u);
  } else if (!u.is_go) {
    import_libraries(&u);
    choose_exports(&u);
    resolve_c_calls(&u);
  }
  analyse(&u);
  plan(&u);
  if (dump)
    dump_unit(dump, &u);
  if (u.options.explain)
    explain_unit(&u);
  if (u.options.required_count && !flag_generate_lto)
    check_required(&u);
  if (u.options.profile)
    make_places(&u);
  bool changed = rewrite(&u);
  if (u.options.gc)
    choose_generations(&u);
  if (u.options.gc)
    emit_constructor("rbmm_gc_Start");
  else if (changed && u.jumps && !u.is_go)
    emit_constructor("rbmm_ExpectJumps");
  emit_import_checks(&u);
  emit_exports(&u);
  set_dump_file(dump);
  unit_free(&u);
  return changed;
}
