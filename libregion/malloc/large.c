/* Large objects: each is a block of malloc's, behind a header that keeps it on
   its region's list. So they cost, grow and fail as they do in a stock build.
   SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "body.h"
#include "check.h"
#include "stats.h"

enum { HEADER = sizeof(struct large), MOST_SPARE = 32 << 10 };
#define MOST_BYTES ((size_t)1 << 47)

/* Saturates, so that an impossible request stays one. */
static size_t with_lead(size_t size, size_t lead) {
  return size >= MOST_BYTES ? PTRDIFF_MAX : size + lead;
}

static void lock_list(const struct body *body) {
  if (body->share)
    pthread_mutex_lock(rbmm_lock_for(body));
}

static void unlock_list(const struct body *body) {
  if (body->share)
    pthread_mutex_unlock(rbmm_lock_for(body));
}

static bool enlist(struct body *body, struct large *large, size_t size) {
  if (!rbmm_map_mark(large + 1, 1, large_mark(large + 1)))
    return false;
  large->body = body;
  large->size = size;
  lock_list(body);
  link_insert(&body->large, &large->link);
  unlock_list(body);
  rbmm_count_pages(body->gauge, 1, (int64_t)size);
  return true;
}

static void delist(struct large *large) {
  lock_list(large->body);
  link_remove(&large->link);
  unlock_list(large->body);
  rbmm_count_pages(large->body->gauge, -1, -(int64_t)large->size);
}

/* The object starts LEAD bytes into BLOCK, which may be NULL. */
static void *adopt(struct body *body, char *block, size_t lead, size_t size) {
  if (!block)
    return NULL;
  struct large *large = (struct large *)(block + lead) - 1;
  large->lead = lead;
  if (enlist(body, large, size))
    return large + 1;
  if (!body->site)
    free(block);
  return NULL;
}

static struct large *take_spare(struct body *body) {
  struct large *spare = body->spare;
  body->spare = NULL;
  body->bytes -= spare->size;
  return spare;
}

void rbmm_free_spare(struct body *body) {
  if (!body->spare)
    return;
  struct large *spare = take_spare(body);
  rbmm_map_clear(spare + 1, 1);
  rbmm_free_large(spare, spare->size);
}

/* Only a body's first large object may waste much. */
static bool spare_suits(const struct body *body, size_t size) {
  return !body->share && body->spare && size <= body->spare->size &&
         (!body->large || body->spare->size - size <= size / 8);
}

void *rbmm_large_alloc(struct body *body, size_t size, bool zero) {
  if (spare_suits(body, size)) {
    struct large *large = take_spare(body);
    link_insert(&body->large, &large->link);
    rbmm_count_pages(body->gauge, 1, (int64_t)large->size);
    return zero ? memset(large + 1, 0, size) : large + 1;
  }
  size_t total = with_lead(size, HEADER);
  rbmm_make_room(size);
  return adopt(body,
               body->site ? rbmm_check_take(total, body->site)
               : zero     ? calloc(1, total)
                          : malloc(total),
               HEADER, size);
}

/* No two large objects may start in one granule. */
void *rbmm_large_aligned(struct body *body, size_t size, size_t alignment) {
  size = size < GRANULE ? GRANULE : size;
  size_t total = with_lead(size, body->site ? alignment : HEADER + alignment);
  rbmm_make_room(size);
  char *block = body->site ? rbmm_check_take(total, body->site) : malloc(total);
  return adopt(body, block, HEADER + -((uintptr_t)block + HEADER) % alignment,
               size);
}

void rbmm_large_free(struct large *large) {
  size_t lead = large->lead;
  char *block = (char *)(large + 1) - lead;
  delist(large);
  if (large->body->site) {
    rbmm_check_retire(block, with_lead(large->size, lead));
    return;
  }
  struct body *body = large->body;
  if (body->inferred && !body->share && lead == HEADER &&
      large->size <= MOST_SPARE &&
      (!body->spare || body->spare->size < large->size)) {
    rbmm_free_spare(body);
    body->spare = large;
    body->bytes += large->size;
    return;
  }
  rbmm_map_clear(large + 1, 1);
  rbmm_free_large(block, large->size);
}

void *rbmm_large_resize(struct large *large, size_t size) {
  struct body *body = large->body;
  delist(large);
  rbmm_map_clear(large + 1, 1);
  struct large *moved = realloc(large, with_lead(size, HEADER));
  if (!moved) {
    enlist(body, large, large->size); /* its leaf of the map exists */
    return NULL;
  }
  if (enlist(body, moved, size))
    return moved + 1;
  /* The old block is gone and the map cannot grow: the object becomes a plain
     block of malloc's, which is valid, and is freed only by free. */
  spill(sole_descriptor(body));
  return memmove(moved, moved + 1, size);
}
