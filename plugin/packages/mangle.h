/* gccgo's assembler names.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_MANGLE_H
#define RBMM_MANGLE_H

#include "text.h"

/* Appends a package path or an identifier to SYMBOL, after a dot unless it is
   the first. Fails if NAME is empty or is not UTF-8. */
bool append_mangled(struct bytes *symbol, struct text name);

#endif
