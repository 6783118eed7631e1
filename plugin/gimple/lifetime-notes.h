/* Where in the source a local region begins and ends.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LIFETIME_NOTES_H
#define RBMM_LIFETIME_NOTES_H

#include "unit.h"

/* The first call that has objects for it, which is how a region is known. */
gimple *region_origin(const variant *v, int region);

void note_lifetime(const unit *u, const variant *v, int region);

#endif
