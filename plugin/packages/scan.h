/* The import declarations at the head of a Go source file.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SCAN_H
#define RBMM_SCAN_H

#include "text.h"

struct import_paths {
  char **items;
  int count;
};

/* Adds the paths that PATHS lacks. Stops at the first thing that is not an
   import declaration. */
void scan_imports(struct text source, struct import_paths *paths);
void import_paths_free(struct import_paths *paths);

#endif
