/* What is known of an integer that serves as an offset or a size.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROGRESSION_H
#define RBMM_PROGRESSION_H

#include "gcc-common.h"

/* Whether CONSTANT, which may be NULL, is an integer that sums of offsets have
   room for. Like an offset, it is read as signed. */
static inline bool is_small(tree constant) {
  return constant && TREE_CODE(constant) == INTEGER_CST &&
         wi::min_precision(wi::to_wide(constant), SIGNED) <= 40;
}

static inline int64_t small_value(tree constant) {
  return wi::to_wide(constant).to_shwi();
}

/* VALUE is `constant` plus some multiple of `step`. */
struct progression {
  int64_t constant, step;
};
progression progression_of(tree value);
progression product(progression a, progression b);

#endif
