/* Collected regions that are freed with an inferred one. The body's entries are
   weak: the collector clears one whose region it frees first.
   SPDX-License-Identifier: MIT */
#include <errno.h>

#include "body.h"
#include "lasting.h"

static void free_region(struct lasting *region) {
  while (region->chunks) {
    struct chunk *chunk = region->chunks;
    region->chunks = chunk->next;
    rbmm_gc_delete(chunk);
  }
  rbmm_gc_delete(region->table);
  region->table = NULL;
  region->current = NULL;
}

/* The collector clears entries after the other threads have started again. */
static void *read_entry(void *entry) { return *(void **)entry; }

static struct lasting *take_entry(struct lasting **entry) {
  struct lasting *region = GC_call_with_alloc_lock(read_entry, entry);
  if (region)
    GC_unregister_disappearing_link((void **)entry);
  *entry = NULL;
  return region;
}

static void release(struct owned *owned, const char *site) {
  for (size_t i = 0; i < MOST_OWNED && owned->callers[i]; i++) {
    struct lasting *region = take_entry(&owned->regions[i]);
    owned->callers[i] = NULL;
    if (!region)
      continue;
    if (site) {
      rbmm_lasting_poison(region, site);
      continue;
    }
    region->state = LASTING_FREED;
    fence();
    free_region(region);
    /* Another unit's check mode may have listed it. */
    if (!rbmm_lasting_checked)
      rbmm_gc_delete(region);
  }
  owned->release = NULL;
}

static bool own(rbmm_region *owner, struct lasting *region,
                const void *caller) {
  if (owner->flags & (RBMM_GLOBAL | RBMM_SHARED | RBMM_FINITE))
    return false;
  struct body *body = owner->body == RBMM_EMPTY ? rbmm_gc_attach(owner)
                                                : (struct body *)owner->body;
  struct lasting **entry = body ? owned_entry(&body->owned, caller) : NULL;
  if (!entry)
    return false;
  if (body->owned.release)
    take_entry(entry);
  body->owned.release = release;
  if (GC_general_register_disappearing_link((void **)entry, region) !=
      GC_SUCCESS)
    return false;
  *entry = region;
  return true;
}

static rbmm_collected *create(rbmm_region *owner, enum lasting_kind kind,
                              const void *caller) {
  struct lasting *region = rbmm_gc_new_lasting(kind);
  int saved = errno;
  if (region)
    rbmm_count_allocation(own(owner, region, caller) ? owner->body : NULL,
                          sizeof *region);
  errno = saved;
  return (rbmm_collected *)region;
}

rbmm_collected *rbmm_gc_CreateCollected(rbmm_region *region) {
  return create(region, LASTING_COLLECTED, __builtin_return_address(0));
}

rbmm_collected *rbmm_gc_CreateEager(rbmm_region *region) {
  return create(region, LASTING_EAGER, __builtin_return_address(0));
}
