/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "outcomes.h"

void find_callers(const unit *u, caller_map *callers) {
  for (int i = 0; i < u->variant_count; i++) {
    const variant *v = u->variants[i];
    for (int j = 0; j < v->lowered.site_count; j++) {
      const site *s = &v->lowered.sites[j];
      if (!s->library)
        callers->get_or_insert(called_variant(u, s)).safe_push(choice{v, s, 0});
    }
  }
}

int deferred_to(choice c) {
  const binding *b = binding_of(c);
  return b->region == GLOBAL_REGION         ? b->wanted - 1
         : b->region < c.v->parameter_count ? b->region
                                            : -1;
}

struct walk {
  const unit *u;
  caller_map *callers;
  outcomes *out;
  hash_map<const variant *, unsigned> *asked; /* sets of parameters */
};

static void ask_callers(walk *w, int number, int parameter) {
  const variant *v = w->out->choices[number].v;
  unsigned *asked = &w->asked->get_or_insert(v);
  if (*asked >> parameter & 1)
    return;
  *asked |= 1U << parameter;
  auto_vec<choice> *calls = w->callers->get(v);
  for (unsigned i = 0; calls && i < calls->length(); i++) {
    w->out->choices.safe_push(choice{(*calls)[i].v, (*calls)[i].s, parameter});
    w->out->previous.safe_push(number);
  }
  const function_info *info = &w->u->functions[v->function];
  if (v->is_clone && info->exported)
    w->out->found.safe_push(outcome{OUTCOME_IMPORTER, number});
  else if (!v->is_clone && info->kind == FUNCTION_OWN &&
           has_outside_callers(w->u, info->node))
    w->out->found.safe_push(outcome{OUTCOME_OUTSIDE, number});
}

/* A local region is global if one of its witnesses is, which is all that those
   are asked for. */
void find_outcomes(const unit *u, caller_map *callers, choice first,
                   outcomes *out) {
  hash_map<const variant *, unsigned> asked;
  walk w = {u, callers, out, &asked};
  auto_vec<bool> only_global;
  out->choices.safe_push(first);
  out->previous.safe_push(-1);
  only_global.safe_push(false);
  for (unsigned i = 0; i < out->choices.length(); i++) {
    choice c = out->choices[i];
    int region = binding_of(c)->region, parameter = deferred_to(c);
    if (parameter >= 0)
      ask_callers(&w, (int)i, parameter);
    else if (region == GLOBAL_REGION)
      out->found.safe_push(outcome{OUTCOME_GLOBAL, (int)i});
    else if (!only_global[i] && real_regions(c.v) & region_bit(region))
      out->found.safe_push(outcome{OUTCOME_REGION, (int)i});
    bool witnessed = parameter < 0 && region != GLOBAL_REGION;
    for (unsigned rest = witnessed ? c.v->witnesses[region] : 0; rest;
         rest &= rest - 1)
      ask_callers(&w, (int)i, ctz_hwi(rest));
    while (only_global.length() < out->choices.length())
      only_global.safe_push(witnessed || only_global[i]);
  }
}

void find_path(const outcomes *all, int last, vec<choice> *path) {
  for (int at = last; at >= 0; at = all->previous[at])
    path->safe_push(all->choices[at]);
  path->reverse();
}
