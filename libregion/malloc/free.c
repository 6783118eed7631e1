/* The malloc back end's entry points that take a block, which may be malloc's.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "body.h"
#include "stats.h"

static void lock(pthread_mutex_t *mutex) {
  if (mutex)
    pthread_mutex_lock(mutex);
}

static void unlock(pthread_mutex_t *mutex) {
  if (mutex)
    pthread_mutex_unlock(mutex);
}

/* After so many frees in a row, the recent blocks might be all that keeps their
   pages. None is kept until the class is allocated from again. */
static RBMM_NOINLINE void start_draining(struct page *page, void *block) {
  page->body->draining |= (uint64_t)1 << page->size_class;
  rbmm_return_recent(page->body, page->size_class);
  return_block(page, block);
}

static inline void free_small(struct page *page, void *block) {
  struct body *body = page->body;
  if (!body->inferred || body->draining >> page->size_class & 1)
    return_block(page, block);
  else if (!keep_recent(&body->cursors[page->size_class], block))
    start_draining(page, block);
}

static void count_free(struct body *body, size_t held) {
  if (body->gauge)
    rbmm_gauge_free(body->gauge, held);
}

static void free_locked(struct body *body, void *block, unsigned mark) {
  count_free(body, size_held(block, mark));
  struct page *page = is_page_mark(mark) ? page_start(block, mark) : NULL;
  if (!page)
    rbmm_large_free(large_header(block));
  else if (page->body->share)
    rbmm_free_shared(page, block);
  else
    free_small(page, block);
}

static RBMM_NOINLINE void free_marked(void *block, unsigned mark) {
  struct body *body = owner(block, mark);
  if (!body) {
    free(block);
    return;
  }
  lock(body->lock);
  free_locked(body, block, mark);
  unlock(body->lock);
}

void rbmm_Free(void *block) {
  unsigned mark = mark_at(block);
  if (RBMM_LIKELY(is_page_mark(mark))) {
    struct page *page = page_start(block, mark);
    if (RBMM_LIKELY(!page->guarded)) {
      free_small(page, block);
      return;
    }
  }
  if (mark)
    free_marked(block, mark);
  else
    free(block);
}

/* A shared body may be another thread's, and then REGION has this thread's. */
static void *resize_locked(rbmm_region *region, struct body *body, void *block,
                           unsigned mark, size_t size) {
  size_t held = size_held(block, mark);
  void *resized = NULL;
  if (is_page_mark(mark)) {
    if (size <= held && held - size < RBMM_C_ALIGN + size / 4)
      resized = block;
  } else if (size > RBMM_C_MAX_SMALL && is_resizable(large_header(block))) {
    resized = rbmm_large_resize(large_header(block), size);
  }
  if (resized) {
    /* The body's gauge may be another thread's to add to. */
    if (body->share) {
      rbmm_count_allocation(RBMM_EMPTY, size);
    } else {
      count_free(body, held);
      count_block(resized, size);
    }
    return resized;
  }
  resized = body->share ? rbmm_AllocFromRegion(region, size)
                        : rbmm_allocate_in(body, size);
  if (!resized)
    return size <= held ? block : NULL;
  memcpy(resized, block, size < held ? size : held);
  free_locked(body, block, mark);
  return resized;
}

void *rbmm_Realloc(rbmm_region *region, void *block, size_t size) {
  if (!block)
    return rbmm_AllocFromRegion(region, size);
  if (size == 0) { /* as glibc */
    rbmm_Free(block);
    return NULL;
  }
  unsigned mark = mark_at(block);
  struct body *body = owner(block, mark);
  if (!body) {
    void *resized = realloc(block, size);
    if (resized)
      rbmm_count_allocation(NULL, size);
    return resized;
  }
  lock(body->lock);
  void *resized = resize_locked(region, body, block, mark, size);
  unlock(body->lock);
  return resized;
}

void *rbmm_Reallocarray(rbmm_region *region, void *block, size_t count,
                        size_t size) {
  size_t total = 0;
  if (!__builtin_mul_overflow(count, size, &total))
    return rbmm_Realloc(region, block, total);
  errno = ENOMEM;
  return NULL;
}
