/* Linked with --wrap for these functions, makes a program collect whenever it
   needs more memory; after a while, at ever longer intervals. */
#include <gc/gc.h>
#include <stdatomic.h>

// NOLINTBEGIN(bugprone-reserved-identifier): the linker's names
void __real_GC_generic_malloc_many(size_t size, int kind, void **list);
void *__real_GC_malloc_kind(size_t size, int kind);
void *__real_rbmm_check_take(size_t size, const char *site);

static void collect(void) {
  static atomic_ulong calls;
  unsigned long call = calls++;
  if (call % (1 + call / 32) != 0)
    return;
  if (GC_is_incremental_mode())
    GC_start_incremental_collection();
  else
    GC_gcollect();
}

void __wrap_GC_generic_malloc_many(size_t size, int kind, void **list) {
  collect();
  __real_GC_generic_malloc_many(size, kind, list);
}

void *__wrap_GC_malloc_kind(size_t size, int kind) {
  collect();
  return __real_GC_malloc_kind(size, kind);
}

void *__wrap_rbmm_check_take(size_t size, const char *site) {
  collect();
  return __real_rbmm_check_take(size, site);
}
// NOLINTEND(bugprone-reserved-identifier)
