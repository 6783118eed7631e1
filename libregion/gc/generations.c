/* Turns on the collector's generational mode. A minor collection keeps the
   marks of the last one, and scans again only the pages written since.
   SPDX-License-Identifier: MIT

   body.h's invariant holds as it is: a minor collection counts as one, so it
   dissolves regions too, and it frees nothing that a major one would keep. */
#include <errno.h>
#include <string.h>

#include "body.h"

enum { CLEARED_STACK = 4096 };

void rbmm_gc_RefuseGenerations(void) {
  this_thread();
  rbmm_gc_collector->refuses_generations = true;
}

static void on_event(GC_EventType event) {
  if (event == GC_EVENT_MARK_START)
    rbmm_gc_forget_faults();
  else if (event == GC_EVENT_PRE_START_WORLD)
    rbmm_gc_touch_pins();
}

/* A library cannot know what its host does with signals. */
void rbmm_gc_StartGenerations(void) {
  this_thread();
  struct collector *collector = rbmm_gc_collector;
  if (collector->generational || collector->refuses_generations ||
      rbmm_gc_library_path())
    return;
  int saved = errno;
  rbmm_gc_grow_upwards();
  GC_set_time_limit(GC_TIME_UNLIMITED);
  rbmm_gc_track_writes();
  collector->generational = GC_is_incremental_mode();
  if (protects_pages())
    rbmm_gc_listen(on_event);
  errno = saved;
}

/* The collector has already read which pages are dirty, so this write counts
   for the next collection. Its threads for marking block every signal. */
void rbmm_gc_mark_again(const struct body *body) {
  if (GC_get_parallel())
    rbmm_gc_unblock_faults();
  touch((uintptr_t)body);
}

static RBMM_NOINLINE void clear_below(void) {
  char below[CLEARED_STACK];
  explicit_bzero(below, sizeof below);
}

/* The collector's frames will lie over the registers that a fault has left on
   the stack. One of those could keep all of a queue that came since. */
void rbmm_gc_clear_for_generations(void) {
  if (rbmm_gc_collector->generational)
    clear_below();
}
