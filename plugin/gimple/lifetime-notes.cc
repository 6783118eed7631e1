/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "lifetime-notes.h"

#include "chain.h"
#include "names.h"

enum { MAX_OF_A_KIND = 3, MAX_BLOCKS = 8 };

static gimple *region_origin(const variant *v, int region) {
  for (int i = 0; i < v->lowered.site_count; i++)
    for (const binding &b : v->lowered.sites[i].bindings)
      if (b.region == region)
        return v->lowered.sites[i].stmt;
  return NULL;
}

static bool has_place(const gimple *stmt) {
  return LOCATION_LOCUS(gimple_location(stmt)) > BUILTINS_LOCATION &&
         !gimple_clobber_p(stmt);
}

/* What runs first after ALONG; NULL if that is the function's end. */
static gimple *next_statement(edge along) {
  basic_block block = along->dest;
  for (int i = 0; i < MAX_BLOCKS && block->index != EXIT_BLOCK; i++) {
    for (gimple_stmt_iterator at = gsi_start_nondebug_after_labels_bb(block);
         !gsi_end_p(at); gsi_next_nondebug(&at))
      if (has_place(gsi_stmt(at)))
        return gsi_stmt(at);
    if (!EDGE_COUNT(block->succs))
      break;
    block = EDGE_SUCC(block, 0)->dest;
  }
  return NULL;
}

static gimple *statement_at(const step *s) {
  return s->on_edge ? next_statement(s->on_edge) : s->stmt;
}

/* Outermost first. STMT may be NULL. */
static void find_scopes(gimple *stmt, vec<tree> *scopes) {
  if (stmt)
    find_inlined_calls(stmt, scopes);
  scopes->reverse();
}

/* The inlined calls that the whole of REGION's life is within. */
static void find_owner(const variant *v, int region, vec<tree> *owner) {
  find_scopes(region_origin(v, region), owner);
  for (int i = 0; i < v->step_count; i++) {
    const step *s = &v->steps[i];
    if (!(s->regions & region_bit(region)))
      continue;
    auto_vec<tree> scopes;
    find_scopes(s->on_edge && last_stmt(s->on_edge->src)
                    ? last_stmt(s->on_edge->src)
                    : statement_at(s),
                &scopes);
    unsigned common = 0;
    while (common < MIN(owner->length(), scopes.length()) &&
           (*owner)[common] == scopes[common])
      common++;
    owner->truncate(common);
  }
}

/* Where STMT is in the source of the function that is DEPTH calls deep. */
static location_t place_in_owner(const variant *v, gimple *stmt,
                                 unsigned depth) {
  auto_vec<tree> scopes;
  find_scopes(stmt, &scopes);
  return depth < scopes.length() ? get_pure_location(LOCATION_LOCUS(
                                       BLOCK_SOURCE_LOCATION(scopes[depth])))
                                 : place_of(stmt, v->node->decl);
}

region_name name_region(const unit *u, const variant *v, int region) {
  gimple *origin = region_origin(v, region);
  if (!origin)
    return region_name{NULL, UNKNOWN_LOCATION};
  auto_vec<tree> owner;
  find_owner(v, region, &owner);
  const char *inlined =
      owner.is_empty() ? NULL
                       : function_label(u, BLOCK_ABSTRACT_ORIGIN(owner.last()));
  return region_name{inlined ? inlined : enclosing_function(u, v, NULL),
                     place_in_owner(v, origin, owner.length())};
}

static chain_step describe_step(const variant *v, const step *s, int region,
                                const vec<tree> &owner) {
  gimple *stmt = statement_at(s);
  unsigned depth = owner.length();
  auto_vec<tree> scopes;
  find_scopes(stmt, &scopes);
  if (depth && s->kind == STEP_REMOVE &&
      (scopes.length() < depth || scopes[depth - 1] != owner[depth - 1]))
    return chain_step{get_pure_location(LOCATION_LOCUS(
                          BLOCK_SOURCE_LOCATION(owner[depth - 1]))),
                      "it is removed as this call returns"};
  bool at_end =
      !stmt || (gimple_code(stmt) == GIMPLE_RETURN && !has_place(stmt));
  location_t end = DECL_STRUCT_FUNCTION(v->node->decl)->function_end_locus;
  location_t location = at_end && end > BUILTINS_LOCATION
                            ? get_pure_location(end)
                            : place_in_owner(v, stmt, depth);
  const char *when = at_end ? "when this function returns"
                     : location != place_of(stmt, v->node->decl)
                         ? "within this call"
                     : s->after ? "after this"
                                : "before this";
  if (s->kind == STEP_CREATE)
    return chain_step{location, (v->finite | v->sole) & region_bit(region)
                                    ? "the region is created here, in the frame"
                                    : "the region is created here"};
  return chain_step{location, format_text(s->kind == STEP_TURN
                                              ? "its older half is removed %s"
                                              : "it is removed %s",
                                          when)};
}

static void add_once(vec<chain_step> *notes, chain_step note) {
  for (const chain_step &earlier : *notes)
    if (earlier.location == note.location)
      return;
  notes->safe_push(note);
}

static void find_other_ends(const unit *u, const variant *v, int region,
                            vec<chain_step> *ends) {
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    location_t location = place_of(s->stmt, v->node->decl);
    if ((s->shared | s->listed) & region_bit(region))
      add_once(
          ends,
          chain_step{location, format_text("it lasts as long as any %s that "
                                           "starts with it here",
                                           u->is_go ? "goroutine" : "thread")});
    for (int p = 0; !s->library && !s->starts_thread && p < binding_count(u, s);
         p++)
      if (s->bindings[p].region == region && !s->bindings[p].protect &&
          called_variant(u, s)->released & region_bit(p))
        add_once(ends, chain_step{location,
                                  format_text("'%s' may remove it during this "
                                              "call",
                                              callee_label(u, s))});
  }
}

static void note_some(const vec<chain_step> &notes, const char *verb) {
  for (unsigned i = 0; i < MIN(notes.length(), (unsigned)MAX_OF_A_KIND); i++)
    if (i + 1 == MAX_OF_A_KIND && notes.length() > MAX_OF_A_KIND)
      inform(notes[i].location, "%s; it is %s at %u places in all",
             notes[i].text, verb, notes.length());
    else
      inform(notes[i].location, "%s", notes[i].text);
}

void note_lifetime(const unit *u, const variant *v, int region) {
  auto_vec<chain_step> starts, ends;
  auto_vec<tree> owner;
  find_owner(v, region, &owner);
  find_other_ends(u, v, region, &ends);
  for (int i = 0; i < v->step_count; i++)
    if (v->steps[i].regions & region_bit(region))
      add_once(v->steps[i].kind == STEP_CREATE ? &starts : &ends,
               describe_step(v, &v->steps[i], region, owner));
  note_some(starts, "created");
  note_some(ends, "removed");
  if (is_unscanned(v, region))
    inform(name_region(u, v, region).location,
           "it points only into itself, so the collector does not scan it");
  if (ends.is_empty())
    inform(name_region(u, v, region).location,
           "it is never removed, as what follows does not return");
}
