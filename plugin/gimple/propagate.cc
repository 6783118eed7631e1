/* What the variants' plans mean for each other. Counts that no callee tests and
   removals that every caller would prevent are dropped here.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "unit.h"

bool is_blamed(const unit *u, const site *s, int parameter) {
  return u->options.profile && !s->library && s->stmt && !s->starts_thread &&
         !s->gets_no_regions && !s->relay &&
         s->bindings[parameter].region == GLOBAL_REGION &&
         s->bindings[parameter].why.cause;
}

bool passes_regions(const unit *u, const site *s) {
  for (int p = 0; p < binding_count(u, s); p++)
    if (s->bindings[p].region != GLOBAL_REGION || is_blamed(u, s, p))
      return true;
  return false;
}

variant *called_variant(const unit *u, const site *s) {
  const function_info *callee = &u->functions[s->callee];
  return passes_regions(u, s) ? callee->clone : callee->original;
}

region_set real_regions(const variant *v) {
  region_set real = v->fed;
  for (int region = v->parameter_count; region < v->region_count; region++)
    if (!(v->witnesses[region] & ~v->fed))
      real |= region_bit(region);
  return real;
}

reason root_reason(const unit *u, const variant *v, const binding *b) {
  int parameter = b->region == GLOBAL_REGION       ? b->wanted - 1
                  : b->region < v->parameter_count ? b->region
                  : v->witnesses[b->region] ? ctz_hwi(v->witnesses[b->region])
                                            : -1;
  const reason *withheld = u->functions[v->function].withheld;
  return parameter >= 0 && withheld[parameter].cause ? withheld[parameter]
                                                     : b->why;
}

static bool pass_reasons(unit *u, const variant *caller, const site *s) {
  function_info *callee = &u->functions[s->callee];
  bool changed = false;
  for (int p = 0; p < callee->regions.allocating; p++) {
    reason why = root_reason(u, caller, &s->bindings[p]);
    if (!callee->withheld[p].cause && why.cause && why.cause != CAUSE_CALLER) {
      callee->withheld[p] = why;
      changed = true;
    }
  }
  return changed;
}

static bool add(region_set *set, bool condition, int region) {
  region_set added = condition ? region_bit(region) & ~*set : 0;
  *set |= added;
  return added;
}

static bool propagate_call(const unit *u, variant *caller, const site *s) {
  variant *callee = called_variant(u, s);
  region_set local = ~parameter_set(caller);
  bool changed =
      caller->sees_regions && !s->frees_no_region && !callee->sees_regions;
  callee->sees_regions |= changed;
  /* A call that has no region for a target leaves it to the indirect call. */
  variant *original = u->functions[s->callee].original;
  if (!s->stmt && original && caller->sees_regions && !original->sees_regions)
    changed = original->sees_regions = true;
  for (int p = 0; p < callee->parameter_count; p++) {
    const binding *b = &s->bindings[p];
    region_set passed = region_bit(b->region);
    changed |= add(&callee->fed, passed & real_regions(caller), p);
    changed |=
        add(&callee->released,
            u->functions[s->callee].removes & region_bit(p) && !b->protect &&
                !s->starts_thread && passed & (local | caller->released),
            p);
    changed |= add(&caller->sparse, callee->sparse & region_bit(p), b->region);
    changed |= add(&caller->strays, callee->strays & region_bit(p), b->region);
  }
  return changed;
}

/* A parameter that is not released arrives unprotected, though its creator may
   need it, so it must be protected from any callee that would remove it. */
static void settle(const unit *u, variant *v) {
  region_set unreleased = parameter_set(v) & ~v->released;
  for (int i = 0; i < v->step_count; i++)
    v->steps[i].regions &= ~unreleased;
  for (int i = 0; i < v->lowered.site_count; i++) {
    site *s = &v->lowered.sites[i];
    /* A thread's descriptors are always protected. */
    const variant *callee =
        s->library || s->starts_thread ? NULL : called_variant(u, s);
    for (int p = 0; callee && p < callee->parameter_count; p++) {
      binding *b = &s->bindings[p];
      b->protect = callee->released & region_bit(p) &&
                   (b->protect || unreleased & region_bit(b->region));
    }
  }
}

void propagate_between_variants(unit *u) {
  for (int i = 0; i < u->variant_count; i++) {
    variant *v = u->variants[i];
    const function_info *info = &u->functions[v->function];
    v->sees_regions = v->region_count > 0 || (info->exported && !u->is_go);
    /* Each side of a package's boundary expects the most of the other. */
    if (v->is_clone && (info->exported || info->record)) {
      v->fed = parameter_set(v);
      v->released = info->removes;
    }
    if (info->record)
      v->sparse = info->record->sparse;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < u->variant_count; i++) {
      variant *v = u->variants[i];
      for (int j = 0; j < v->lowered.site_count; j++)
        if (!v->lowered.sites[j].library)
          changed |= propagate_call(u, v, &v->lowered.sites[j]) |
                     pass_reasons(u, v, &v->lowered.sites[j]);
    }
  }
  for (int i = 0; i < u->variant_count; i++)
    settle(u, u->variants[i]);
}
