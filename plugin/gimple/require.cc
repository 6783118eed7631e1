/* The option `require`: all that a function allocates, itself or through those
   that it calls, must be in regions.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "require.h"

#include "names.h"
#include "operand.h"
#include "verdicts.h"

enum { MAX_ERRORS = 20 };

/* Go's may leave out the directories of its package. */
static bool is_called(const char *function, const char *name) {
  if (!function || !endswith(function, name))
    return false;
  size_t lead = strlen(function) - strlen(name);
  return !lead || function[lead - 1] == '/';
}

static bool has_name(const unit *u, tree decl, const char *name) {
  char *whole = source_name(decl_label(DECL_ORIGIN(decl)), u->is_go);
  bool matches = is_called(whole, name);
  free(whole);
  return matches;
}

/* Whether some function of the unit has that name, or with IN_PACKAGE is in
   the same package. */
static bool defines(const char *name, bool in_package) {
  bool is_go = strcmp(lang_hooks.name, "GNU Go") == 0, found = false;
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION (node) {
    char *own =
        DECL_EXTERNAL(node->decl) || !DECL_NAME(node->decl)
            ? NULL
            : source_name(IDENTIFIER_POINTER(DECL_NAME(node->decl)), is_go);
    char *last_dot = own ? strrchr(own, '.') : NULL;
    if (last_dot && in_package && strcmp(last_dot, ".init") != 0 &&
        TREE_PUBLIC(node->decl) && !DECL_ARTIFICIAL(node->decl)) {
      const char *base = lbasename(own), *wanted = lbasename(name);
      found |= strncmp(base, wanted, strcspn(wanted, ".") + 1) == 0;
    } else if (!in_package) {
      found |= is_called(own, name);
    }
    free(own);
  }
  return found;
}

void find_required(rbmm_options *options) {
  bool is_go = strcmp(lang_hooks.name, "GNU Go") == 0;
  for (int i = 0; i < options->required_count; i++) {
    requirement *r = &options->required[i];
    r->defined |= defines(r->name, false);
    if (is_go && !strchr(r->name, '.'))
      error_at(UNKNOWN_LOCATION,
               "%<require%> needs a Go function with its package, as in "
               "%<main.%s%>",
               r->name);
    else if (is_go && !r->defined && defines(r->name, true))
      error_at(UNKNOWN_LOCATION, "this package has no function %qs to require",
               r->name);
  }
}

struct check {
  narrator *n;
  const char *name;
  hash_set<const variant *> called; /* by the function, at any depth */
  caller_map callers;               /* only calls that lead to or from it */
};

static bool is_within(check *c, const variant *v, gimple *stmt) {
  const unit *u = c->n->u;
  cgraph_node *node = u->functions[v->function].node;
  if (node && has_name(u, node->decl, c->name))
    return true;
  auto_vec<tree> blocks;
  if (stmt)
    find_inlined_calls(stmt, &blocks);
  for (tree block : blocks)
    if (has_name(u, BLOCK_ABSTRACT_ORIGIN(block), c->name))
      return true;
  return false;
}

static void add_callees(check *c, const variant *v, bool all) {
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (s->library || !(all || is_within(c, v, s->stmt)))
      continue;
    const variant *callee = called_variant(c->n->u, s);
    if (!c->called.add(callee))
      add_callees(c, callee, true);
  }
}

/* A callee's other callers are no concern of the function's. */
static void find_relevant_callers(check *c) {
  for (auto entry : c->n->callers) {
    bool is_below =
        c->called.contains(entry.first) && !is_within(c, entry.first, NULL);
    for (choice call : entry.second)
      if (!is_below || c->called.contains(call.v) ||
          is_within(c, call.v, call.s->stmt))
        c->callers.get_or_insert(entry.first).safe_push(call);
  }
}

/* Whether PATH, which leads from an allocation to its callers, is taken while
   the function runs. */
static bool is_on_behalf(check *c, const vec<choice> &path) {
  for (choice step : path)
    if (is_within(c, step.v, step.s->stmt))
      return true;
  return c->called.contains(path[path.length() - 1].v);
}

/* Callers that give no regions count only if no other gives any. */
static bool find_failure(check *c, const allocation *a, chain *out) {
  const unit *u = c->n->u;
  if (!a->own.s) {
    bool fails = a->own.v && (c->called.contains(a->own.v) ||
                              is_within(c, a->own.v, a->stmt));
    if (fails)
      tell_plainly(a->location, a->reason, a->advice, out);
    return fails;
  }
  if (!c->called.contains(a->own.v) && !is_within(c, a->own.v, a->stmt))
    return false;
  outcomes all;
  find_outcomes(u, &c->callers, a->own, &all);
  for (outcome one : all.found) {
    auto_vec<choice> path;
    find_path(&all, one.last, &path);
    const variant *last = path[path.length() - 1].v;
    if ((one.kind == OUTCOME_GLOBAL ||
         (one.kind == OUTCOME_OUTSIDE && !u->functions[last->function].clone &&
          !c->called.contains(last))) &&
        is_on_behalf(c, path)) {
      tell_chain(c->n, path, one.kind, out);
      return true;
    }
  }
  return false;
}

static void check_requirement(narrator *n, const vec<allocation> &all,
                              const char *name) {
  check c;
  c.n = n;
  c.name = name;
  for (int i = 0; i < n->u->variant_count; i++)
    add_callees(&c, n->u->variants[i], false);
  find_relevant_callers(&c);
  location_t told = UNKNOWN_LOCATION;
  for (unsigned i = 0, errors = 0; i < all.length() && errors < MAX_ERRORS;
       i++) {
    chain why;
    if (all[i].location == told || !find_failure(&c, &all[i], &why))
      continue;
    auto_diagnostic_group group;
    error_at(all[i].location,
             "%s in the global region, but regions are required of %qs: %s",
             allocates_text(&all[i]), name, why.reason);
    note_chain(&why);
    told = all[i].location;
    errors++;
  }
}

static void check_size(const unit *u, const char *name) {
  cgraph_node *node = NULL;
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (node->get_uid() < u->uid_limit && has_own_body(node) &&
        !u->numbers[node->get_uid()] && has_name(u, node->decl, name))
      error_at(DECL_SOURCE_LOCATION(node->decl),
               "regions are required of %qs, which is too large to analyse",
               name);
  }
}

void check_required(const unit *u) {
  narrator n(u);
  auto_vec<allocation> all;
  find_allocations(u, &all);
  for (int i = 0; i < u->options.required_count; i++) {
    const requirement *r = &u->options.required[i];
    if (!r->defined && !u->is_go && (in_lto_p || u->options.whole_program))
      error_at(UNKNOWN_LOCATION, "the program has no function %qs to require",
               r->name);
    check_size(u, r->name);
    check_requirement(&n, all, r->name);
  }
}

void report_unchanged(const rbmm_options *options, const char *because) {
  if (options->explain)
    inform(UNKNOWN_LOCATION, "rbmm leaves this code alone, as %s", because);
  for (int i = 0; i < options->required_count; i++)
    if (options->required[i].defined)
      error_at(UNKNOWN_LOCATION,
               "regions are required of %qs, but rbmm leaves this code alone, "
               "as %s",
               options->required[i].name, because);
}
