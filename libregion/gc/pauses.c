/* What a profile learns of the Boehm collector.
   SPDX-License-Identifier: MIT */
#include <time.h>

#include "collector.h"
#include "stats.h"

static struct rbmm_collection recent[RBMM_RECENT_COLLECTIONS];
static atomic_uint_fast64_t recorded;

/* Under the collector's lock. */
static uint64_t began;
static bool full;
static GC_start_callback_proc previous;

static uint64_t now(void) {
  struct timespec time = {0};
  clock_gettime(CLOCK_REALTIME, &time);
  return (uint64_t)time.tv_sec * 1000000000 + (uint64_t)time.tv_nsec;
}

static void on_full_collection(void) {
  full = true;
  if (previous)
    previous();
}

static void on_event(GC_EventType event) {
  if (!began && (event == GC_EVENT_START || event == GC_EVENT_PRE_STOP_WORLD))
    began = now();
  if (event != GC_EVENT_RECLAIM_END)
    return;
  uint64_t end = now();
  recent[recorded % RBMM_RECENT_COLLECTIONS] =
      (struct rbmm_collection){end, began && began < end ? end - began : 0,
                               GC_is_incremental_mode() && !full};
  recorded++;
  began = 0;
  full = false;
}

static bool describe(uint64_t number, struct rbmm_collection *out) {
  if (number >= recorded)
    return false;
  *out = recent[number % RBMM_RECENT_COLLECTIONS];
  return true;
}

static uint64_t heap_bytes(void) {
  size_t all = GC_get_heap_size(), unused = GC_get_free_bytes();
  return all > unused ? all - unused : 0;
}

void rbmm_gc_time_collections(void) {
  static const struct rbmm_collector collector = {"gc", true, heap_bytes,
                                                  describe};
  previous = GC_get_start_callback();
  GC_set_start_callback(on_full_collection);
  rbmm_gc_listen(on_event);
  rbmm_stats.collector = &collector;
}
