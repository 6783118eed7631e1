/* Starts the collector, and calls it without disturbing errno.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <unistd.h>

#include "body.h"

/* The least allocation between collections. With less, a small heap spends its
   time on roots, and few regions come and go without dissolving. */
enum { FIRST_ROOM = 4 << 20 };

_Atomic(struct collector *) rbmm_gc_collector;
uint8_t rbmm_gc_classes[RBMM_C_CURSORS];

static GC_word first_epoch; /* the collector counts its start as a collection */

/* Takes the place of the collector's, so that a program cannot turn off what
   large objects and C's own pointers need. */
__attribute__((weak)) void GC_set_all_interior_pointers(int wanted) {
  (void)wanted;
}

static void initialise(void) {
  struct GC_stack_base stack;
  if (gettid() != getpid() && GC_get_stack_base(&stack) == GC_SUCCESS)
    GC_set_stackbottom(NULL, &stack); /* loaded by another thread's dlopen */
  GC_set_handle_fork(1);
  /* Threads for marking would keep the process alive after its own ended. */
  GC_set_markers_count(1);
  rbmm_gc_choose_signals();
  rbmm_gc_limit_heap();
  GC_INIT();
  GC_set_min_bytes_allocd(FIRST_ROOM);
  GC_set_warn_proc(GC_ignore_warn_proc);
}

static struct collector *new_collector(void) {
  static struct collector collector;
  if (!GC_is_init_called())
    initialise();
  if (!GC_get_all_interior_pointers())
    rbmm_die("global=gc", " needs a collector that sees interior pointers");
  GC_allow_register_threads();
  collector.body_kind =
      (int)GC_new_kind(GC_new_free_list(),
                       GC_MAKE_PROC(GC_new_proc(rbmm_gc_mark_body), 0), 0, 1);
  /* The last word has the spare byte, so it holds no pointer. */
  collector.region_kind = (int)GC_new_kind(
      GC_new_free_list(), -sizeof(void *) | GC_DS_LENGTH, 1, 1);
  collector.chunk_kind = (int)GC_new_kind(
      GC_new_free_list(), CHUNK_DESCRIPTOR | GC_DS_PER_OBJECT, 0, 1);
  return &collector;
}

static uint64_t collections(void) { return GC_get_gc_no() - first_epoch; }

void rbmm_gc_start_collector(void) {
  for (size_t i = 0; i < RBMM_C_CURSORS; i++)
    rbmm_gc_classes[i] = (uint8_t)rbmm_gc_class(i * RBMM_C_ALIGN);
  rbmm_gc_stay_loaded();
  struct collector *found = rbmm_gc_find_collector();
  rbmm_gc_collector = found ? found : new_collector();
  first_epoch = GC_get_gc_no();
  rbmm_stats.collections = collections;
  if (rbmm_stats.profiling)
    rbmm_gc_time_collections();
}

/* The collector may give up without collecting, if little was allocated. */
void *rbmm_gc_new(size_t size, int kind) {
  int saved = errno;
  rbmm_gc_clear_for_generations();
  void *object = GC_malloc_kind(size, kind);
  if (!object) {
    GC_gcollect();
    object = GC_malloc_kind(size, kind);
  }
  errno = object ? saved : ENOMEM;
  return object;
}

void rbmm_gc_new_list(unsigned size_class, int kind, void **list) {
  int saved = errno;
  rbmm_gc_clear_for_generations();
  GC_generic_malloc_many(rbmm_c_class_size(size_class), kind, list);
  errno = saved;
}

void rbmm_gc_delete(void *object) {
  int saved = errno;
  GC_free(object);
  errno = saved;
}
