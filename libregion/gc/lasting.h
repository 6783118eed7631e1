/* Long-lived regions on the Boehm collector.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GC_LASTING_H
#define RBMM_GC_LASTING_H

#include "collector.h"
#include "lasting/lasting.h"

/* lasting-heap.c */

/* Returns an empty region, or NULL with errno set. */
RBMM_PRIVATE struct lasting *rbmm_gc_new_lasting(enum lasting_kind kind);

/* lasting-check.c */

/* Has each collection verify REGION, for as long as that lives. */
RBMM_PRIVATE void rbmm_gc_watch(struct lasting *region);

#endif
