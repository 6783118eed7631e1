/* What the region operations ask of a back end, which supplies pages and the
   global region. A program links only the back ends that it allocates from.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_BACK_END_H
#define RBMM_BACK_END_H

#include <stdatomic.h>
#include <stdbool.h>
#include <string.h>

#include "layout.h"

#define RBMM_EMPTY ((struct rbmm_body *)&rbmm_EmptyBody.header)

#define RBMM_PRIVATE __attribute__((visibility("hidden")))
#define RBMM_NOINLINE __attribute__((noinline))
#define RBMM_LIKELY(condition) __builtin_expect(!!(condition), 1)

/* A shared region. Its users hold `handle`, which never gets a body, so every
   allocation comes to the back end, which locks and then uses `inner`. */
struct rbmm_shared {
  rbmm_region handle;
  rbmm_region inner;
  atomic_uint threads;
  const struct rbmm_back_end *back_end;
};

struct rbmm_back_end {
  /* Frees the objects and leaves the region without a body. */
  void (*remove)(rbmm_region *region);
  /* Frees the objects. */
  void (*reset)(rbmm_region *region);
  /* Frees a shared region's descriptor; NULL where a collector does. */
  void (*destroy)(struct rbmm_shared *shared);
  size_t gauge_offset; /* where a body has its pointer to one */
};

/* BLOCK has room for a multiple of RBMM_C_ALIGN. For a small one, a loop is
   quicker than memset; the asm keeps it one. */
static inline void *clear_block(void *block, size_t size) {
  if (size > 8 * RBMM_C_ALIGN)
    return memset(block, 0, size);
  for (size_t done = 0; done < size; done += RBMM_C_ALIGN) {
    memset((char *)block + done, 0, RBMM_C_ALIGN);
    __asm__("" : "+r"(done));
  }
  return block;
}

static inline bool fits_in_frame(rbmm_region *region, size_t size) {
  if (region->flags & RBMM_SOLE && size > RBMM_SOLE_BYTES) {
    region->flags &= ~(uint32_t)(RBMM_FINITE | RBMM_SOLE);
    region->site = NULL;
    return false;
  }
  return region->flags & RBMM_FINITE;
}

/* REGION is RBMM_FINITE. */
static inline void *take_from_frame(rbmm_region *region, size_t size,
                                    bool zero) {
  char *block = (char *)region->site;
  region->site += rbmm_finite_size(size);
  return zero ? clear_block(block, size) : block;
}

void rbmm_init_shared(struct rbmm_shared *shared,
                      const struct rbmm_back_end *back_end, const char *site);

/* Prints "rbmm: ", the two parts and a newline, then aborts. Safe in a signal
   handler. */
_Noreturn void rbmm_die(const char *first, const char *second);

#endif
