/* Closed regions, which do not dissolve, and which the collector does not scan.
   SPDX-License-Identifier: MIT

   Their first objects are in ordinary pages, and the rest in *slabs*: chunks as
   long-lived regions have, of which only the header is scanned. Each collection
   keeps all of those, so body.h's test of the epoch may fail for spare pages
   alone.

   A body is *opened* before any of its region's objects is left to the
   collector, or by a collection that finds it may be holding dead ones. Its
   slabs are then scanned, and later collections treat it as any other. */
#include "body.h"
#include "lasting/lasting.h"

enum {
  BEFORE_SLABS = 256 << 10,
  SMALLEST_SLAB = 4 * RBMM_GC_BLOCK,
  LARGEST_SLAB = 256 << 10,
  SLAB_SHARE = 32,
  SMALLEST_KEPT = 1 << 20,
  /* How much the rest of the heap may grow while a region does not. */
  BASE_GROWTH = 8 << 20,
  GROWTH_SHARE = 8,
};

static void expose(struct chunk *slab) { slab->own = slab->limit; }

/* Returns one with room for BYTES. The last word is spare, so a pointer just
   past an object keeps it. */
static struct chunk *add_slab(struct body *body, size_t bytes) {
  struct chunk *slab = rbmm_gc_new(sizeof *slab + bytes + WORD_BYTES - 1,
                                   rbmm_gc_collector->chunk_kind);
  if (!slab)
    return NULL;
  slab->limit = GC_size(slab) - WORD_BYTES;
  slab->own = offsetof(struct chunk, limit);
  slab->next = body->slabs;
  if (!body->has_slabs)
    body->judged = body->earlier_bytes = 0;
  body->has_slabs = true;
  fence();
  body->slabs = slab;
  fence();
  if (!body->closed) /* a collection has opened it meanwhile */
    expose(slab);
  count_pages(body, 1, (int64_t)GC_size(slab));
  return slab;
}

void *rbmm_gc_closed_alloc(struct body *body, size_t size) {
  struct chunk *slab = add_slab(body, size + 1);
  return slab ? slab + 1 : NULL;
}

bool rbmm_gc_turn_closed(struct body *body, unsigned size_class) {
  if (body->bytes < BEFORE_SLABS) {
    /* A collection may take the first spare pages. */
    bool turned = rbmm_gc_turn_page(body, size_class);
    return turned || rbmm_gc_turn_page(body, size_class);
  }
  size_t bytes = body->bytes / SLAB_SHARE / RBMM_GC_BLOCK * RBMM_GC_BLOCK;
  bytes = bytes < SMALLEST_SLAB  ? SMALLEST_SLAB
          : bytes > LARGEST_SLAB ? LARGEST_SLAB
                                 : bytes;
  struct chunk *slab = add_slab(body, bytes - sizeof *slab - WORD_BYTES);
  if (!slab)
    return false;
  body->cursors[size_class].next = (uintptr_t)(slab + 1);
  body->cursors[size_class].limit = (uintptr_t)slab + slab->limit;
  body->classes |= (uint64_t)1 << size_class;
  keep_alive(slab);
  return true;
}

/* A collection may take the list at any moment; each slab is its region's all
   the same. */
static struct chunk *pop_slab(struct body *body) {
  struct chunk *slab = body->slabs;
  fence();
  if (slab)
    body->slabs = slab->next;
  fence();
  return slab;
}

void rbmm_gc_open(struct body *body) {
  for (struct chunk *slab = body->slabs; slab; slab = slab->next)
    expose(slab);
  fence();
  body->closed = false;
}

void rbmm_gc_free_slabs(struct body *body) {
  rbmm_gc_rewind(body, false);
  for (struct chunk *slab = NULL; (slab = pop_slab(body));)
    rbmm_gc_delete(slab);
  body->has_slabs = false;
}

/* A region that has stopped growing may have become mostly dead. That costs
   little unless the rest of the heap grows. */
static bool may_stay_closed(struct body *body) {
  if (body->judged == GC_get_gc_no() + 1)
    return true;
  size_t used = GC_get_heap_size() - GC_get_free_bytes();
  size_t own = GC_get_bytes_since_gc() + body->earlier_bytes;
  size_t rest = used > own ? used - own : 0;
  if (!body->judged || rest < body->least_rest)
    body->least_rest = rest;
  bool grew = body->bytes != body->earlier_bytes;
  body->earlier_bytes = body->bytes;
  body->judged = GC_get_gc_no() + 1;
  return grew ||
         (body->bytes >= SMALLEST_KEPT &&
          rest - body->least_rest <= BASE_GROWTH + body->bytes / GROWTH_SHARE);
}

/* This collection may have passed over a slab already, so it keeps everything
   even if it opens the body. */
void rbmm_gc_mark_closed(struct body *body, struct marker *marker) {
  if (body->closed) {
    rbmm_gc_keep_pages(body);
    body->closed = may_stay_closed(body);
  }
  for (struct chunk *slab = NULL; !body->closed && (slab = pop_slab(body));) {
    expose(slab);
    slab->next = NULL;
    mark(marker, slab);
  }
  mark(marker, body->slabs);
}
