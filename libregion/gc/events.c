/* Tells the parts of this library what the collector is doing. It has room for
   one listener only.
   SPDX-License-Identifier: MIT */
#include "collector.h"

enum { MOST_LISTENERS = 4 };

/* Under the collector's lock. */
static GC_on_collection_event_proc listeners[MOST_LISTENERS], previous;
static unsigned listener_count;

static void on_event(GC_EventType event) {
  for (unsigned i = 0; i < listener_count; i++)
    listeners[i](event);
  if (previous)
    previous(event);
}

/* A child that is forked during a call of pthread_once makes that call again.
   So both of these may be repeated, and they hold no lock of their own. */
static void take_hook(void) {
  GC_on_collection_event_proc found = GC_get_on_collection_event();
  if (found == on_event)
    return;
  previous = found;
  GC_set_on_collection_event(on_event);
}

void rbmm_gc_listen(GC_on_collection_event_proc listener) {
  static pthread_once_t taken = PTHREAD_ONCE_INIT;
  pthread_once(&taken, take_hook);
  GC_alloc_lock();
  unsigned i = 0;
  while (i < listener_count && listeners[i] != listener)
    i++;
  if (i == MOST_LISTENERS)
    rbmm_die("global=gc", " has too many listeners");
  if (i == listener_count)
    listeners[listener_count++] = listener;
  GC_alloc_unlock();
}
