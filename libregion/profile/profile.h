/* What the parts of the profiler share; docs/profile-format.md has the format.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_PROFILE_H
#define RBMM_PROFILE_H

#include "gauge.h"

enum { PLACE_BITS = 32 - RBMM_PLACE_SHIFT, MOST_PLACE = (1 << PLACE_BITS) - 1 };

/* A key is two places, a bucket and these bits, so it is never 0. */
#define KEY_IN_REGION ((uint64_t)1 << 62)
#define KEY_GLOBAL ((uint64_t)1 << 63)

static inline uint64_t key_of(uint32_t site, uint32_t region, unsigned bucket) {
  return site | (uint64_t)region << PLACE_BITS |
         (uint64_t)bucket << 2 * PLACE_BITS;
}

static inline uint32_t site_in(uint64_t key) { return key & MOST_PLACE; }

static inline uint32_t region_in(uint64_t key) {
  return key >> PLACE_BITS & MOST_PLACE;
}

static inline unsigned bucket_in(uint64_t key) {
  return key >> 2 * PLACE_BITS & 63;
}

static inline size_t hash_of(uint64_t key) {
  return key * 0x9e3779b97f4a7c15 >> 40;
}

/* file.c */

/* Fails in a forked child, and once the profile has ended. Nothing that may
   collect is called with the lock held. errno is kept until it is released. */
RBMM_PRIVATE bool rbmm_lock_profile(void);
RBMM_PRIVATE void rbmm_unlock_profile(void);
/* Returns 0 if there is no number to give. */
RBMM_PRIVATE uint32_t rbmm_number_place(struct rbmm_place *place);

/* The rest need the lock, but for rbmm_sample_if_due. */

RBMM_PRIVATE void rbmm_write_line(const char *keyword, int count,
                                  const uint64_t *numbers);
#define WRITE_LINE(keyword, ...)                                               \
  rbmm_write_line(keyword, sizeof((uint64_t[]){__VA_ARGS__}) / 8,              \
                  (uint64_t[]){__VA_ARGS__})
RBMM_PRIVATE void rbmm_write_program(const char *back_end);
RBMM_PRIVATE void rbmm_flush_profile(void);

/* gauge.c */

RBMM_PRIVATE extern struct rbmm_gauge *rbmm_gauges;
RBMM_PRIVATE extern size_t rbmm_gauge_bytes; /* what they take of malloc's */
RBMM_PRIVATE void rbmm_watch_threads(void);

/* sample.c */

RBMM_PRIVATE void rbmm_start_clock(void);
RBMM_PRIVATE void rbmm_sample_if_due(void);
RBMM_PRIVATE void rbmm_sample_last(void);
/* These keep what a gauge no longer will. */
RBMM_PRIVATE void rbmm_retire_tally(const struct tally *tally);
RBMM_PRIVATE void rbmm_retire_reclaimed(uint64_t bytes);
RBMM_PRIVATE void rbmm_add_dissolution(uint32_t region);

#endif
