/* Check mode: verifies every live region when marking ends. The others are
   still whole then, and leave the list.
   SPDX-License-Identifier: MIT */
#include "lasting.h"

/* Under the collector's lock. The links are hidden from it. */
static uintptr_t newest;
static GC_word epoch; /* the last collection that the list saw */

static bool is_allocated(const void *address) {
  return GC_base((void *)address);
}

/* A program that takes the collector's hook may give it back too late. */
static void catch_up(GC_word seen) {
  if (epoch != seen)
    newest = 0;
  epoch = GC_get_gc_no();
}

static void on_event(GC_EventType event) {
  if (event != GC_EVENT_MARK_END)
    return;
  catch_up(GC_get_gc_no() - 1);
  for (uintptr_t *link = &newest; *link;) {
    struct lasting *region = GC_REVEAL_POINTER(*link);
    if (!GC_is_marked(region)) {
      *link = region->watched;
      continue;
    }
    if (!region->busy)
      rbmm_lasting_verify(region, is_allocated);
    link = &region->watched;
  }
}

static void start(void) { rbmm_gc_listen(on_event); }

void rbmm_gc_watch(struct lasting *region) {
  static pthread_once_t started = PTHREAD_ONCE_INIT;
  pthread_once(&started, start);
  GC_alloc_lock();
  catch_up(GC_get_gc_no());
  region->watched = newest;
  newest = GC_HIDE_POINTER(region);
  GC_alloc_unlock();
}
