/* The notes of the option `explain`.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"

/* Inlining and cloning copy an allocation. It gets one note for them all. */
struct verdict {
  location_t location;
  const char *name;
  bool in_region, global;
  reason why;
};

static int compare_verdicts(const void *a, const void *b) {
  location_t first = ((const verdict *)a)->location;
  location_t second = ((const verdict *)b)->location;
  return (first > second) - (first < second);
}

static void find_verdicts(const unit *u, const variant *v, vec<verdict> *all) {
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (!site_allocates(s))
      continue;
    bool in_region = real_regions(v) & region_bit(s->bindings[0].region);
    all->safe_push(
        verdict{get_pure_location(LOCATION_LOCUS(gimple_location(s->stmt))),
                s->library->name, in_region, !in_region,
                in_region ? reason{} : root_reason(u, v, s->bindings)});
  }
}

static void explain_verdict(const verdict *v) {
  if (!v->global || (v->in_region && v->why.cause == CAUSE_CALLER)) {
    inform(v->location, "%qs allocates in a region", v->name);
    return;
  }
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    return;
  print_reason(out,
               v->why.cause ? v->why : reason{CAUSE_CALLER, false, 0, NULL});
  fclose(out);
  if (v->in_region)
    inform(v->location,
           "%qs allocates in a region, but for some callers in the global "
           "region: %s",
           v->name, text);
  else
    inform(v->location, "%qs allocates in the global region: %s", v->name,
           text);
  free(text);
}

void explain_unit(const unit *u) {
  auto_vec<verdict> all;
  for (int i = 0; i < u->variant_count; i++)
    find_verdicts(u, u->variants[i], &all);
  gcc_stablesort(all.address(), all.length(), sizeof(verdict),
                 compare_verdicts);
  for (unsigned i = 0; i < all.length();) {
    verdict merged = all[i];
    for (i++; i < all.length() && all[i].location == merged.location; i++) {
      merged.in_region |= all[i].in_region;
      merged.global |= all[i].global;
      if (all[i].why.cause &&
          (!merged.why.cause || merged.why.cause == CAUSE_CALLER))
        merged.why = all[i].why;
    }
    explain_verdict(&merged);
  }
}
