/* The limits on the collector's heap, and on what regions add to it.
   SPDX-License-Identifier: MIT */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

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
  /* What a limit on the process must leave for the collector's tables. */
  TABLES_SHARE = 8,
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

/* What the limit on RESOURCE leaves. FIELD of statm is its use, in pages. */
static size_t headroom(int resource, int field) {
  struct rlimit limit;
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
    return SIZE_MAX;
  char line[128] = "", *rest = line;
  FILE *statm = fopen("/proc/self/statm", "re");
  if (statm) {
    if (!fgets(line, sizeof line, statm))
      line[0] = '\0';
    fclose(statm);
  }
  size_t used = 0;
  for (int i = 0; i <= field; i++)
    used = strtoul(rest, &rest, 10) * getpagesize();
  return limit.rlim_cur > used ? limit.rlim_cur - used : SIZE_MAX;
}

/* The collector fails cleanly when its heap cannot grow, but not when its
   tables cannot: that leaves blocks that crash a later collection. */
void rbmm_gc_limit_heap(void) {
  size_t all = headroom(RLIMIT_AS, 0), data = headroom(RLIMIT_DATA, 5);
  size_t room = all < data ? all : data;
  if (room != SIZE_MAX)
    GC_set_max_heap_size(room - room / TABLES_SHARE);
}
