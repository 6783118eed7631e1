/* What the libgo back end's entry points share. They leave whatever is unusual
   (a panic, nothing to allocate, no room in the region) to libgo's own
   function. SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_ALLOCATE_H
#define RBMM_GO_ALLOCATE_H

#include "body.h"
#include "region-go.h"
#include "stats.h"

RBMM_PRIVATE RBMM_NOINLINE void *
rbmm_go_allocate_slowly(rbmm_region *region, const struct go_type *kind,
                        size_t bytes);

/* For a STATEMENT that enters libgo before an allocation is counted. The
   goroutine may come back on another thread, and places are the thread's. */
#define KEEPING_PLACES(statement)                                              \
  do {                                                                         \
    uint64_t places = rbmm_stats.on ? rbmm_save_places() : 0;                  \
    statement;                                                                 \
    if (rbmm_stats.on)                                                         \
      rbmm_restore_places(places);                                             \
  } while (0)

static inline bool is_collectors(const rbmm_region *region) {
  return region->body == RBMM_EMPTY
             ? region->flags & RBMM_GLOBAL
             : ((const struct body *)region->body)->dissolved;
}

/* Returns BYTES (not 0) zeroed bytes for objects of TYPE (NULL for plain
   bytes), or NULL if they must come from the collector. */
static inline void *allocate(rbmm_region *region, const struct go_type *type,
                             size_t bytes) {
  const struct go_type *kind = type && type->pointer_bytes ? type : NULL;
  struct rbmm_cursor *cursor = (struct rbmm_cursor *)(region->body + 1) +
                               (kind ? rbmm_go_home(kind->hash) : 0);
  size_t rounded = rbmm_go_round(bytes);
  void *memory = (void *)cursor->next;
  if (cursor->kind == kind && cursor->next + rounded <= cursor->limit)
    cursor->next += rounded;
  else if (is_collectors(region))
    memory = NULL;
  else
    return rbmm_go_allocate_slowly(region, kind, bytes);
  rbmm_count_allocation(memory ? region->body : NULL, bytes);
  return memory;
}

/* A program can see capacities, so they are rounded up as libgo's are. */
static inline size_t libgo_block_size(size_t bytes) {
  if (bytes <= 1016)
    return go_class_sizes[go_classes_by_8[(bytes + 7) / 8]];
  if (bytes < 32768)
    return go_class_sizes[go_classes_by_128[(bytes + 127 - 1024) / 128]];
  return (bytes + 8191) / 8192 * 8192;
}

#endif
