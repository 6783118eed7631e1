/* The malloc back end's data: bodies, pages and large objects.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_MALLOC_BODY_H
#define RBMM_MALLOC_BODY_H

#include <pthread.h>

#include "address-map.h"
#include "stats.h"

/* A member of a doubly linked list. */
struct link {
  struct link *next;
  struct link **back; /* the pointer that points here */
};

/* A page holds blocks of one size class, after this header. It is the page of
   its class's cursor; or else it has no unused end, and is on `partial` if
   0 < freed < capacity and on `full` if freed == 0. In a body that threads
   share, `returned` counts in place of `freed`; see share.c. */
struct page {
  _Alignas(64) struct link link;
  struct body *body;
  void *free_list;  /* `freed` blocks, chained through their first word */
  void *allocation; /* what to give back to malloc; NULL in check mode */
  uint32_t freed, capacity;
  atomic_uint returned;
  uint8_t size_class, tier;
  bool guarded; /* the body has a lock, a share or a gauge */
};

/* The header of a block too big for a page. */
struct large {
  _Alignas(RBMM_C_ALIGN) struct link link;
  struct body *body;
  size_t size : 48;
  size_t lead : 16; /* the object is this far into malloc's block */
};

struct body {
  struct rbmm_body header;
  struct rbmm_cursor cursors[RBMM_C_CURSORS];
  uint64_t classes;         /* bit N: cursor N has a page */
  uint64_t partial_classes; /* bit N is set if partial[N] is not empty */
  uint64_t draining;        /* bit N: its frees go straight to their pages */
  struct link *full;
  struct link *large;
  struct large *spare;       /* a freed one, for the next; it keeps its mark */
  size_t bytes;              /* in all its pages, and that */
  size_t partial_bytes;      /* in pages on the partial lists */
  size_t published;          /* what the process-wide count has of that */
  const char *site;          /* non-NULL in check mode */
  pthread_mutex_t *lock;     /* non-NULL in a region that was created shared */
  struct share *share;       /* non-NULL once an inferred region is shared */
  atomic_uint_fast64_t user; /* then the thread that allocates from it, or 0 */
  /* These three are for makers.c. */
  _Atomic(struct maker *) maker;
  struct link made;
  _Atomic(rbmm_region *) descriptor; /* of the inferred region that has it */
  bool inferred;
  struct body *next; /* in the thread's cache, or among a share's idle ones */
  struct rbmm_gauge *gauge;
  struct link *partial[RBMM_C_CURSORS];
};

_Static_assert(offsetof(struct body, cursors) ==
                   offsetof(struct rbmm_empty_body, cursors),
               "compiled code finds the cursors here");

struct shared {
  struct rbmm_shared common;
  pthread_mutex_t lock;
};

enum { TIERS = 3 };

/* A class's first page is small, and each next one a tier larger. */
static inline size_t tier_bytes(unsigned tier) {
  return (size_t)2048 << 2 * tier;
}

static inline void link_insert(struct link **list, struct link *link) {
  link->next = *list;
  link->back = list;
  if (link->next)
    link->next->back = &link->next;
  *list = link;
}

static inline void link_remove(struct link *link) {
  *link->back = link->next;
  if (link->next)
    link->next->back = link->back;
}

static inline struct large *large_header(void *block) {
  return (struct large *)block - 1;
}

/* The body that BLOCK, whose mark is MARK, belongs to; NULL for malloc's. */
static inline struct body *owner(void *block, unsigned mark) {
  if (is_page_mark(mark))
    return ((struct page *)page_start(block, mark))->body;
  return mark == large_mark(block) ? large_header(block)->body : NULL;
}

static inline size_t size_held(void *block, unsigned mark) {
  const struct page *page = is_page_mark(mark) ? page_start(block, mark) : NULL;
  return page ? rbmm_c_class_size(page->size_class) : large_header(block)->size;
}

/* BLOCK, of a region's, serves a request for SIZE bytes. */
static inline void count_block(void *block, size_t size) {
  if (RBMM_LIKELY(!rbmm_stats.on))
    return;
  unsigned mark = mark_at(block);
  struct body *body = owner(block, mark);
  rbmm_record_allocation((struct rbmm_body *)body, size,
                         body ? size_held(block, mark) : size);
}

