/* The collected regions that the plugin has proved to die with an inferred one.
   SPDX-License-Identifier: MIT

   A body lists only the latest from each call site, and only a few, so a loop
   that makes many leaves the others to the collector. */
#ifndef RBMM_LASTING_OWNED_H
#define RBMM_LASTING_OWNED_H

#include <stddef.h>

enum { MOST_OWNED = 4 };

struct owned {
  struct lasting *regions[MOST_OWNED];
  const void *callers[MOST_OWNED];
  /* NULL if nothing is listed. SITE is the inferred region's. Being a pointer,
     it spares other programs the code. */
  void (*release)(struct owned *owned, const char *site);
};

/* The entry for the regions that CALLER creates, or NULL if there is none. */
static inline struct lasting **owned_entry(struct owned *owned,
                                           const void *caller) {
  for (size_t i = 0; i < MOST_OWNED; i++)
    if (!owned->callers[i] || owned->callers[i] == caller) {
      owned->callers[i] = caller;
      return &owned->regions[i];
    }
  return NULL;
}

#endif
