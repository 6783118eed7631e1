/* Regions that provably hold a few bytes, and so live in their creator's frame.
   SPDX-License-Identifier: GPL-3.0-or-later

   libregion hands out such a region's bytes with no test, so a bound must never
   be too low. And free cannot tell its objects from malloc's, so in C every
   call that might free one must be left out. */
#include "planner.h"
#include "runtime.h"

/* For all of a function's finite regions. C's stack is the smaller. */
enum { MAX_C_BYTES = 256, MAX_GO_BYTES = 1024 };

/* Two bounds that are no sizes. Adding anything to the first makes the second.
 */
enum { ONE_OBJECT = MAX_GO_BYTES + 1, TOO_MANY };

static int64_t finite_bytes(const gcall *call, const model *m) {
  size_t size = 0;
  bool bumps = m->flags & MODEL_BUMPS;
  if (bumps && constant_size(call, m, &size) && size &&
      size <= (m->flags & MODEL_GO ? MAX_GO_BYTES : MAX_C_BYTES))
    return (int64_t)rbmm_finite_size(size);
  bool copies_text =
      m->arguments[0] && !m->arguments[strspn(m->arguments, ".")];
  return !(m->flags & MODEL_GO) && (bumps || copies_text) ? ONE_OBJECT
                                                          : TOO_MANY;
}

void measure_sites(planner *p, const lifetimes *times) {
  const lowering *lowered = &p->v->lowered;
  for (int region = 0; region < p->v->region_count; region++) {
    bool *repeats = blocks_in_cycles(
        &p->f, region < p->v->parameter_count ? NULL : times->active,
        region_bit(region));
    for (int i = 0; i < lowered->site_count; i++)
      for (binding &b : lowered->sites[i].bindings)
        if (b.region == region)
          b.repeats = repeats[gimple_bb(lowered->sites[i].stmt)->index];
    free(repeats);
  }
  for (int i = 0; i < lowered->site_count; i++) {
    site *s = &lowered->sites[i];
    if (site_allocates(s))
      s->bytes = finite_bytes(s->stmt, s->library);
  }
}

/* Returns whether any bound rose. */
static bool raise_bounds(const unit *u, variant *v) {
  int64_t sums[MAX_REGIONS] = {};
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    for (region_set rest = s->shared | s->listed; rest; rest &= rest - 1)
      sums[ctz_hwi(rest)] = TOO_MANY;
    for (int p = 0; p < binding_count(u, s); p++) {
      const binding *b = &s->bindings[p];
      if (b->region == GLOBAL_REGION)
        continue;
      int64_t bytes = s->library ? s->bytes : called_variant(u, s)->bounds[p];
      sums[b->region] +=
          MIN(bytes && b->repeats ? UNBOUNDED : bytes, (int64_t)TOO_MANY);
    }
  }
  bool changed = false;
  for (int region = 0; region < v->region_count; region++) {
    int64_t sum = MIN(sums[region], (int64_t)TOO_MANY);
    changed |= sum > v->bounds[region];
    v->bounds[region] = MAX(sum, v->bounds[region]);
  }
  return changed;
}

static void choose_finite(const unit *u, variant *v) {
  region_set freed = 0, early = 0;
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (s->free_fate == FATE_RUNS || !can_skip(v, s->freed) ||
        !pow2p_hwi(s->freed))
      freed |= s->freed;
    if (s->free_fate != FATE_DEAD)
      early |= s->freed;
  }
  int64_t room = u->is_go ? MAX_GO_BYTES : MAX_C_BYTES;
  for (int region = v->parameter_count; region < v->region_count; region++)
    if (v->turning & region_bit(region)) {
      continue; /* it has two halves, and a frame has one buffer for it */
    } else if (IN_RANGE(v->bounds[region], 1, room) && room &&
               !v->witnesses[region] &&
               (u->is_go || !((freed | v->strays) & region_bit(region)))) {
      v->finite |= region_bit(region);
      room -= v->bounds[region];
    } else if (v->bounds[region] == ONE_OBJECT && room >= RBMM_SOLE_BYTES &&
               !((freed | early | v->strays) & region_bit(region))) {
      v->sole |= region_bit(region);
      room -= RBMM_SOLE_BYTES;
    }
  for (int i = 0; i < v->lowered.site_count; i++)
    if (v->lowered.sites[i].freed & v->finite)
      v->lowered.sites[i].free_fate = FATE_DEAD;
}

/* Check mode needs memory that is never reused. A recursion's frames stay
   small, and keep their tail calls. */
void find_finite_regions(unit *u) {
  if (u->options.check)
    return;
  for (int i = 0; i < u->variant_count; i++) {
    variant *v = u->variants[i];
    for (int p = 0; p < v->parameter_count; p++)
      if (u->functions[v->function].record ||
          u->procedures[v->function].recursive || v->unbounded & region_bit(p))
        v->bounds[p] = TOO_MANY;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = u->variant_count - 1; i >= 0; i--)
      changed |= raise_bounds(u, u->variants[i]);
  }
  for (int i = 0; i < u->variant_count; i++)
    if (!u->procedures[u->variants[i]->function].recursive)
      choose_finite(u, u->variants[i]);
}
