/* Keeps the numbers in C's structures apart from the pointers.
   SPDX-License-Identifier: GPL-3.0-or-later

   A pointer that may be at either of two members gives its node a stride, which
   merges members. Arithmetic on a counter would then lose every pointer beside
   it. But under strict aliasing, GCC too takes it that what is stored in a
   numeric member is not read as a pointer, nor the reverse, except through a
   union or as bytes. So each has a plane, and any other access covers both.
   Taking a member's address joins them too, for it may be cast. */
#ifndef RBMM_PLANES_H
#define RBMM_PLANES_H

#include "words.h"

/* The lane of REF, which is in memory. */
lane plane_of(tree ref);
/* That of a member of TYPE, in a structure whose own lane is OUTER. */
lane plane_of_member(lane outer, tree type);

/* Object files do not hold the planes, so an imported edge is in both. */
void join_planes(summary *summary);

#endif
