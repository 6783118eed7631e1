/* Check mode's memory: handed out once, and inaccessible once retired. A fault
   in it aborts the program and names the region's creation site.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_CHECK_H
#define RBMM_CHECK_H

#include "back-end.h"

/* Returns SIZE zeroed bytes at the start of a system page, or NULL. */
void *rbmm_check_take(size_t size, const char *site);

void rbmm_check_retire(void *memory, size_t size);

/* Returns an address that faults in SITE's name, as do those a little above
   it. */
uintptr_t rbmm_check_poison(const char *site);

#endif
