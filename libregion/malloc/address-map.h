/* Tells region memory from malloc's by address, without touching it.
   SPDX-License-Identifier: MIT

   Pages and large objects are themselves blocks from malloc, so the two kinds
   of memory serve each other and no address space is reserved. The map has a
   mark for each granule of the address space, in leaves mapped on demand. */
#ifndef RBMM_ADDRESS_MAP_H
#define RBMM_ADDRESS_MAP_H

#include <stdbool.h>

#include "back-end.h"

enum {
  GRANULE = 256,
  LEAF_SHIFT = 30,
  LEAF_MARKS = (1 << LEAF_SHIFT) / GRANULE,
  MAP_LEAVES = 1 << (47 - LEAF_SHIFT),
  /* Marks 1 to LAST_PAGE_MARK number the granules of a page. A higher mark
     says where in the granule a large object starts; the rest of that granule
     may be another block of malloc's. 0 is for everything else. */
  LAST_PAGE_MARK = 128,
};

extern RBMM_PRIVATE _Atomic(atomic_uchar *) rbmm_map_leaves[MAP_LEAVES];

static inline unsigned mark_at(const void *pointer) {
  uintptr_t address = (uintptr_t)pointer;
  atomic_uchar *leaf = atomic_load_explicit(
      &rbmm_map_leaves[(address >> LEAF_SHIFT) % MAP_LEAVES],
      memory_order_acquire);
  /* Whoever handed over the pointer also published its mark. A neighbour's
     mark may be changing, but never to one that matches this address. */
  return leaf ? atomic_load_explicit(&leaf[address / GRANULE % LEAF_MARKS],
                                     memory_order_relaxed)
              : 0;
}

static inline bool is_page_mark(unsigned mark) {
  return mark - 1 < LAST_PAGE_MARK;
}

static inline void *page_start(void *pointer, unsigned mark) {
  return (char *)pointer - (uintptr_t)pointer % GRANULE -
         (size_t)(mark - 1) * GRANULE;
}

static inline unsigned large_mark(const void *object) {
  return LAST_PAGE_MARK + 1 + (uintptr_t)object % GRANULE / RBMM_C_ALIGN;
}

/* Marks COUNT granules from START with FIRST, FIRST + 1 and so on. Returns
   false, having marked nothing, if the map cannot grow. */
RBMM_PRIVATE bool rbmm_map_mark(const void *start, unsigned count,
                                unsigned first);

RBMM_PRIVATE void rbmm_map_clear(const void *start, unsigned count);

#endif
