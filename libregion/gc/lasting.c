/* <region.h>'s compact and collected regions.
   SPDX-License-Identifier: MIT */
#include "lasting.h"

#include <errno.h>

#include "lasting/walk.h"

rbmm_compact *rbmm_CreateCompact(void) {
  return (rbmm_compact *)rbmm_gc_new_lasting(LASTING_COMPACT);
}

rbmm_collected *rbmm_CreateCollected(void) {
  return (rbmm_collected *)rbmm_gc_new_lasting(LASTING_COLLECTED);
}

rbmm_collected *rbmm_CreateEager(void) {
  return (rbmm_collected *)rbmm_gc_new_lasting(LASTING_EAGER);
}

/* Returns the region, or NULL with errno set. */
static struct lasting *enter(void *handle, bool compact) {
  struct lasting *region = handle;
  this_thread();
  int error =
      region && region->ops && (region->kind == LASTING_COMPACT) == compact
          ? rbmm_lasting_enter(region)
          : EINVAL;
  if (error)
    errno = error;
  return error ? NULL : region;
}

static int leave(struct lasting *region, int error) {
  rbmm_lasting_leave(region);
  if (error)
    errno = error;
  return error ? -1 : 0;
}

static void *allocate(struct lasting *region, size_t size) {
  if (!region)
    return NULL;
  bool whole = region->state == LASTING_WHOLE;
  void *object =
      whole ? rbmm_lasting_allocate(region, size ? size : 1, 0) : NULL;
  leave(region, object ? 0 : whole ? ENOMEM : ESTALE);
  return object;
}

void *rbmm_AllocFromCompact(rbmm_compact *region, size_t size) {
  return allocate(enter(region, true), size);
}

void *rbmm_AllocFromCollected(rbmm_collected *region, size_t size) {
  return allocate(enter(region, false), size);
}

/* Another thread may read the slot meanwhile, so both values stay alive. */
static int set(struct lasting *region, void *slot, const void *value) {
  if (!region)
    return -1;
  if (!slot || (uintptr_t)slot % WORD_BYTES)
    return leave(region, EINVAL);
  if (region->state == LASTING_WHOLE &&
      !rbmm_lasting_holds(region, slot, WORD_BYTES))
    return leave(region, EFAULT);
  bool outgoing = is_unscanned(region) && is_outgoing(region, value);
  if (outgoing && rbmm_lasting_reserve(region, 1) != 0)
    return leave(region, ENOMEM);
  const void *old = rbmm_lasting_refer(region, slot, outgoing ? value : NULL);
  region->ops->write(slot, value);
  keep_alive(old);
  return leave(region, 0);
}

int rbmm_SetInCompact(rbmm_compact *region, void *slot, const void *value) {
  return set(enter(region, true), slot, value);
}

int rbmm_SetInCollected(rbmm_collected *region, void *slot, const void *value) {
  return set(enter(region, false), slot, value);
}

int rbmm_DissolveCompact(rbmm_compact *handle) {
  struct lasting *region = enter(handle, true);
  if (!region)
    return -1;
  rbmm_lasting_dissolve(region);
  return leave(region, 0);
}

static void call_tracer(rbmm_walk *walk, const char *object, const void *type) {
  ((rbmm_tracer *)type)(walk, object);
}

void *rbmm_StoreInCompact(rbmm_compact *handle, const void *object, size_t size,
                          rbmm_tracer *trace) {
  struct lasting *region = enter(handle, true);
  if (!region)
    return NULL;
  rbmm_walk walk = {.region = region, .trace = call_tracer};
  void *copy = NULL;
  if (region->state != LASTING_WHOLE)
    walk.error = ESTALE;
  else if (!object || !size)
    walk.error = EINVAL;
  else
    copy = rbmm_walk_store(&walk, (struct objects){object, 1, size, trace});
  leave(region, walk.error);
  return copy;
}

/* What SLOT holds; or NULL, and an error, if it is no word of the object. */
static const char *read_slot(rbmm_walk *walk, const void *slot) {
  size_t offset = (uintptr_t)slot - (uintptr_t)walk->traced.start;
  const char *target = NULL;
  if ((uintptr_t)slot % WORD_BYTES == 0 && offset < walk->traced.size &&
      walk->traced.size - offset >= WORD_BYTES)
    memcpy(&target, slot, sizeof target);
  else if (!walk->error)
    walk->error = EFAULT;
  return target;
}

void rbmm_FollowArray(rbmm_walk *walk, const void *slot, size_t count,
                      size_t size, rbmm_tracer *trace) {
  const char *target = read_slot(walk, slot);
  if (target)
    rbmm_walk_follow(walk, slot, (struct objects){target, count, size, trace});
}

void rbmm_Follow(rbmm_walk *walk, const void *slot, size_t size,
                 rbmm_tracer *trace) {
  rbmm_FollowArray(walk, slot, 1, size, trace);
}

void rbmm_FollowString(rbmm_walk *walk, const void *slot) {
  const char *text = read_slot(walk, slot);
  if (text)
    rbmm_Follow(walk, slot, strlen(text) + 1, NULL);
}
