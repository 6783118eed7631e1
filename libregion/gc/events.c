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

void rbmm_gc_listen(GC_on_collection_event_proc listener) {
  static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
  pthread_mutex_lock(&lock);
  if (listener_count == MOST_LISTENERS)
    rbmm_die("global=gc", " has too many listeners");
  if (!listener_count) {
    previous = GC_get_on_collection_event();
    GC_set_on_collection_event(on_event);
  }
  GC_alloc_lock();
  listeners[listener_count++] = listener;
  GC_alloc_unlock();
  pthread_mutex_unlock(&lock);
}
