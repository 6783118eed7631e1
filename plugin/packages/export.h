/* Finds the functions and methods in gccgo's export data, version 3.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_EXPORT_H
#define RBMM_EXPORT_H

#include "tags.h"
#include "text.h"

struct tagged_function {
  char *symbol;
  struct tags tags;
};

struct tagged_functions {
  struct tagged_function *items;
  int count;
};

/* Adds to FUNCTIONS, until the end of DATA or a line that it cannot skip. */
void read_export_data(struct text data, struct tagged_functions *functions);

/* Appends what the symbols of DATA's package start with, up to the dot. */
bool read_symbol_prefix(struct text data, struct bytes *prefix);

#endif