/* A cursor's `kind` is a stack of blocks that were freed last, which their
   pages still count as in use. It spares a steady state from turning pages. */
struct recent {
  struct recent *next;
  size_t depth;
};
enum { MOST_RECENT = 64 };

static inline void *take_recent(struct rbmm_cursor *cursor) {
  struct recent *block = (struct recent *)cursor->kind;
  if (block)
    cursor->kind = block->next;
  return block;
}

static inline bool keep_recent(struct rbmm_cursor *cursor, void *block) {
  struct recent *top = (struct recent *)cursor->kind;
  size_t depth = top ? top->depth : 0;
  if (depth == MOST_RECENT)
    return false;
  *(struct recent *)block = (struct recent){top, depth + 1};
  cursor->kind = block;
  return true;
}

static inline void *reuse_block(struct page *page) {
  void **block = page->free_list;
  page->free_list = *block;
  page->freed--;
  return block;
}

static inline void rewind_cursor(struct rbmm_cursor *cursor,
                                 struct page *page) {
  page->free_list = NULL;
  page->freed = 0;
  cursor->next = (uintptr_t)(page + 1);
  cursor->limit =
      cursor->next + page->capacity * rbmm_c_class_size(page->size_class);
}

/* Makes PAGE, from rbmm_next_page, its class's cursor, and takes a block. */
static inline void *start_page(struct body *body, struct page *page) {
  struct rbmm_cursor *cursor = &body->cursors[page->size_class];
  if (cursor->page)
    link_insert(&body->full, &((struct page *)cursor->page)->link);
  cursor->page = page;
  if (page->freed) {
    cursor->next = cursor->limit = 0;
    return reuse_block(page);
  }
  rewind_cursor(cursor, page);
  cursor->next += rbmm_c_class_size(page->size_class);
  return page + 1;
}

/* The descriptor of the inferred region that has BODY, unless threads share it.
   Frees into a shared region are never left out. */
static inline rbmm_region *sole_descriptor(struct body *body) {
  return body->share
             ? NULL
             : atomic_load_explicit(&body->descriptor, memory_order_relaxed);
}

/* REGION, which may be NULL, leaves an object to malloc. */
static inline void spill(rbmm_region *region) {
  if (region && !(region->flags & RBMM_GLOBAL))
    region->flags |= RBMM_SPILLED;
}

extern RBMM_PRIVATE const struct rbmm_back_end rbmm_malloc_back_end;

/* allocate.c; this thread must be the one that allocates from BODY. The second
   counts the block, and may leave it to malloc. */

RBMM_PRIVATE void *rbmm_from_body(struct body *body, size_t size);
RBMM_PRIVATE void *rbmm_allocate_in(struct body *body, size_t size);

/* body.c */

/* Gives REGION, which has none, a body. Returns NULL if it cannot. */
RBMM_PRIVATE struct body *rbmm_attach_body(rbmm_region *region);
/* Returns a block when the class's cursor has none, or NULL. */
RBMM_PRIVATE void *rbmm_refill(struct body *body, unsigned size_class);
/* Follows up a free that was the page's first, or left it empty. */
RBMM_PRIVATE void rbmm_page_changed(struct page *page);
/* Frees the objects of BODY, which no region has any more, and caches it. */
RBMM_PRIVATE void rbmm_release_body(struct body *body);
/* Frees the objects, and BODY too. */
RBMM_PRIVATE void rbmm_free_body(struct body *body);
/* Frees the bodies that this thread keeps for its next regions. */
RBMM_PRIVATE void rbmm_flush_bodies(void);

/* A partial page, or else a new one, whose `freed` is 0; or NULL. */
RBMM_PRIVATE struct page *rbmm_next_page(struct body *body,
                                         unsigned size_class);
/* A page that is no cursor's has had its first block freed, or its last. */
RBMM_PRIVATE void rbmm_page_opened(struct page *page);
RBMM_PRIVATE void rbmm_page_emptied(struct page *page);

