/* The plugin's options.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OPTIONS_H
#define RBMM_OPTIONS_H

#include <stdbool.h>

/* A function whose allocations must all be in regions. */
struct requirement {
  const char *name;
  bool defined; /* by this unit, or at a link by any */
};

struct rbmm_options {
  bool check;
  bool stats;
  bool explain;
  bool profile;
  bool gc; /* C's global region is the Boehm collector */
  bool generational;
  /* The drivers give these two. */
  /* The drivers give these three. */
  bool whole_program; /* only libc is linked with this unit */
  bool auto_lto;      /* -flto is the driver's, not the user's */
  bool provisional;   /* a second link will replace what this command makes */
  struct requirement *required;
  int required_count;
  const char **imports;
  int import_count;
};

#endif
