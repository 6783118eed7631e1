/* Makes the first store to a new Go object as quick as its allocation.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_INITIALISE_H
#define RBMM_INITIALISE_H

#include "gcc-common.h"

/* gccgo fills a temporary field by field, then copies it to the object in wide
   moves, which stall until the narrow stores retire. This makes each such copy
   to OBJECT (which may be NULL) go field by field, and so from registers. */
void split_initial_copies(tree object);

#endif
