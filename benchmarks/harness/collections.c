/* Linked into a program on the Boehm collector, with or without regions, counts
   and times its collections, and at exit writes the figures to ./collections.
   With -DGENERATIONAL it also turns that mode on. */
#include <gc/gc.h>
#include <gc/gc_mark.h>
#include <stdbool.h>
#include <stdio.h>
#include <time.h>

/* libregion's setting, so that only regions tell the builds apart. */
enum { LEAST_BETWEEN_COLLECTIONS = 4 << 20 };

static GC_on_collection_event_proc previous;
static unsigned long counts[2]; /* minor, major */
static double began, milliseconds;
static bool is_major;

static double now(void) {
  struct timespec time = {0};
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static void on_major(void) {
  is_major = true;
  began = now();
}

static void on_event(GC_EventType event) {
  if (event == GC_EVENT_PRE_STOP_WORLD && !is_major)
    began = now();
  if (previous)
    previous(event);
  if (event == GC_EVENT_RECLAIM_END) {
    milliseconds += now() - began;
    counts[is_major]++;
    is_major = false;
  }
}

/* The collections with which the collector starts are not counted. */
__attribute__((constructor)) static void start(void) {
  GC_INIT();
  GC_set_min_bytes_allocd(LEAST_BETWEEN_COLLECTIONS);
#ifdef GENERATIONAL
  GC_set_time_limit(GC_TIME_UNLIMITED);
  GC_enable_incremental();
#endif
  previous = GC_get_on_collection_event();
  GC_set_on_collection_event(on_event);
  GC_set_start_callback(on_major);
}

__attribute__((destructor)) static void finish(void) {
  FILE *out = fopen("collections", "we");
  if (!out)
    return;
  fprintf(out, "minor %lu\nmajor %lu\ncollecting_ms %.3f\n", counts[false],
          counts[true], milliseconds);
  fclose(out);
}
