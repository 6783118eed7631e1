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
};

/* REGION is RBMM_FINITE. */
static inline void *take_from_frame(rbmm_region *region, size_t size,
                                    bool zero) {
  char *block = (char *)region->site;
  region->site += rbmm_finite_size(size);
  /* The asm keeps this a loop; a call of memset would take longer. */
  for (size_t done = 0; zero && done < size; done += RBMM_C_ALIGN) {
    memset(block + done, 0, RBMM_C_ALIGN);
    __asm__("" : "+r"(done));
  }
  return block;
}

void rbmm_init_shared(struct rbmm_shared *shared,
                      const struct rbmm_back_end *back_end, const char *site);

/* Prints "rbmm: ", the two parts and a newline, then aborts. Safe in a signal
   handler. */
_Noreturn void rbmm_die(const char *first, const char *second);

#endif
