/* The notes of the option `explain`: a group for each allocation.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lifetime-notes.h"
#include "names.h"
#include "verdicts.h"

/* Of each kind; the rest are only counted. */
enum { MAX_TOLD = 3 };

/* An outcome, with the place that decides it. */
struct finding {
  location_t location;
  const allocation *a;
  const outcomes *all;
  outcome one;
};

struct verdict {
  auto_vec<finding> regions, globals, outside;
  bool importers;
  auto_delete_vec<outcomes> owned;
};

static choice last_choice(const finding *f) {
  return f->all->choices[f->one.last];
}

/* A dispatcher has no place of its own. */
static location_t deciding_place(const unit *u, const finding *f) {
  choice c = last_choice(f);
  if (f->one.kind == OUTCOME_REGION)
    return name_region(u, c.v, binding_of(c)->region).location;
  return c.s->stmt ? place_of(c.s->stmt, c.v->node->decl)
                   : get_pure_location(binding_of(c)->why.location);
}

static void add_finding(vec<finding> *list, finding f) {
  for (const finding &earlier : *list)
    if (earlier.location == f.location)
      return;
  list->safe_push(f);
}

static void add_copy(narrator *n, const allocation *a, verdict *v) {
  if (!a->own.s) {
    add_finding(&v->globals, finding{a->location, a, NULL, {}});
    return;
  }
  outcomes *all = new outcomes;
  v->owned.safe_push(all);
  find_outcomes(n->u, &n->callers, a->own, all);
  for (outcome one : all->found) {
    finding f = {UNKNOWN_LOCATION, a, all, one};
    f.location = deciding_place(n->u, &f);
    v->importers |= one.kind == OUTCOME_IMPORTER;
    if (one.kind != OUTCOME_IMPORTER)
      add_finding(one.kind == OUTCOME_REGION   ? &v->regions
                  : one.kind == OUTCOME_GLOBAL ? &v->globals
                                               : &v->outside,
                  f);
  }
}

static void tell(narrator *n, const finding *f, chain *out) {
  if (!f->all) {
    tell_plainly(f->location, f->a->reason, f->a->advice, out);
    return;
  }
  auto_vec<choice> path;
  find_path(f->all, f->one.last, &path);
  tell_chain(n, path, f->one.kind, out);
}

static const char *region_text(const unit *u, const finding *f) {
  choice c = last_choice(f);
  expanded_location at = expand_location(f->location);
  return format_text("a region of '%s' (%s:%d)",
                     name_region(u, c.v, binding_of(c)->region).function,
                     at.file ? lbasename(at.file) : "?", at.line);
}

static const char *headline(const unit *u, const verdict *v,
                            const chain *first) {
  const char *where =
      v->regions.length() == 1 && !v->importers ? region_text(u, &v->regions[0])
      : !v->regions.is_empty() ? "a region, which depends on the caller"
      : v->importers ? (u->is_go ? "a region, if its caller in another package "
                                   "has one"
                                 : "a region, if its caller in another file "
                                   "has one")
                     : NULL;
  if (!first)
    return where ? where : "no region, as nothing calls it";
  return where
             ? format_text("%s; but for some callers in the global region: %s",
                           where, first->reason)
             : format_text("the global region: %s", first->reason);
}

/* A function that is called both by name and through a pointer has an original
   that gets no regions, which is worth telling only if there is nothing else.
 */
static void explain_verdict(narrator *n, const allocation *a, verdict *v) {
  if (v->regions.is_empty() && v->globals.is_empty() && !v->importers &&
      !v->outside.is_empty())
    v->globals.safe_push(v->outside[0]);
  chain chains[MAX_TOLD];
  unsigned told = MIN(v->globals.length(), (unsigned)MAX_TOLD);
  for (unsigned i = 0; i < told; i++)
    tell(n, &v->globals[i], &chains[i]);
  auto_diagnostic_group group;
  inform(a->location, "%s in %s", allocates_text(a),
         headline(n->u, v, told ? chains : NULL));
  for (unsigned i = 0; i < MIN(v->regions.length(), (unsigned)MAX_TOLD); i++) {
    choice c = last_choice(&v->regions[i]);
    if (v->regions.length() > 1 || v->importers)
      inform(v->regions[i].location, "one is %s",
             region_text(n->u, &v->regions[i]));
    note_lifetime(n->u, c.v, binding_of(c)->region);
  }
  if (v->regions.length() > MAX_TOLD)
    inform(a->location, "other callers give other regions, %u in all",
           v->regions.length());
  for (unsigned i = 0; i < told; i++) {
    if (i || !v->regions.is_empty() || v->importers)
      inform(a->location, "for %s caller it is global: %s",
             i ? "another" : "one", chains[i].reason);
    note_chain(&chains[i]);
  }
  if (v->globals.length() > told)
    inform(a->location, "it is global for other callers too, %u in all",
           v->globals.length());
}

void explain_unit(const unit *u) {
  narrator n(u);
  auto_vec<allocation> all;
  find_allocations(u, &all);
  if (flag_generate_lto && !all.is_empty())
    inform(all[0].location, "these verdicts are for this file alone; the link "
                            "decides again, with the whole program");
  for (unsigned i = 0, first = 0; i < all.length(); first = i) {
    verdict v;
    v.importers = false;
    for (; i < all.length() && all[i].location == all[first].location &&
           all[i].what == all[first].what;
         i++)
      add_copy(&n, &all[i], &v);
    explain_verdict(&n, &all[first], &v);
  }
}
