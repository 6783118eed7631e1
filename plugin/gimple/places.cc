/* The places of a profile; docs/profile-format.md has their text.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lifetime-notes.h"
#include "names.h"
#include "rewrite.h"
#include "verdicts.h"

static void add_field(obstack *line, const char *text) {
  obstack_1grow(line, '\t');
  for (; text && *text; text++) {
    char escape[sizeof "%00"] = {*text};
    if (ISCNTRL(*text) || *text == '%')
      snprintf(escape, sizeof escape, "%%%02X", (unsigned char)*text);
    obstack_grow(line, escape, strlen(escape));
  }
}

static void add_location(obstack *line, location_t location) {
  expanded_location at = expand_location(location);
  add_field(line, at.file ? remap_debug_filename(at.file) : NULL);
  add_field(line, format_text("%d", at.line));
}

static tree new_variable(const char *text, size_t size) {
  static unsigned count;
  tree type = build_array_type_nelts(char_type_node, size);
  tree decl =
      build_decl(UNKNOWN_LOCATION, VAR_DECL,
                 get_identifier(format_text("rbmm.place.%u", count++)), type);
  TREE_STATIC(decl) = TREE_ADDRESSABLE(decl) = TREE_USED(decl) = 1;
  DECL_ARTIFICIAL(decl) = DECL_IGNORED_P(decl) = DECL_USER_ALIGN(decl) = 1;
  SET_DECL_ALIGN(decl, POINTER_SIZE);
  SET_DECL_ASSEMBLER_NAME(decl, DECL_NAME(decl));
  DECL_INITIAL(decl) = build_string((int)size, text);
  TREE_TYPE(DECL_INITIAL(decl)) = type;
  TREE_CONSTANT(DECL_INITIAL(decl)) = TREE_STATIC(DECL_INITIAL(decl)) = 1;
  varpool_node::add(decl);
  return decl;
}

/* WHY may be NULL. */
static tree new_place(const char *kind, location_t location,
                      const char *function, const char *what,
                      const chain *why) {
  obstack line;
  gcc_obstack_init(&line);
  static const char zeroes[sizeof(rbmm_place)] = {};
  obstack_grow(&line, zeroes, sizeof zeroes);
  obstack_grow(&line, kind, strlen(kind));
  add_location(&line, location);
  add_field(&line, function);
  add_field(&line, what);
  add_field(&line, why ? why->reason : NULL);
  add_field(&line, why ? why->advice : NULL);
  for (unsigned i = 0; why && i < why->steps.length(); i++) {
    add_location(&line, why->steps[i].location);
    add_field(&line, why->steps[i].text);
  }
  obstack_1grow(&line, '\0');
  size_t size = obstack_object_size(&line);
  tree decl = new_variable((const char *)obstack_finish(&line), size);
  obstack_free(&line, NULL);
  return decl;
}

/* If callers decide, those that give no regions are the likeliest: any other
   would have named itself. */
static bool tell_why(narrator *n, choice c, chain *out) {
  outcomes all;
  find_outcomes(n->u, &n->callers, c, &all);
  const outcome *best = NULL;
  for (const outcome &one : all.found)
    if (one.kind == OUTCOME_OUTSIDE ? !best || best->kind != OUTCOME_OUTSIDE
                                    : !best && one.kind == OUTCOME_GLOBAL)
      best = &one;
  if (!best)
    return false;
  auto_vec<choice> path;
  find_path(&all, best->last, &path);
  tell_chain(n, path, best->kind, out);
  return true;
}

static void add_site_places(narrator *n, const variant *v, site *s) {
  for (int p = 0; p < binding_count(n->u, s); p++) {
    if (!s->library && !is_blamed(n->u, s, p))
      continue;
    chain why;
    bool global = tell_why(n, choice{v, s, p}, &why);
    s->bindings[p].place = new_place(
        s->library ? "allocation" : "global", place_of(s->stmt, v->node->decl),
        enclosing_function(n->u, v, s->stmt), callee_label(n->u, s),
        global ? &why : NULL);
  }
}

void make_places(const unit *u) {
  narrator n(u);
  for (int i = 0; i < u->variant_count; i++) {
    variant *v = u->variants[i];
    if (u->functions[v->function].kind != FUNCTION_OWN)
      continue;
    for (int j = 0; j < v->lowered.site_count; j++)
      add_site_places(&n, v, &v->lowered.sites[j]);
    for (int region = v->parameter_count; region < v->region_count; region++) {
      region_name name = name_region(u, v, region);
      if (name.function)
        v->places[region] =
            new_place("region", name.location, name.function, NULL, NULL);
    }
  }
}

static tree call_with_place(gimple_seq *seq, const char *name, tree result,
                            tree place) {
  gcall *call = gimple_build_call(
      declare_function(
          name, build_function_type_list(result, ptr_type_node, NULL_TREE)),
      1, build_fold_addr_expr(place));
  gimple_call_set_lhs(call, make_ssa_name(result));
  gimple_seq_add_stmt(seq, call);
  return gimple_call_lhs(call);
}

tree flags_with_place(gimple_seq *seq, tree flags, tree place) {
  return place ? gimple_build(seq, BIT_IOR_EXPR, uint32_type_node, flags,
                              call_with_place(seq, "rbmm_ProfileRegion",
                                              uint32_type_node, place))
               : flags;
}

tree global_region_of(gcall *call, tree place) {
  gimple_seq seq = NULL;
  tree region =
      call_with_place(&seq, "rbmm_ProfileGlobal", ptr_type_node, place);
  insert(seq, call, false);
  return region;
}

void announce_call(gcall *call, tree place) {
  tree type = build_function_type_list(void_type_node, ptr_type_node,
                                       ptr_type_node, NULL_TREE);
  insert(gimple_build_call(declare_function("rbmm_ProfileCall", type), 2,
                           build_fold_addr_expr(place),
                           unshare_expr(gimple_call_arg(call, 0))),
         call, false);
}

void announce_bump(gimple_seq *seq, gcall *call, const site *s) {
  size_t size = 0;
  if (!s->bindings[0].place || !constant_size(call, s->library, &size))
    return;
  tree type = build_function_type_list(
      void_type_node, ptr_type_node, ptr_type_node, size_type_node, NULL_TREE);
  gimple_seq_add_stmt(
      seq, gimple_build_call(declare_function("rbmm_ProfileBump", type), 3,
                             build_fold_addr_expr(s->bindings[0].place),
                             unshare_expr(gimple_call_arg(call, 0)),
                             build_int_cst(size_type_node, size)));
}
