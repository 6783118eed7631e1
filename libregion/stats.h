/* The counters behind RBMM_STATS.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_STATS_H
#define RBMM_STATS_H

#include <stdbool.h>

#include "back-end.h"

struct rbmm_stats {
  bool on; /* written only by constructors */
  atomic_uint_fast64_t regions;
  atomic_uint_fast64_t dissolved;
  /* Indexed by whether the allocation went to a region. */
  atomic_uint_fast64_t allocations[2];
  atomic_uint_fast64_t bytes[2];
  /* Pages and large objects that belong to some region's body. */
  atomic_int_fast64_t pages, peak_pages;
  atomic_int_fast64_t page_bytes, peak_page_bytes;
  uint64_t (*collections)(void); /* set by a back end that has a collector */
};

extern struct rbmm_stats rbmm_stats;

void rbmm_record_pages(int64_t pages, int64_t bytes);

static inline void rbmm_count(atomic_uint_fast64_t *counter, uint64_t amount) {
  if (!RBMM_LIKELY(!rbmm_stats.on))
    atomic_fetch_add_explicit(counter, amount, memory_order_relaxed);
}

static inline void rbmm_count_region(void) {
  rbmm_count(&rbmm_stats.regions, 1);
}

static inline void rbmm_count_allocation(bool in_region, size_t bytes) {
  rbmm_count(&rbmm_stats.allocations[in_region], 1);
  rbmm_count(&rbmm_stats.bytes[in_region], bytes);
}

static inline void rbmm_count_pages(int64_t pages, int64_t bytes) {
  if (rbmm_stats.on)
    rbmm_record_pages(pages, bytes);
}

#endif
