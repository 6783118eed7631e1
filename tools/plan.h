/* How a C command gets the analysis to see the whole program.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PLAN_H
#define RBMM_PLAN_H

#include "command.h"

struct plan {
  struct words options; /* to add to the user's */
  /* If there are any, the command runs again with these instead, for LTO. The
     first run's messages and failures are the user's, as they would be without
     rbmm: LTO forgives errors in unused code, on which configure's probes rely,
     and warns where a plain link does not. */
  struct words second_options;
  bool shows_second;      /* the user wants its messages too */
  bool needs_second;      /* it checks what the user requires */
  bool skips_requirement; /* nothing would check an object's */
  bool own_allocator;     /* the code must call the link's malloc */
};

struct plan plan_for(const struct command *command);

#endif
