/* The readers of files that may hold anything. The sanitizers do most of the
   checking; a target aborts on what they cannot see. */
#ifndef RBMM_TESTS_TARGETS_H
#define RBMM_TESTS_TARGETS_H

#include "packages/text.h"

struct target {
  struct bytes (*seed)(void);      /* a valid input, to be freed */
  bool (*accepts)(struct text in); /* and then uses all that it read */
};

extern const struct target profile_target, summary_target;

#endif
