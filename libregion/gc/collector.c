/* Starts the collector, and calls it without disturbing errno.
   SPDX-License-Identifier: MIT */
#include <dlfcn.h>
#include <errno.h>
#include <link.h>
#include <unistd.h>

#include "body.h"

/* The least allocation between collections. With less, a small heap spends its
   time on roots, and few regions come and go without dissolving. */
enum { FIRST_ROOM = 4 << 20 };

/* The dynamic linker then picks one for the process, even from libraries that
   were loaded apart. */
__asm__(".type rbmm_gc_collector, @gnu_unique_object");
struct collector rbmm_gc_collector = {.started = PTHREAD_ONCE_INIT};

static GC_word first_epoch; /* the collector counts its start as a collection */

static void initialise(void) {
  struct GC_stack_base stack;
  if (gettid() != getpid() && GC_get_stack_base(&stack) == GC_SUCCESS)
    GC_set_stackbottom(NULL, &stack); /* loaded by another thread's dlopen */
  GC_set_all_interior_pointers(1);
  GC_set_handle_fork(1);
  /* Threads for marking would keep the process alive after its own ended. */
  GC_set_markers_count(1);
  rbmm_gc_choose_signals();
  GC_INIT();
  GC_set_min_bytes_allocd(FIRST_ROOM);
  GC_set_warn_proc(GC_ignore_warn_proc);
}

static void start_process(void) {
  if (!GC_is_init_called())
    initialise();
  GC_allow_register_threads();
  rbmm_gc_collector.body_kind =
      (int)GC_new_kind(GC_new_free_list(),
                       GC_MAKE_PROC(GC_new_proc(rbmm_gc_mark_body), 0), 0, 1);
  /* The last word has the spare byte, so it holds no pointer. */
  rbmm_gc_collector.region_kind = (int)GC_new_kind(
      GC_new_free_list(), -sizeof(void *) | GC_DS_LENGTH, 1, 1);
}

static uint64_t collections(void) { return GC_get_gc_no() - first_epoch; }

/* The collector and exiting threads call this copy even after dlclose. */
static void stay_loaded(void) {
  Dl_info info;
  struct link_map *map = NULL;
  if (dladdr1((void *)stay_loaded, &info, (void **)&map, RTLD_DL_LINKMAP) &&
      map->l_name[0])
    dlopen(map->l_name, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}

static void start_copy(void) {
  pthread_once(&rbmm_gc_collector.started, start_process);
  stay_loaded();
  first_epoch = GC_get_gc_no();
  rbmm_stats.collections = collections;
}

void rbmm_gc_start_collector(void) {
  static pthread_once_t started = PTHREAD_ONCE_INIT;
  pthread_once(&started, start_copy);
}

/* The collector may give up without collecting, if little was allocated. */
void *rbmm_gc_new(size_t size, int kind) {
  int saved = errno;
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
  GC_generic_malloc_many(rbmm_c_class_size(size_class), kind, list);
  errno = saved;
}

void rbmm_gc_delete(void *object) {
  int saved = errno;
  GC_free(object);
  errno = saved;
}

void *rbmm_gc_dlopen(const char *path, int mode) {
  GC_disable();
  void *library = dlopen(path, mode);
  GC_enable();
  return library;
}

int rbmm_gc_dlclose(void *library) {
  GC_disable();
  int status = dlclose(library);
  GC_enable();
  return status;
}
