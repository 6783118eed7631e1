/* Check mode: verifies every live region when a collection starts.
   SPDX-License-Identifier: MIT

   A region and its chunks are a cycle, whose finalizer would never run. So the
   list is malloc's, and asks the heap, which has just been swept, whether each
   region is still there. */
#include <stdlib.h>

#include "lasting-go.h"

struct watch {
  struct watch *next;
  const struct lasting *region;
  uintptr_t serial; /* which a later object in its place does not have */
};

/* Never held across a call that may collect. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct watch *newest;
static uintptr_t serial;

/* An object that has pointers is cleared when it is allocated. */
static bool is_there(const struct watch *watch) {
  const struct go_span *span = go_span_in_use(watch->region);
  if (!span || span->span_class & 1 ||
      span->object_bytes != libgo_block_size(sizeof *watch->region))
    return false;
  return !go_is_free(span, go_object_index(span, watch->region)) &&
         watch->region->watched == watch->serial;
}

/* The object may be gone already. */
static bool was_heap(const void *address) { return go_span_ever(address); }

static void verify_all(void) {
  for (struct watch **link = &newest; *link;) {
    struct watch *watch = *link;
    if (!is_there(watch)) {
      *link = watch->next;
      free(watch);
      continue;
    }
    if (!watch->region->busy)
      rbmm_lasting_verify(watch->region, was_heap);
    link = &watch->next;
  }
}

void rbmm_go_watch(struct lasting *region) {
  struct watch *watch = malloc(sizeof *watch);
  if (!watch)
    rbmm_die("out of memory", " in check mode");
  rbmm_go_listen(verify_all);
  pthread_mutex_lock(&lock);
  region->watched = serial += 0x9e3779b97f4a7c15;
  *watch = (struct watch){newest, region, region->watched};
  newest = watch;
  pthread_mutex_unlock(&lock);
}
