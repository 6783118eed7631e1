/* Large objects: each is a block of malloc's, behind a header that keeps it on
   its region's list. So they cost, grow and fail as they do in a stock build.
   SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>

#include "body.h"
#include "check.h"
#include "stats.h"

/* Saturates, so that an impossible request stays one. */
static size_t with_header(size_t size) {
  return size > PTRDIFF_MAX - sizeof(struct large)
             ? PTRDIFF_MAX
             : size + sizeof(struct large);
}

static bool enlist(struct body *body, struct large *large, size_t size) {
  if (!rbmm_map_mark(large + 1, 1, large_mark(large + 1)))
    return false;
  large->body = body;
  large->size = size;
  link_insert(&body->large, &large->link);
  rbmm_count_pages(1, (int64_t)size);
  return true;
}

static void delist(struct large *large) {
  link_remove(&large->link);
  rbmm_count_pages(-1, -(int64_t)large->size);
}

void *rbmm_large_alloc(struct body *body, size_t size, bool zero) {
  size_t total = with_header(size);
  struct large *large = body->site ? rbmm_check_take(total, body->site)
                        : zero     ? calloc(1, total)
                                   : malloc(total);
  if (large && enlist(body, large, size))
    return large + 1;
  if (!body->site)
    free(large);
  return NULL;
}

void rbmm_large_free(struct large *large) {
  delist(large);
  if (large->body->site) {
    rbmm_check_retire(large, with_header(large->size));
    return;
  }
  rbmm_map_clear(large + 1, 1);
  rbmm_free_to_malloc(large, large->size);
}

/* Not for check mode, which never lets malloc see its memory. */
void *rbmm_large_resize(struct large *large, size_t size) {
  struct body *body = large->body;
  delist(large);
  rbmm_map_clear(large + 1, 1);
  struct large *moved = realloc(large, with_header(size));
  if (!moved) {
    enlist(body, large, large->size); /* its leaf of the map exists */
    return NULL;
  }
  if (enlist(body, moved, size))
    return moved + 1;
  /* The old block is gone and the map cannot grow: the object becomes a plain
     block of malloc's, which is valid, and is freed only by free. */
  return memmove(moved, moved + 1, size);
}
