/* Sums that do not wrap, and allocations that do not fail.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_CHECKED_H
#define RBMM_PROF_CHECKED_H

#include <error.h>
#include <stdint.h>
#include <stdlib.h>

static inline uint64_t sum(uint64_t a, uint64_t b) {
  return a > UINT64_MAX - b ? UINT64_MAX : a + b;
}

static inline void add_to(uint64_t *total, uint64_t more) {
  *total = sum(*total, more);
}

static inline void raise_to(uint64_t *peak, uint64_t value) {
  if (value > *peak)
    *peak = value;
}

static inline void *allocated(void *memory) {
  if (!memory) {
    error(0, 0, "out of memory");
    exit(EXIT_FAILURE);
  }
  return memory;
}

#endif
