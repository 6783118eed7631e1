/* The entry points that allocate objects and slices.
   SPDX-License-Identifier: MIT */
#include <string.h>

#include "allocate.h"

enum {
  /* Keeps every size computed here far from overflow. */
  MAX_ELEMENTS = 1 << 24,
};

struct shared {
  struct rbmm_shared common;
  uint32_t semaphore; /* a lock that parks the goroutine, not its thread */
};

static RBMM_NOINLINE void *
refill_counted(rbmm_region *region, const struct go_type *kind, size_t bytes) {
  void *memory = NULL;
  KEEPING_PLACES(memory = rbmm_go_refill(region, kind, rbmm_go_round(bytes)));
  rbmm_count_allocation(memory ? region->body : NULL, bytes);
  return memory;
}

static inline void *refill(rbmm_region *region, const struct go_type *kind,
                           size_t bytes) {
  void *memory = rbmm_stats.on
                     ? refill_counted(region, kind, bytes)
                     : rbmm_go_refill(region, kind, rbmm_go_round(bytes));
  if (!memory)
    spill(region);
  return memory;
}

void *rbmm_go_allocate_slowly(rbmm_region *region, const struct go_type *kind,
                              size_t bytes) {
  if (!(region->flags & RBMM_SHARED))
    return refill(region, kind, bytes);
  struct shared *shared = (struct shared *)region;
  KEEPING_PLACES(go_semacquire(&shared->semaphore));
  void *memory = refill(&shared->common.inner, kind, bytes);
  go_semrelease(&shared->semaphore);
  return memory;
}

static bool is_ordinary(const struct go_type *type, intptr_t count) {
  return count > 0 && count <= MAX_ELEMENTS && type->size > 0 &&
         type->size <= MAX_ELEMENTS;
}

static void count_unusual(const struct go_type *type, intptr_t count) {
  if (count && type->size)
    rbmm_count_allocation(NULL, (size_t)count * type->size);
}

static RBMM_NOINLINE void *new_object(rbmm_region *region,
                                      const struct go_type *type) {
  if (is_headroom_due())
    KEEPING_PLACES(rbmm_go_add_headroom());
  void *object = type->size ? allocate(region, type, type->size) : NULL;
  return object ? object : go_mallocgc(type->size, type, true);
}

/* A dissolved region comes here for every object, so this has no frame. */
void *rbmm_go_AllocFromRegion(rbmm_region *region, const struct go_type *type) {
  return is_collectors(region) && !rbmm_stats.on && !is_headroom_due()
             ? go_mallocgc(type->size, type, true)
             : new_object(region, type);
}

void *rbmm_go_MakeSlice(rbmm_region *region, const struct go_type *type,
                        intptr_t length, intptr_t capacity) {
  bool ordinary =
      length >= 0 && length <= capacity && is_ordinary(type, capacity);
  void *data =
      ordinary ? allocate(region, type, (size_t)capacity * type->size) : NULL;
  if (!ordinary && capacity && type->size)
    spill(region);
  if (!data)
    KEEPING_PLACES(data = go_makeslice(type, length, capacity));
  if (!ordinary)
    count_unusual(type, capacity);
  return data;
}

static intptr_t grown_capacity(size_t size, intptr_t capacity,
                               intptr_t needed) {
  if (needed > 2 * capacity)
    capacity = needed;
  else if (capacity < 256)
    capacity *= 2;
  while (capacity < needed)
    capacity += (capacity + 768) / 4;
  size_t bytes = (size_t)capacity * size;
  uint32_t slack = (uint32_t)(libgo_block_size(bytes) - bytes);
  /* Doubling mostly fills a block exactly, which spares the division. */
  return slack < size ? capacity : capacity + slack / (uint32_t)size;
}

struct go_slice rbmm_go_GrowSlice(rbmm_region *region,
                                  const struct go_type *type, void *data,
                                  intptr_t length, intptr_t capacity,
                                  intptr_t needed) {
  if (needed < capacity || !is_ordinary(type, needed)) {
    struct go_slice slice;
    KEEPING_PLACES(slice = go_growslice(type, data, length, capacity, needed));
    count_unusual(type, slice.capacity);
    return slice;
  }
  intptr_t grown = grown_capacity(type->size, capacity, needed);
  void *copy = allocate(region, type, (size_t)grown * type->size);
  if (!copy)
    return go_growslice(type, data, length, capacity, needed);
  if (type->pointer_bytes && go_barrier_on)
    go_copy_slice(type, copy, length, data, length);
  else if (length)
    memcpy(copy, data, (size_t)length * type->size);
  return (struct go_slice){copy, needed, grown};
}

rbmm_region *rbmm_go_CreateSharedRegion(const char *site) {
  enum { BODY_WORD = offsetof(struct rbmm_shared, inner.body) / 8 };
  static const uint8_t mask[] = {1 << BODY_WORD};
  static const struct go_type type =
      GO_TYPE(sizeof(struct shared), (BODY_WORD + 1) * sizeof(void *), mask,
              GO_KIND_STRUCT);
  struct shared *shared = go_mallocgc(sizeof *shared, &type, true);
  rbmm_init_shared(&shared->common, &rbmm_go_back_end, site);
  shared->semaphore = 1;
  return &shared->common.handle;
}
