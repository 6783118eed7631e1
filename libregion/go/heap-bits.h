/* libgo 12's spans and heap bitmap; see libgo.h. The bitmap has a byte for
   every four words: which are pointers, and above that, which are to be scanned
   at all. SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_HEAP_BITS_H
#define RBMM_GO_HEAP_BITS_H

#include "libgo.h"

enum {
  ARENA_SHIFT = 26,
  FIRST_ARENA = 1 << 21, /* the index of the one at address 0 */
  BITMAP_UNIT = 4 * sizeof(void *),
};

struct go_heap_bits {
  uint8_t *byte;
  uint32_t shift, arena;
  uint8_t *last;
};

/* Neither collects. */
struct go_span *go_span_in_use(const void *address) GO_NAME("spanOfHeap");
struct go_heap_bits go_next_arena(const struct go_heap_bits *bits)
    GO_NAME("heapBits.nextArena");

static inline uint8_t *heap_byte(const void *address) {
  uintptr_t arena = (uintptr_t)address >> ARENA_SHIFT;
  struct go_heap_bits before = {.arena = FIRST_ARENA + arena - 1};
  return go_next_arena(&before).byte +
         ((uintptr_t)address - (arena << ARENA_SHIFT)) / BITMAP_UNIT;
}

#endif
