/* Functions of Go's standard library, as of GCC 12, whose escape tags say too
   little or, in strings.Builder's case, too much.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_GO_LIBRARY_H
#define RBMM_GO_LIBRARY_H

#include <stddef.h>

/* A letter of go_function.parameters. See enum treatment. */
enum use {
  USE_SCALAR = '-', /* counts as kept, in case it hides an address */
  USE_KEPT = 'K',
  USE_OPENED = 'O',
  USE_FORMATTED = 'F',
  USE_READ = 'r',
  USE_RETURNED = 'R', /* read, and the first result may point into it */
};

struct go_function {
  const char *name;       /* the symbol */
  const char *parameters; /* the receiver first */
};

/* Sorted by name. */
extern const struct go_function go_functions[];
extern const size_t go_function_count;

/* NULL if there is none. */
const struct go_function *find_go_function(const char *name);

#endif