/* Gives the class's recent blocks back to their pages. */
RBMM_PRIVATE void rbmm_return_recent(struct body *body, unsigned size_class);

static inline void return_block(struct page *page, void *block) {
  *(void **)block = page->free_list;
  page->free_list = block;
  page->freed++;
  if (page->freed == 1 || page->freed == page->capacity)
    rbmm_page_changed(page);
}

/* makers.c */

RBMM_PRIVATE extern _Thread_local struct maker {
  struct link *made; /* under the lock for this structure */
  atomic_uint count;
  bool closed; /* the thread makes no more bodies for inferred regions */
  unsigned refusals;
  uintptr_t stack_begin, stack_end;
} rbmm_maker;

/* A body with no maker, or NULL. */
RBMM_PRIVATE struct body *rbmm_make_body(void);
RBMM_PRIVATE void rbmm_adopt_body(struct body *body);
/* BODY may have any thread as its maker, or none. */
RBMM_PRIVATE void rbmm_disown_body(struct body *body);
/* Removes this thread's regions that longjmp has skipped. */
RBMM_PRIVATE void rbmm_remove_skipped(void);
/* For a thread that exits, perhaps from within its regions. */
RBMM_PRIVATE void rbmm_remove_remaining(void);

/* share.c */

/* Makes this thread the one that allocates from BODY. */
RBMM_PRIVATE void rbmm_use_body(struct body *body);
/* BODY, which is this thread's alone so far, becomes part of SHARE. */
RBMM_PRIVATE void rbmm_share_body(struct body *body, struct share *share);
RBMM_PRIVATE void *rbmm_refill_shared(struct body *body, unsigned size_class);
RBMM_PRIVATE void rbmm_free_shared(struct page *page, void *block);

/* thread.c */

/* A body for REGION, which is RBMM_JOINED; or NULL. */
RBMM_PRIVATE struct body *rbmm_join(rbmm_region *region);
/* Gives up a thread count. BODY is NULL if the thread has none. */
RBMM_PRIVATE void rbmm_leave(struct share *share, struct body *body);

/* pages.c */

/* What a thread may keep in free pages, and twice that in cached bodies. It
   falls as threads are added, so that their sum stays small. */
extern RBMM_PRIVATE atomic_size_t rbmm_thread_share;

static inline size_t thread_share(void) {
  return atomic_load_explicit(&rbmm_thread_share, memory_order_relaxed);
}

/* One of a few locks, which fork leaves consistent. Hold only one at a time. */
RBMM_PRIVATE pthread_mutex_t *rbmm_lock_for(const void *address);

/* Returns a marked page, of check mode's memory if SITE is set, or NULL. */
RBMM_PRIVATE struct page *rbmm_take_page(unsigned tier, const char *site);
RBMM_PRIVATE void rbmm_give_page(struct page *page);
/* Frees a large object's BLOCK, of SIZE bytes, to malloc. */
RBMM_PRIVATE void rbmm_free_large(void *block, size_t size);
/* Comes before a large object of SIZE bytes is taken from malloc. */
RBMM_PRIVATE void rbmm_make_room(size_t size);
/* Arranges for this thread's caches to be emptied when it exits. */
RBMM_PRIVATE void rbmm_watch_thread(void);
/* Returns to malloc all the cached memory that this thread can reach. */
RBMM_PRIVATE void rbmm_flush_caches(void);

/* large.c; the functions that allocate return NULL on failure. */

RBMM_PRIVATE void *rbmm_large_alloc(struct body *body, size_t size, bool zero);
/* ALIGNMENT is a power of two, from 32 to MAX_ALIGNMENT. */
enum { MAX_ALIGNMENT = 4096 };
RBMM_PRIVATE void *rbmm_large_aligned(struct body *body, size_t size,
                                      size_t alignment);
static inline bool is_resizable(const struct large *large) {
  return large->lead == sizeof *large && !large->body->site;
}
RBMM_PRIVATE void *rbmm_large_resize(struct large *large, size_t size);
RBMM_PRIVATE void rbmm_large_free(struct large *large);
RBMM_PRIVATE void rbmm_free_spare(struct body *body);

#endif
