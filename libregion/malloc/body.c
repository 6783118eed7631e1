/* A body's life: attached at a region's first allocation, given pages as its
   cursors run out, and cached by the thread, with a few pages, on removal.
   SPDX-License-Identifier: MIT */
#include <stdlib.h>

#include "body.h"
#include "stats.h"

enum {
  /* A body and its first pages cost kilobytes, so in a recursion with a region
     at each level, the levels past this many use malloc. */
  THREAD_BODIES = 64,
  /* A cached body with more classes than this gives up the idle ones. */
  KEPT_CLASSES = 4,
  /* Freed blocks serve only their own class and region. With this much in the
     process's part-used pages, new objects go to malloc, which can merge the
     gaps they leave. */
  PARTIAL_BYTES = 16 << 20,
  PARTIAL_STEP = 256 << 10,
};

static _Thread_local struct {
  struct body *cached;
  size_t cached_bytes;
  unsigned cached_count;
} bodies;

static atomic_size_t all_partial_bytes;

/* Publishes in steps, so that threads seldom touch the shared count. */
static void set_partial_bytes(struct body *body, size_t bytes) {
  body->partial_bytes = bytes;
  if (bytes >= body->published + PARTIAL_STEP ||
      bytes + PARTIAL_STEP <= body->published ||
      (bytes == 0 && body->published)) {
    atomic_fetch_add_explicit(&all_partial_bytes, bytes - body->published,
                              memory_order_relaxed);
    body->published = bytes;
  }
}

static uintptr_t first_block(const struct page *page) {
  return (uintptr_t)(page + 1);
}

static void release_page(struct body *body, struct page *page) {
  body->bytes -= tier_bytes(page->tier);
  rbmm_count_pages(body->gauge, -1, -(int64_t)tier_bytes(page->tier));
  rbmm_give_page(page);
}

static void release_list(struct body *body, struct link **list) {
  for (struct link *link = *list, *next; link; link = next) {
    next = link->next;
    release_page(body, (struct page *)link);
  }
  *list = NULL;
}

static void release_cursors(struct body *body, uint64_t classes) {
  body->classes &= ~classes;
  for (; classes; classes &= classes - 1) {
    struct rbmm_cursor *cursor = &body->cursors[__builtin_ctzll(classes)];
    release_page(body, cursor->page);
    *cursor = (struct rbmm_cursor){0};
  }
}

static RBMM_NOINLINE void release_lists(struct body *body) {
  release_list(body, &body->full);
  for (uint64_t rest = body->partial_classes; rest; rest &= rest - 1)
    release_list(body, &body->partial[__builtin_ctzll(rest)]);
  body->partial_classes = 0;
  set_partial_bytes(body, 0);
  while (body->large)
    rbmm_large_free((struct large *)body->large);
}

static inline void empty(struct body *body) {
  rbmm_count_removal(body->gauge);
  if (body->full || body->partial_classes || body->large)
    release_lists(body);
  uint64_t idle = 0;
  unsigned count = 0;
  for (uint64_t rest = body->classes; rest; rest &= rest - 1, count++) {
    struct rbmm_cursor *cursor = &body->cursors[__builtin_ctzll(rest)];
    cursor->kind = NULL;
    if (cursor->next == first_block(cursor->page))
      idle |= rest & -rest;
    else
      rewind_cursor(cursor, cursor->page);
  }
  if (body->site)
    release_cursors(body, body->classes);
  else if (count > KEPT_CLASSES)
    release_cursors(body, idle);
}

static void release_kept(struct body *body) {
  release_cursors(body, body->classes);
  rbmm_free_spare(body);
}

void rbmm_free_body(struct body *body) {
  rbmm_disown_body(body);
  body->share = NULL;
  empty(body);
  release_kept(body);
  rbmm_drop_gauge(body->gauge);
  free(body);
}

static void reset_region(rbmm_region *region) {
  empty((struct body *)region->body);
}

static inline void release_body(struct body *body) {
  if (!RBMM_LIKELY(atomic_load_explicit(&body->maker, memory_order_relaxed) ==
                       &rbmm_maker &&
                   !body->share && !body->lock &&
                   bodies.cached_count < THREAD_BODIES)) {
    if (body->share)
      rbmm_leave(body->share, body);
    else
      rbmm_free_body(body);
    return;
  }
  atomic_store_explicit(&body->descriptor, NULL, memory_order_relaxed);
  empty(body);
  if (bodies.cached_bytes + body->bytes > 2 * thread_share())
    release_kept(body);
  body->next = bodies.cached;
  bodies.cached = body;
  bodies.cached_bytes += body->bytes;
  bodies.cached_count++;
}

void rbmm_release_body(struct body *body) { release_body(body); }

static void remove_region(rbmm_region *region) {
  struct body *body = (struct body *)region->body;
  release_body(body);
  region->body = RBMM_EMPTY;
}

static void destroy_shared(struct rbmm_shared *common) {
  struct shared *shared = (struct shared *)common;
  pthread_mutex_destroy(&shared->lock);
  free(shared);
}

