/* The counters behind RBMM_STATS, and the back ends' calls of the profiler.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_STATS_H
#define RBMM_STATS_H

#include <stdbool.h>

#include "profile/gauge.h"

enum { RBMM_RECENT_COLLECTIONS = 256 };

struct rbmm_collection {
  uint64_t end, pause; /* in nanoseconds; the first, since 1970 */
  bool minor;
};

/* What a profile asks of a collector. None of it may collect or wait. */
struct rbmm_collector {
  const char *name;
  bool uses_malloc; /* part of the global region is malloc's */
  uint64_t (*heap_bytes)(void);
  /* NUMBER is from 0, and of a recent one. Fails if that is not over. */
  bool (*describe)(uint64_t number, struct rbmm_collection *out);
};

/* Programs have the back ends built in, and may share the rest of the library.
   So new members go at the end. */
struct rbmm_stats {
  bool on; /* counting or profiling; written only by constructors */
  atomic_uint_fast64_t regions;
  atomic_uint_fast64_t dissolved;
  /* Indexed by whether the allocation went to a region. */
  atomic_uint_fast64_t allocations[2];
  atomic_uint_fast64_t bytes[2];
  /* Pages and large objects that belong to some region's body. */
  atomic_int_fast64_t pages, peak_pages;
  atomic_int_fast64_t page_bytes, peak_page_bytes;
  uint64_t (*collections)(void); /* set by a back end that has a collector */
  const struct rbmm_collector *collector; /* likewise */
  bool counting, profiling;
  atomic_int_fast64_t cached_bytes; /* in pages that belong to no body */
};

extern struct rbmm_stats rbmm_stats;

void rbmm_record_pages(int64_t pages, int64_t bytes);
void rbmm_record_allocation(struct rbmm_body *body, size_t bytes, size_t held);

/* PATH, which still holds if the program changes directory; or NULL. */
RBMM_PRIVATE char *rbmm_absolute_path(const char *path);

static inline void rbmm_count(atomic_uint_fast64_t *counter, uint64_t amount) {
  if (!RBMM_LIKELY(!rbmm_stats.counting))
    atomic_fetch_add_explicit(counter, amount, memory_order_relaxed);
}

static inline void rbmm_count_region(void) {
  rbmm_count(&rbmm_stats.regions, 1);
}

/* BODY is NULL for the global region, and RBMM_EMPTY for a finite one. */
static inline void rbmm_count_allocation(struct rbmm_body *body, size_t bytes) {
  if (!RBMM_LIKELY(!rbmm_stats.on))
    rbmm_record_allocation(body, bytes, bytes);
}

static inline void rbmm_count_pages(struct rbmm_gauge *gauge, int64_t pages,
                                    int64_t bytes) {
  if (rbmm_stats.counting)
    rbmm_record_pages(pages, bytes);
  if (gauge)
    rbmm_gauge_pages(gauge, bytes);
}

static inline void rbmm_count_cached(int64_t bytes) {
  if (rbmm_stats.profiling)
    atomic_fetch_add_explicit(&rbmm_stats.cached_bytes, bytes,
                              memory_order_relaxed);
}

static inline void rbmm_count_removal(struct rbmm_gauge *gauge) {
  if (!RBMM_LIKELY(!gauge))
    rbmm_gauge_removal(gauge);
}

/* FIRST, unless the region has dissolved before. */
static inline void rbmm_count_dissolved(struct rbmm_gauge *gauge, bool first) {
  rbmm_count(&rbmm_stats.dissolved, first);
  if (gauge)
    rbmm_gauge_forget(gauge, first);
}

#endif
