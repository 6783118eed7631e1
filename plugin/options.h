/* The plugin's options.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OPTIONS_H
#define RBMM_OPTIONS_H

#include <stdbool.h>

struct rbmm_options {
  bool check;
  bool stats;
  bool explain;
  bool gc; /* C's global region is the Boehm collector */
  /* The drivers give these two. */
  bool whole_program; /* only libc is linked with this unit */
  bool auto_lto;      /* -flto is the driver's, not the user's */
  const char **imports;
  int import_count;
};

#endif
