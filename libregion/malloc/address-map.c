/* SPDX-License-Identifier: MIT */
#include "address-map.h"

#include <sys/mman.h>

_Atomic(atomic_uchar *) rbmm_map_leaves[MAP_LEAVES];

static bool ensure_leaf(uintptr_t address) {
  if (address >> LEAF_SHIFT >= MAP_LEAVES)
    return false;
  _Atomic(atomic_uchar *) *entry = &rbmm_map_leaves[address >> LEAF_SHIFT];
  if (RBMM_LIKELY(atomic_load_explicit(entry, memory_order_acquire)))
    return true;
  atomic_uchar *leaf = mmap(NULL, LEAF_MARKS, PROT_READ | PROT_WRITE,
                            MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (leaf == MAP_FAILED)
    return false;
  atomic_uchar *none = NULL;
  if (!atomic_compare_exchange_strong(entry, &none, leaf))
    munmap(leaf, LEAF_MARKS);
  return true;
}

static void set_mark(uintptr_t address, unsigned mark) {
  atomic_uchar *leaf = atomic_load_explicit(
      &rbmm_map_leaves[address >> LEAF_SHIFT], memory_order_acquire);
  atomic_store_explicit(&leaf[address / GRANULE % LEAF_MARKS],
                        (unsigned char)mark, memory_order_relaxed);
}

bool rbmm_map_mark(const void *start, unsigned count, unsigned first) {
  uintptr_t address = (uintptr_t)start;
  if (!ensure_leaf(address) ||
      !ensure_leaf(address + (uintptr_t)(count - 1) * GRANULE))
    return false;
  for (unsigned i = 0; i < count; i++)
    set_mark(address + (uintptr_t)i * GRANULE, first + i);
  return true;
}

void rbmm_map_clear(const void *start, unsigned count) {
  for (unsigned i = 0; i < count; i++)
    set_mark((uintptr_t)start + (uintptr_t)i * GRANULE, 0);
}
