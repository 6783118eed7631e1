/* Which file gccgo reads for an import path.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SEARCH_H
#define RBMM_SEARCH_H

#include <stdbool.h>

#include "imports.h"

/* Returns a name to be freed, or NULL if there is no such file or it cannot be
   told which of two gccgo chose. */
char *find_package(const struct import_search *search, const char *path);

/* Whether both names lead to one file. */
bool same_file(const char *a, const char *b);

#endif
