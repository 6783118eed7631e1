/* Where in the source a local region begins and ends.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LIFETIME_NOTES_H
#define RBMM_LIFETIME_NOTES_H

#include "unit.h"

/* How a region is known: by the function that holds it, which may have been
   inlined, and the first call there that has objects for it. */
struct region_name {
  const char *function;
  location_t location;
};

/* The function is NULL if nothing uses REGION. */
region_name name_region(const unit *u, const variant *v, int region);

void note_lifetime(const unit *u, const variant *v, int region);

#endif
