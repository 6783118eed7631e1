/* The operations that are the same for every back end.
   SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "back-end.h"
#include "stats.h"

const struct rbmm_empty_body rbmm_EmptyBody = {0};

rbmm_region rbmm_GlobalRegion = {RBMM_EMPTY, 0, RBMM_GLOBAL, NULL};

void rbmm_CreateInferredRegion(rbmm_region *region, uint32_t flags,
                               const char *site) {
  *region = (rbmm_region){RBMM_EMPTY, 0, flags, site};
  rbmm_count_region();
}

void rbmm_CreateRegion(rbmm_region *region) {
  rbmm_CreateInferredRegion(region, 0, NULL);
}

void rbmm_CreateCheckedRegion(rbmm_region *region, const char *site) {
  rbmm_CreateInferredRegion(region, 0, site);
}

void rbmm_RemoveRegion(rbmm_region *region) {
  if (region->body != RBMM_EMPTY && region->protection == 0)
    region->body->back_end->remove(region);
}

void rbmm_ResetRegion(rbmm_region *region) {
  if (region->body != RBMM_EMPTY && region->protection == 0)
    region->body->back_end->reset(region);
}

/* Other threads read the global and the shared descriptors, and no removal
   frees them, so they keep no count. */
void rbmm_IncrProtection(rbmm_region *region) {
  if (!(region->flags & (RBMM_GLOBAL | RBMM_SHARED)))
    region->protection++;
}

void rbmm_DecrProtection(rbmm_region *region) {
  if (region->flags & (RBMM_GLOBAL | RBMM_SHARED))
    return;
  if (region->protection == 0)
    rbmm_die("DecrProtection", " of a region that is not protected");
  region->protection--;
}

void rbmm_init_shared(struct rbmm_shared *shared,
                      const struct rbmm_back_end *back_end, const char *site) {
  shared->handle = (rbmm_region){RBMM_EMPTY, 0, RBMM_SHARED, site};
  rbmm_CreateInferredRegion(&shared->inner, RBMM_SHARED, site);
  atomic_init(&shared->threads, 1);
  shared->back_end = back_end;
}

/* NULL for the global region. */
static struct rbmm_shared *as_shared(rbmm_region *region, const char *caller) {
  if (region->flags & RBMM_GLOBAL)
    return NULL;
  if (!(region->flags & RBMM_SHARED))
    rbmm_die(caller, " of a region that was not created shared");
  return (struct rbmm_shared *)region;
}

void rbmm_IncrThreadCnt(rbmm_region *region) {
  struct rbmm_shared *shared = as_shared(region, "IncrThreadCnt");
  /* The caller holds a count, so nothing can be reclaiming the region. */
  if (shared)
    atomic_fetch_add_explicit(&shared->threads, 1, memory_order_relaxed);
}

void rbmm_DecrThreadCnt(rbmm_region *region) {
  struct rbmm_shared *shared = as_shared(region, "DecrThreadCnt");
  if (!shared ||
      atomic_fetch_sub_explicit(&shared->threads, 1, memory_order_acq_rel) > 1)
    return;
  rbmm_RemoveRegion(&shared->inner);
  if (shared->back_end->destroy)
    shared->back_end->destroy(shared);
}

void rbmm_die(const char *first, const char *second) {
  const char *parts[] = {"rbmm: ", first, second, "\n"};
  for (size_t i = 0; i < sizeof parts / sizeof *parts; i++)
    if (write(STDERR_FILENO, parts[i], strlen(parts[i])) < 0)
      break;
  abort();
}
