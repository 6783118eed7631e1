/* The malloc back end's data: bodies, pages and large objects.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_MALLOC_BODY_H
#define RBMM_MALLOC_BODY_H

#include <pthread.h>

#include "address-map.h"

/* A member of a doubly linked list. */
struct link {
  struct link *next;
  struct link **back; /* the pointer that points here */
};

/* A page holds blocks of one size class, after this header. It is the page of
   its class's cursor; or else it has no unused end, and is on `partial` if
   0 < freed < capacity and on `full` if freed == 0. */
struct page {
  _Alignas(64) struct link link;
  struct body *body;
  pthread_mutex_t *lock; /* the body's */
  void *free_list;       /* `freed` blocks, chained through their first word */
  void *allocation;      /* what to give back to malloc; NULL in check mode */
  uint32_t freed, capacity;
  uint8_t size_class, tier;
};

/* The header of a block too big for a page. */
struct large {
  _Alignas(RBMM_C_ALIGN) struct link link;
  struct body *body;
  size_t size;
};

struct body {
  struct rbmm_body header;
  struct rbmm_cursor cursors[RBMM_C_CURSORS];
  uint64_t classes;         /* bit N: cursor N has a page */
  uint64_t partial_classes; /* bit N is set if partial[N] is not empty */
  struct link *full;
  struct link *large;
  size_t bytes;          /* in all its pages */
  size_t partial_bytes;  /* in pages on the partial lists */
  size_t published;      /* what the process-wide count has of that */
  const char *site;      /* non-NULL in check mode */
  pthread_mutex_t *lock; /* non-NULL in a shared region */
  bool inferred;
  struct body *next; /* in the thread's cache */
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

extern RBMM_PRIVATE const struct rbmm_back_end rbmm_malloc_back_end;

/* body.c */

/* Gives REGION, which has none, a body. Returns NULL if it cannot. */
RBMM_PRIVATE struct body *rbmm_attach_body(rbmm_region *region);
/* Returns a block when the class's cursor has none, or NULL. */
RBMM_PRIVATE void *rbmm_refill(struct body *body, unsigned size_class);
/* Follows up a free that was the page's first, or left it empty. */
RBMM_PRIVATE void rbmm_page_changed(struct page *page);
/* Frees the bodies that this thread keeps for its next regions. */
RBMM_PRIVATE void rbmm_flush_bodies(void);

/* pages.c */

/* What a thread may keep in free pages, and twice that in cached bodies. It
   falls as threads are added, so that their sum stays small. */
extern RBMM_PRIVATE atomic_size_t rbmm_thread_share;

static inline size_t thread_share(void) {
  return atomic_load_explicit(&rbmm_thread_share, memory_order_relaxed);
}

/* Returns a marked page, of check mode's memory if SITE is set, or NULL. */
RBMM_PRIVATE struct page *rbmm_take_page(unsigned tier, const char *site);
RBMM_PRIVATE void rbmm_give_page(struct page *page);
/* Frees a page's or large object's BLOCK, of SIZE bytes, to malloc. */
RBMM_PRIVATE void rbmm_free_to_malloc(void *block, size_t size);
/* Arranges for this thread's caches to be emptied when it exits. */
RBMM_PRIVATE void rbmm_watch_thread(void);
/* Returns to malloc all the cached memory that this thread can reach. */
RBMM_PRIVATE void rbmm_flush_caches(void);

/* large.c; the functions that allocate return NULL on failure. */

RBMM_PRIVATE void *rbmm_large_alloc(struct body *body, size_t size, bool zero);
RBMM_PRIVATE void *rbmm_large_resize(struct large *large, size_t size);
RBMM_PRIVATE void rbmm_large_free(struct large *large);

#endif
