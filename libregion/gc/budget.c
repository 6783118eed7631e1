/* The two limits on what regions add to the collector's heap.
   SPDX-License-Identifier: MIT */
#include "body.h"

enum {
  /* Bodies and the unused ends of pages, which a recursion with a region at
     each level would pile up. */
  BASE_OVERHEAD = 8 << 20,
  OVERHEAD_SHARE = 16,
  /* How much allocation a collection may be put off for. */
  BASE_ROOM = 20 << 20,
  ROOM_SHARE = 8,
  EPOCH_SHIFT = 40,
};

/* The overhead is what the last collection found, plus what was taken since. It
   has the epoch in its high bits, so each collection counts afresh and finds no
   region that longjmp skipped. */
static bool add_overhead(GC_word epoch, size_t bytes, size_t most) {
  uint64_t none = (uint64_t)epoch << EPOCH_SHIFT;
  uint_fast64_t old = rbmm_gc_collector->overhead, sum = 0;
  do {
    sum = ((old ^ none) >> EPOCH_SHIFT ? 0 : old - none) + bytes;
    if (sum > most)
      return false;
  } while (!atomic_compare_exchange_weak(&rbmm_gc_collector->overhead, &old,
                                         none + sum));
  return true;
}

bool rbmm_gc_may_keep(size_t bytes) {
  return add_overhead(GC_get_gc_no(), bytes,
                      BASE_OVERHEAD + GC_get_heap_size() / OVERHEAD_SHARE);
}

void rbmm_gc_kept(size_t bytes) {
  add_overhead(GC_get_gc_no() + 1, bytes, SIZE_MAX);
}

static void *raise_minimum(void *wanted) {
  size_t most = BASE_ROOM + GC_get_heap_size() / ROOM_SHARE;
  size_t bytes = (size_t)wanted < most ? (size_t)wanted : most;
  if (bytes > GC_get_min_bytes_allocd())
    GC_set_min_bytes_allocd(bytes);
  return NULL;
}

/* Twice the size, as a collection may come at any point of such a region. */
void rbmm_gc_make_room(size_t bytes) {
  GC_call_with_alloc_lock(raise_minimum, (void *)(2 * bytes));
}
