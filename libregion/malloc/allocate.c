/* The malloc back end's entry points, which keep the contract of C's.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "body.h"
#include "stats.h"

static inline void *bump(struct rbmm_body *header, unsigned size_class) {
  struct rbmm_cursor *cursor = (struct rbmm_cursor *)(header + 1) + size_class;
  uintptr_t block = cursor->next;
  if (block + rbmm_c_class_size(size_class) > cursor->limit)
    return take_recent(cursor);
  cursor->next = block + rbmm_c_class_size(size_class);
  return (void *)block;
}

static void *from_malloc(size_t size, bool zero) {
  void *block = zero ? calloc(1, size) : malloc(size);
  if (block)
    rbmm_count_allocation(NULL, size);
  return block;
}

static inline void *from_body(struct body *body, size_t size, bool zero) {
  if (size > RBMM_C_MAX_SMALL)
    return rbmm_large_alloc(body, size, zero);
  unsigned size_class = rbmm_c_class(size);
  void *block = bump(&body->header, size_class);
  if (!block)
    block = rbmm_refill(body, size_class);
  return block && zero ? memset(block, 0, size) : block;
}

/* BODY, which may be NULL, had no memory to give. REGION is NULL if it is not
   known. */
static RBMM_NOINLINE void *fall_back(struct body *body, rbmm_region *region,
                                     size_t size, bool zero) {
  bool inferred = body ? body->inferred : region->flags & RBMM_INFERRED;
  spill(region);
  void *block = inferred ? from_malloc(size, zero) : NULL;
  if (block)
    return block;
  rbmm_flush_caches();
  block = body ? from_body(body, size, zero) : NULL;
  if (block)
    count_block(block, size);
  else if (inferred)
    block = from_malloc(size, zero);
  if (!block)
    errno = ENOMEM;
  return block;
}

static inline void *allocate_in(struct body *body, size_t size, bool zero) {
  void *block = from_body(body, size, zero);
  if (!block)
    return fall_back(body, sole_descriptor(body), size, zero);
  count_block(block, size);
  return block;
}

void *rbmm_from_body(struct body *body, size_t size) {
  return from_body(body, size, false);
}

void *rbmm_allocate_in(struct body *body, size_t size) {
  return allocate_in(body, size, false);
}

static inline void *allocate_unshared(rbmm_region *region, size_t size,
                                      bool zero) {
  struct body *body = region->body == RBMM_EMPTY ? rbmm_attach_body(region)
                                                 : (struct body *)region->body;
  return body ? allocate_in(body, size, zero)
              : fall_back(NULL, region, size, zero);
}

static RBMM_NOINLINE void *allocate_shared(struct shared *shared, size_t size,
                                           bool zero) {
  pthread_mutex_lock(&shared->lock);
  void *block = allocate_unshared(&shared->common.inner, size, zero);
  pthread_mutex_unlock(&shared->lock);
  return block;
}

static RBMM_NOINLINE void *allocate(rbmm_region *region, size_t size,
                                    bool zero) {
  if (region->flags & RBMM_GLOBAL)
    return from_malloc(size, zero);
  if (fits_in_frame(region, size)) {
    rbmm_count_allocation(RBMM_EMPTY, size);
    return take_from_frame(region, size, zero);
  }
  if (region->flags & RBMM_SHARED)
    return allocate_shared((struct shared *)region, size, zero);
  return allocate_unshared(region, size, zero);
}

void *rbmm_AllocFromRegion(rbmm_region *region, size_t size) {
  void *block =
      size <= RBMM_C_MAX_SMALL ? bump(region->body, rbmm_c_class(size)) : NULL;
  if (!block)
    return allocate(region, size, false);
  rbmm_count_allocation(region->body, size);
  return block;
}

void *rbmm_Calloc(rbmm_region *region, size_t count, size_t size) {
  size_t total = 0;
  if (__builtin_mul_overflow(count, size, &total)) {
    errno = ENOMEM;
    return NULL;
  }
  void *block = total <= RBMM_C_MAX_SMALL
                    ? bump(region->body, rbmm_c_class(total))
                    : NULL;
  if (!block)
    return allocate(region, total, true);
  rbmm_count_allocation(region->body, total);
  return clear_block(block, total);
}

static char *copy_text(rbmm_region *region, const char *text, size_t length) {
  char *copy = rbmm_AllocFromRegion(region, length + 1);
  if (copy) {
    memcpy(copy, text, length);
    copy[length] = '\0';
  }
  return copy;
}

char *rbmm_Strdup(rbmm_region *region, const char *text) {
  return copy_text(region, text, strlen(text));
}

char *rbmm_Strndup(rbmm_region *region, const char *text, size_t most) {
  return copy_text(region, text, strnlen(text, most));
}

rbmm_region *rbmm_CreateSharedRegion(const char *site) {
  struct shared *shared = malloc(sizeof *shared);
  if (!shared)
    return NULL;
  pthread_mutex_init(&shared->lock, NULL);
  rbmm_init_shared(&shared->common, &rbmm_malloc_back_end, site);
  return &shared->common.handle;
}
