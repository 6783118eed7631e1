/* Whether a growing region may hold dead objects. A region is dense if every
   new object is linked into another or returned, and no link is overwritten.
   This decides only how long the collector lets a region keep its pages, never
   what is safe.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_DENSITY_H
#define RBMM_DENSITY_H

#include "gcc-common.h"

/* If STMT may overwrite a pointer in an object, the address it goes through. */
tree replaced_through(gimple *stmt);

/* Whether on some path CALL's result is neither linked nor returned. With
   REPEATS, by block index, only paths within those blocks count. */
bool result_may_be_dropped(gcall *call, const bool *repeats);

#endif
