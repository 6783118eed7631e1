/* Collected regions that are freed with an inferred one. The body keeps them
   alive until then, or until it leaves its pages to the collector.
   SPDX-License-Identifier: MIT */
#include "lasting-go.h"

static void poison(struct lasting *region, const char *site) {
  for (struct chunk *chunk = region->chunks; chunk; chunk = chunk->next)
    go_clear_pointers(chunk + 1, /* for its write barrier */
                      chunk->limit - sizeof *chunk);
  rbmm_lasting_poison(region, site);
}

static void release(struct owned *owned, const char *site) {
  for (size_t i = 0; i < MOST_OWNED && owned->regions[i]; i++) {
    struct lasting *region = owned->regions[i];
    region->state = LASTING_FREED;
    if (site)
      poison(region, site);
    else
      rbmm_go_cache_chunks(region);
  }
  disown(owned);
}

static bool own(rbmm_region *owner, struct lasting *region,
                const void *caller) {
  if (owner->flags & (RBMM_GLOBAL | RBMM_SHARED | RBMM_FINITE))
    return false;
  struct body *body = owner->body == RBMM_EMPTY ? rbmm_go_attach(owner)
                                                : (struct body *)owner->body;
  struct lasting **entry =
      body && !body->dissolved ? owned_entry(&body->owned, caller) : NULL;
  if (!entry)
    return false;
  rbmm_go_listen(NULL);
  GO_STORE(*entry, region);
  body->owned.release = release;
  body->turned = body->grew = true;
  return true;
}

static struct lasting *create(rbmm_region *owner, enum lasting_kind kind,
                              const void *caller) {
  struct lasting *region = NULL;
  bool owned = false;
  KEEPING_PLACES(region = rbmm_go_new_lasting(kind));
  KEEPING_PLACES(owned = own(owner, region, caller));
  rbmm_count_allocation(owned ? owner->body : NULL, sizeof *region);
  return region;
}

struct lasting *rbmm_go_CreateCollected(rbmm_region *region) {
  return create(region, LASTING_COLLECTED, __builtin_return_address(0));
}

struct lasting *rbmm_go_CreateEager(rbmm_region *region) {
  return create(region, LASTING_EAGER, __builtin_return_address(0));
}
