/* A body's life: attached at a region's first allocation, dissolved by
   collections, and cached by the thread, with its pages, on removal. Cached
   pages are garbage to the collector, so its next collection takes them.
   SPDX-License-Identifier: MIT */
#include <string.h>

#include "body.h"

enum { CACHED_BODIES = 64, FIRST_ENTRIES = 4, CLEARED_STACK = 256 };

struct ledger *rbmm_gc_append(struct ledger *ledger, uintptr_t entry) {
  if (!ledger || ledger->count == ledger->capacity) {
    size_t capacity = ledger ? 2 * ledger->capacity : FIRST_ENTRIES;
    struct ledger *grown =
        rbmm_gc_new(sizeof *grown + capacity * sizeof entry, GC_I_PTRFREE);
    if (!grown)
      return NULL;
    if (ledger)
      memcpy(grown, ledger, sizeof *ledger + ledger->count * sizeof entry);
    else
      grown->count = grown->used = 0;
    grown->capacity = capacity;
    ledger = grown;
  }
  ledger->entries[ledger->count++] = entry;
  return ledger;
}

void rbmm_gc_count_dissolved(struct body *body) {
  rbmm_count_dissolved(body->gauge, !body->dissolved);
  body->dissolved = true;
}

/* For one that no thread caches, or that longjmp or pthread_exit skipped. */
static void finalize_body(void *object, void *unused) {
  (void)unused;
  struct body *body = object;
  rbmm_gc_retire_chunks(body);
  rbmm_drop_gauge(body->gauge);
  body->gauge = NULL;
}

void rbmm_gc_finalize_later(struct body *body) {
  if (!body->finalized)
    GC_register_finalizer_no_order(body, finalize_body, NULL, NULL, NULL);
  body->finalized = true;
}

static void forget(struct body *body) {
  body->epoch = GC_get_gc_no();
  body->large = NULL;
  for (size_t i = 0; i < RBMM_C_CURSORS; i++)
    body->cursors[i].page = NULL;
}

/* The collections so far have kept the pages that it uses, if it is still
   closed after they are counted. */
static bool keeps_pages(struct body *body) {
  GC_word epoch = GC_get_gc_no();
  fence();
  if (!body->closed)
    return false;
  for (size_t i = 0; i < RBMM_C_CURSORS; i++) {
    struct ledger *ledger = body->cursors[i].page;
    if (ledger)
      ledger->count = ledger->used;
  }
  body->epoch = epoch;
  return true;
}

void rbmm_gc_catch_up(struct body *body) {
  if (is_current(body) || keeps_pages(body))
    return;
  forget(body);
  if (body->pages && !body->chunks) {
    body->lost += body->bytes;
    count_pages(body, -(int64_t)body->pages, -(int64_t)body->bytes);
    rbmm_gc_count_dissolved(body);
  }
}

/* Only the unused ends of its pages stay the body's. A cursor may be half
   written, but to mark any address is harmless. */
struct GC_ms_entry *rbmm_gc_mark_body(GC_word *object, struct GC_ms_entry *top,
                                      struct GC_ms_entry *limit,
                                      GC_word unused) {
  (void)unused;
  struct body *body = (struct body *)object;
  /* The collector clears the first word of a large object before it lets
     another thread collect, and the rest afterwards. */
  _Static_assert(sizeof *body > RBMM_GC_BLOCK / 2, "a body is large");
  if (!body->header.back_end)
    return top;
  struct marker marker = {top, limit};
  size_t kept = RBMM_GC_BLOCK;
  for (unsigned i = 0; i < RBMM_C_CURSORS; i++) {
    struct rbmm_cursor cursor = body->cursors[i];
    mark(&marker, cursor.page);
    if (body->has_slabs)
      mark(&marker, (void *)cursor.next);
    if (!body->attached || cursor.limit - cursor.next > RBMM_GC_BLOCK)
      continue;
    kept += cursor.limit - cursor.next;
    size_t size = rbmm_c_class_size(i);
    for (; cursor.limit - cursor.next >= size; cursor.next += size)
      mark(&marker, (void *)cursor.next);
  }
  mark(&marker, body->large);
  mark(&marker, body->next);
  rbmm_gc_mark_chunks(body, &marker);
  rbmm_gc_kept(kept);
  if (rbmm_gc_collector->generational)
    rbmm_gc_mark_again(body);
  rbmm_gc_mark_closed(body, &marker);
  return marker.top;
}

static RBMM_NOINLINE void release(struct body *body) {
  rbmm_gc_catch_up(body);
  rbmm_count_removal(body->gauge);
  if (body->chunks)
    rbmm_gc_retire_chunks(body);
  if (body->has_slabs)
    rbmm_gc_free_slabs(body);
  if (body->large)
    rbmm_gc_large_free_all(body);
  if (body->lost)
    rbmm_gc_make_room(body->lost + body->bytes);
  rbmm_count_pages(body->gauge, -(int64_t)body->pages, -(int64_t)body->bytes);
  body->lost = 0;
  body->dissolved = false;
}

/* The region's pages will be used again, so a word that its allocations left in
   a frame's padding would point at a later object, and could keep a whole queue
   alive. The nearest frames are those that the next region's users will have.
 */
static RBMM_NOINLINE void clear_stack(void) {
  char below[CLEARED_STACK];
  for (size_t done = 0; done < sizeof below; done += 4 * RBMM_C_ALIGN) {
    memset(below + done, 0, 4 * RBMM_C_ALIGN);
    __asm__ volatile("" : : "r"(below) : "memory");
  }
}

/* The pages are rewound when the body is next attached. */
static void remove_region(rbmm_region *region) {
  struct body *body = (struct body *)region->body;
  if (body->owned.release)
    body->owned.release(&body->owned, region->site);
  if (body->chunks || body->large || body->has_slabs || body->dissolved ||
      rbmm_stats.on)
    release(body);
  body->pages = body->bytes = 0;
  body->attached = body->closed = false;
  region->body = RBMM_EMPTY;
  struct thread *thread = rbmm_gc_thread;
  if (thread && thread->cached_count < CACHED_BODIES) {
    body->next = thread->cached;
    thread->cached = body;
    thread->cached_count++;
  }
  clear_stack();
}

static const struct rbmm_back_end back_end = {
    remove_region, remove_region, NULL, offsetof(struct body, gauge)};

static RBMM_NOINLINE struct body *new_body(void) {
  if (!rbmm_gc_may_keep(RBMM_GC_BLOCK))
    return NULL;
  struct body *body = rbmm_gc_new(sizeof *body, rbmm_gc_collector->body_kind);
  if (!body)
    return NULL;
  body->header.back_end = &back_end;
  body->gauge = rbmm_new_gauge();
  if (body->gauge)
    rbmm_gc_finalize_later(body);
  return body;
}

struct body *rbmm_gc_attach(rbmm_region *region) {
  struct thread *thread = this_thread();
  if (!thread)
    return NULL;
  struct body *body = thread->cached;
  if (body) {
    thread->cached = body->next;
    thread->cached_count--;
    body->next = NULL;
  } else {
    body = new_body();
    if (!body)
      return NULL;
  }
  body->attached = true;
  rbmm_gc_rewind(body, !region->site);
  fence();
  /* Marking that is truly incremental could miss its later pages. */
  body->closed = region->flags & RBMM_CLOSED && !region->site &&
                 (rbmm_gc_collector->generational || !GC_is_incremental_mode());
  region->body = &body->header;
  return body;
}