const struct rbmm_back_end rbmm_malloc_back_end = {
    remove_region, reset_region, destroy_shared, offsetof(struct body, gauge)};

static struct body *pop_body(void) {
  struct body *body = bodies.cached;
  bodies.cached = body->next;
  bodies.cached_bytes -= body->bytes;
  bodies.cached_count--;
  return body;
}

static RBMM_NOINLINE struct body *new_body(bool inferred) {
  rbmm_remove_skipped();
  if (bodies.cached)
    return pop_body();
  if (inferred && (rbmm_maker.closed || rbmm_maker.count >= THREAD_BODIES)) {
    rbmm_maker.refusals++;
    return NULL;
  }
  struct body *body = rbmm_make_body();
  if (body)
    rbmm_adopt_body(body);
  return body;
}

struct body *rbmm_attach_body(rbmm_region *region) {
  if (!RBMM_LIKELY(!(region->flags & RBMM_JOINED)))
    return rbmm_join(region);
  bool inferred = region->flags & RBMM_INFERRED;
  bool shared = region->flags & RBMM_SHARED;
  struct body *body = bodies.cached ? pop_body() : new_body(inferred);
  if (!body)
    return NULL;
  /* A cached body's pages are unchecked and have no lock. */
  if (region->site || shared)
    release_kept(body);
  if (shared)
    body->lock = &((struct shared *)((char *)region -
                                     offsetof(struct rbmm_shared, inner)))
                      ->lock;
  body->site = region->site;
  body->inferred = inferred;
  region->body = &body->header;
  atomic_store_explicit(&body->descriptor, inferred ? region : NULL,
                        memory_order_relaxed);
  return body;
}

void rbmm_flush_bodies(void) {
  while (bodies.cached)
    rbmm_free_body(pop_body());
}

static void leave_partial(struct body *body, struct page *page) {
  link_remove(&page->link);
  set_partial_bytes(body, body->partial_bytes - tier_bytes(page->tier));
}

void rbmm_return_recent(struct body *body, unsigned size_class) {
  for (void *block; (block = take_recent(&body->cursors[size_class]));)
    return_block(page_start(block, mark_at(block)), block);
}

static struct page *add_page(struct body *body, unsigned size_class) {
  /* They may be all that keeps their pages. */
  for (uint64_t rest = body->share ? 0 : body->classes; rest; rest &= rest - 1)
    rbmm_return_recent(body, (unsigned)__builtin_ctzll(rest));
  if (body->inferred && all_partial_bytes > PARTIAL_BYTES)
    return NULL;
  struct page *last = body->cursors[size_class].page;
  size_t size = rbmm_c_class_size(size_class);
  unsigned tier =
      last ? last->tier + (last->tier < TIERS - 1) : size * 8 > tier_bytes(0);
  struct page *page = rbmm_take_page(tier, body->site);
  if (!page)
    return NULL;
  page->body = body;
  page->guarded = body->lock || body->share || body->gauge;
  page->freed = 0;
  atomic_store_explicit(&page->returned, 0, memory_order_relaxed);
  page->size_class = (uint8_t)size_class;
  page->capacity = (uint32_t)((tier_bytes(tier) - sizeof *page) / size);
  body->bytes += tier_bytes(tier);
  body->classes |= (uint64_t)1 << size_class;
  rbmm_count_pages(body->gauge, 1, (int64_t)tier_bytes(tier));
  return page;
}

struct page *rbmm_next_page(struct body *body, unsigned size_class) {
  struct page *partial = (struct page *)body->partial[size_class];
  if (!partial)
    return add_page(body, size_class);
  leave_partial(body, partial);
  return partial;
}

static RBMM_NOINLINE void *turn_page(struct body *body, unsigned size_class) {
  if (body->share)
    return rbmm_refill_shared(body, size_class);
  struct page *page = rbmm_next_page(body, size_class);
  return page ? start_page(body, page) : NULL;
}

void *rbmm_refill(struct body *body, unsigned size_class) {
  struct page *page = body->cursors[size_class].page;
  body->draining &= ~((uint64_t)1 << size_class);
  return page && page->free_list ? reuse_block(page)
                                 : turn_page(body, size_class);
}

void rbmm_page_opened(struct page *page) {
  struct body *body = page->body;
  link_remove(&page->link);
  link_insert(&body->partial[page->size_class], &page->link);
  body->partial_classes |= (uint64_t)1 << page->size_class;
  set_partial_bytes(body, body->partial_bytes + tier_bytes(page->tier));
}

void rbmm_page_emptied(struct page *page) {
  leave_partial(page->body, page);
  release_page(page->body, page);
}

void rbmm_page_changed(struct page *page) {
  struct rbmm_cursor *cursor = &page->body->cursors[page->size_class];
  if (cursor->page == page) {
    if (page->freed == page->capacity)
      rewind_cursor(cursor, page);
    return;
  }
  if (page->freed == 1)
    rbmm_page_opened(page);
  if (page->freed == page->capacity)
    rbmm_page_emptied(page);
}
