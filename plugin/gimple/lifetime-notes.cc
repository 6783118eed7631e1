/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "lifetime-notes.h"

#include "chain.h"
#include "names.h"

enum { MAX_OF_A_KIND = 3, MAX_BLOCKS = 8 };

gimple *region_origin(const variant *v, int region) {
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

static chain_step describe_step(const variant *v, const step *s, int region) {
  gimple *stmt = s->on_edge ? next_statement(s->on_edge) : s->stmt;
  bool at_end =
      !stmt || (gimple_code(stmt) == GIMPLE_RETURN && !has_place(stmt));
  location_t end = DECL_STRUCT_FUNCTION(v->node->decl)->function_end_locus;
  location_t location = at_end && end > BUILTINS_LOCATION
                            ? get_pure_location(end)
                            : place_of(stmt, v->node->decl);
  const char *when = at_end     ? "when this function returns"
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
      inform(notes[i].location, "%s, and is %s on %u other paths",
             notes[i].text, verb, notes.length() - MAX_OF_A_KIND);
    else
      inform(notes[i].location, "%s", notes[i].text);
}

void note_lifetime(const unit *u, const variant *v, int region) {
  auto_vec<chain_step> starts, ends;
  find_other_ends(u, v, region, &ends);
  for (int i = 0; i < v->step_count; i++)
    if (v->steps[i].regions & region_bit(region))
      add_once(v->steps[i].kind == STEP_CREATE ? &starts : &ends,
               describe_step(v, &v->steps[i], region));
  note_some(starts, "created");
  note_some(ends, "removed");
  if (ends.is_empty())
    inform(place_of(NULL, v->node->decl),
           "it is never removed, as this function does not return");
}
