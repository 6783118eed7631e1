/* This back end's use of the Boehm collector: starting it, threads, and the
   global region.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GC_COLLECTOR_H
#define RBMM_GC_COLLECTOR_H

#define GC_THREADS
#define GC_NO_THREAD_REDIRECTS
#include <gc/gc.h>
#include <gc/gc_inline.h>
#include <gc/gc_mark.h>
#include <stdbool.h>

#include "back-end.h"
#include "region-gc.h"

/* One for the process. */
struct collector {
  int body_kind;
  int region_kind;               /* of pages' objects and large objects */
  atomic_uint_fast64_t overhead; /* see budget.c */
  int chunk_kind;                /* of long-lived regions */
  bool generational, refuses_generations;
  /* sigaction for SIGSEGV, if the heap's pages are protected; see faults.c. */
  void (*exchange_action)(const struct sigaction *, struct sigaction *);
  struct pins *pins; /* of every thread */
};

/* Where a chunk says what to scan. The first word links free objects. */
enum { CHUNK_DESCRIPTOR = sizeof(void *) };

/* NULL until this copy of the library has started. */
extern RBMM_PRIVATE _Atomic(struct collector *) rbmm_gc_collector;

static inline bool protects_pages(void) {
  return rbmm_gc_collector && rbmm_gc_collector->exchange_action;
}

/* Makes a page of the heap writable and dirty, whoever else is writing it. */
static inline void touch(uintptr_t address) {
  atomic_fetch_or((volatile atomic_uchar *)address, 0);
}

/* An object that the collector scans and does not free. */
struct thread {
  struct body *cached;
  unsigned cached_count;
  struct pins *pins;
  /* For the global region: zeroed objects, chained through their first word. */
  void *free_lists[RBMM_C_CURSORS];
};

extern RBMM_PRIVATE _Thread_local struct thread *rbmm_gc_thread;

/* collector.c */

/* Filled when this copy starts; until then every cursor and list is empty. */
extern RBMM_PRIVATE uint8_t rbmm_gc_classes[RBMM_C_CURSORS];

/* rbmm_gc_class without dividing, for SIZE below RBMM_C_MAX_SMALL. */
static inline unsigned class_of(size_t size) {
  return rbmm_gc_classes[size / RBMM_C_ALIGN];
}

/* Called once. */
RBMM_PRIVATE void rbmm_gc_start_collector(void);
/* Returns a zeroed object of KIND, or NULL with errno set. */
RBMM_PRIVATE void *rbmm_gc_new(size_t size, int kind);
/* Sets *LIST to at most a block of objects of the class, or to NULL. */
RBMM_PRIVATE void rbmm_gc_new_list(unsigned size_class, int kind, void **list);
RBMM_PRIVATE void rbmm_gc_delete(void *object);

/* copies.c */

/* That of another copy of this library, or NULL. */
RBMM_PRIVATE struct collector *rbmm_gc_find_collector(void);
/* The shared object that has this copy, or NULL if the program does. */
RBMM_PRIVATE const char *rbmm_gc_library_path(void);
/* The collector and exiting threads call this copy even after dlclose. */
RBMM_PRIVATE void rbmm_gc_stay_loaded(void);

/* events.c */

/* LISTENER runs with the collector's lock held, and perhaps with the other
   threads stopped at any instruction. Adding it again does nothing. */
RBMM_PRIVATE void rbmm_gc_listen(GC_on_collection_event_proc listener);

/* pauses.c */

RBMM_PRIVATE void rbmm_gc_time_collections(void);

/* faults.c */

/* Turns on the collector's incremental mode, unless its environment forbids. */
RBMM_PRIVATE void rbmm_gc_track_writes(void);
/* When the collector protects the heap again. */
RBMM_PRIVATE void rbmm_gc_forget_faults(void);

/* generations.c */

/* Comes before a call that may collect. */
RBMM_PRIVATE void rbmm_gc_clear_for_generations(void);

/* growth.c */

RBMM_PRIVATE void rbmm_gc_grow_upwards(void);

/* pins.c */

RBMM_PRIVATE struct pins *rbmm_gc_new_pins(void);
RBMM_PRIVATE void rbmm_gc_delete_pins(struct pins *pins);
/* After the collector has protected the heap, while the threads are stopped. */
RBMM_PRIVATE void rbmm_gc_touch_pins(void);

/* threads.c */

RBMM_PRIVATE struct thread *rbmm_gc_register_thread(void);

/* Makes sure that the collector stops and scans this thread. Returns NULL if
   memory has run out. */
static inline struct thread *this_thread(void) {
  return RBMM_LIKELY(rbmm_gc_thread) ? rbmm_gc_thread
                                     : rbmm_gc_register_thread();
}

/* signals.c */

RBMM_PRIVATE void rbmm_gc_choose_signals(void);
RBMM_PRIVATE void rbmm_gc_unblock_signals(void);
RBMM_PRIVATE void rbmm_gc_unblock_faults(void);

#endif
