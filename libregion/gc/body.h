/* Regions on the Boehm collector's heap.
   SPDX-License-Identifier: MIT

   A page is a run of the collector's own small objects, and a region remembers
   its pages and large objects where the collector does not look. So the
   collector treats region objects as it does any others: it keeps and scans
   those that are reachable, and frees the rest one by one. Regions only reuse
   memory sooner, which is sound as long as no collection has come since the
   memory was allocated. After one, a region forgets what it has: it dissolves.
   closed.c has the exception.

   A collection stops a thread at any instruction. So before remembered memory
   is touched, it is first shown to the collector, in a cursor or a variable,
   and then is_current is tested. A collection before the test fails it, and one
   after it finds the memory in use. */
#ifndef RBMM_GC_BODY_H
#define RBMM_GC_BODY_H

#include "collector.h"
#include "lasting/owned.h"
#include "stats.h"

/* Addresses that the collector does not see. */
struct ledger {
  size_t count, capacity;
  /* Pages: how many are in use. Large objects: 1 + the first vacant entry. */
  size_t used;
  uintptr_t entries[];
};

/* A collected object, so one that longjmp skips is garbage. */
struct body {
  struct rbmm_body header;
  /* From `next` on, a page is zero. `page` is the ledger of the class. */
  struct rbmm_cursor cursors[RBMM_C_CURSORS];
  uint64_t classes;     /* bit N is set if cursor N may have a page */
  GC_word epoch;        /* the collections that came before its ledgers */
  struct ledger *large; /* or NULL */
  struct checked_chunk *chunks; /* check mode's memory */
  struct body *next;            /* in the thread's cache */
  size_t pages, bytes;          /* in use, large objects and chunks included */
  size_t lost;                  /* bytes that dissolved since it was attached */
  bool attached;  /* otherwise the collector ignores its cursors */
  bool dissolved; /* since it was attached */
  bool closed;    /* see closed.c, which has the next five */
  bool has_slabs; /* or had, since it was attached */
  struct chunk *slabs;
  GC_word judged;       /* 1 + the epoch of the last collection to find it */
  size_t earlier_bytes; /* what `bytes` was then */
  size_t least_rest;    /* the other live bytes, when they were fewest */
  bool finalized;       /* it has a finalizer */
  struct rbmm_gauge *gauge;
  struct owned owned;
};

_Static_assert(offsetof(struct body, cursors) ==
                   offsetof(struct rbmm_empty_body, cursors),
               "compiled code finds the cursors here");

/* What comes before a large or a checked object. */
struct prefix {
  struct body *body;
  size_t index; /* a large object's, in the ledger; a checked object's size */
};

_Static_assert(sizeof(struct prefix) == RBMM_C_ALIGN, "objects stay aligned");

/* Threads are stopped by signals, so this orders what a collection sees. */
static inline void fence(void) { atomic_signal_fence(memory_order_seq_cst); }

static inline bool is_current(const struct body *body) {
  fence();
  bool current = body->epoch == GC_get_gc_no();
  fence();
  return current;
}

/* Adds to what the body has in use. */
static inline void count_pages(struct body *body, int64_t pages,
                               int64_t bytes) {
  body->pages += pages;
  body->bytes += bytes;
  rbmm_count_pages(body->gauge, pages, bytes);
}

/* A mark procedure's stack. */
struct marker {
  struct GC_ms_entry *top, *limit;
};

static inline void mark(struct marker *marker, void *pointer) {
  marker->top = GC_MARK_AND_PUSH(pointer, marker->top, marker->limit, NULL);
}

/* body.c */

/* Gives REGION, which has none, a body. Returns NULL if it may not have one. */
RBMM_PRIVATE struct body *rbmm_gc_attach(rbmm_region *region);
/* Forgets the body's ledgers, unless it is current. */
RBMM_PRIVATE void rbmm_gc_catch_up(struct body *body);
RBMM_PRIVATE void rbmm_gc_count_dissolved(struct body *body);
/* Has what BODY holds outside the heap released, should it become garbage. */
RBMM_PRIVATE void rbmm_gc_finalize_later(struct body *body);
/* Returns LEDGER, which may be NULL, or a copy, with ENTRY added; or NULL. */
RBMM_PRIVATE struct ledger *rbmm_gc_append(struct ledger *ledger,
                                           uintptr_t entry);
RBMM_PRIVATE struct GC_ms_entry *rbmm_gc_mark_body(GC_word *object,
                                                   struct GC_ms_entry *top,
                                                   struct GC_ms_entry *limit,
                                                   GC_word unused);

/* budget.c */

/* Whether regions may keep BYTES more that hold no objects. */
RBMM_PRIVATE bool rbmm_gc_may_keep(size_t bytes);
/* For a mark procedure: regions keep BYTES through this collection. */
RBMM_PRIVATE void rbmm_gc_kept(size_t bytes);
/* Lets the heap grow, within a limit, so that a region like one of BYTES that
   dissolved can come and go between two collections. */
RBMM_PRIVATE void rbmm_gc_make_room(size_t bytes);
/* Keeps the heap within the limits of the process; before GC_INIT. */
RBMM_PRIVATE void rbmm_gc_limit_heap(void);

/* pages.c */

/* Gives the class's cursor another page, if it can. */
RBMM_PRIVATE bool rbmm_gc_turn_page(struct body *body, unsigned size_class);
/* Frees the objects in the body's pages. Unless KEEP, no cursor has one after.
 */
RBMM_PRIVATE void rbmm_gc_rewind(struct body *body, bool keep);

/* For a mark procedure: keeps the pages in use, and does not scan them. */
RBMM_PRIVATE void rbmm_gc_keep_pages(const struct body *body);

/* closed.c */

/* These stand in for rbmm_gc_turn_page and rbmm_gc_large_alloc. */
RBMM_PRIVATE bool rbmm_gc_turn_closed(struct body *body, unsigned size_class);
RBMM_PRIVATE void *rbmm_gc_closed_alloc(struct body *body, size_t size);
RBMM_PRIVATE void rbmm_gc_open(struct body *body);
RBMM_PRIVATE void rbmm_gc_free_slabs(struct body *body);
RBMM_PRIVATE void rbmm_gc_mark_closed(struct body *body, struct marker *marker);

/* generations.c */

/* For a mark procedure: has it run in the next collection too, even a minor
   one. That counts the body against the budget, and scans its chunks. */
RBMM_PRIVATE void rbmm_gc_mark_again(const struct body *body);

/* large.c */

/* Returns SIZE zeroed bytes, or NULL. */
RBMM_PRIVATE void *rbmm_gc_large_alloc(struct body *body, size_t size);
RBMM_PRIVATE void rbmm_gc_large_free(struct prefix *prefix);
RBMM_PRIVATE void rbmm_gc_large_free_all(struct body *body);

/* checked.c */

/* Returns SIZE zeroed bytes, or NULL if they must come from the collector. */
RBMM_PRIVATE void *rbmm_gc_checked_alloc(struct body *body, size_t size,
                                         const char *site);
RBMM_PRIVATE bool rbmm_gc_is_checked(const void *block);
RBMM_PRIVATE void rbmm_gc_retire_chunks(struct body *body);
RBMM_PRIVATE void rbmm_gc_mark_chunks(const struct body *body,
                                      struct marker *marker);

#endif
