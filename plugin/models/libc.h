/* The table of the C library, and the roles that only it has.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LIBC_H
#define RBMM_LIBC_H

#include "model.h"

/* More letters of model.arguments. */
enum libc_role {
  ROLE_END = 'e', /* gets a pointer into the first argument */
};

/* Sorted by name. */
extern const struct model libc_models[];
extern const size_t libc_model_count;

/* NULL if there is none. */
const struct model *find_libc_model(const char *name);

/* For each argument that FORMAT consumes, writes to ROLES (which holds ROOM)
   ROLE_NONE for text and ROLE_GLOBAL otherwise. Stops at anything it does not
   understand. Returns the number written. */
size_t format_roles(const char *format, char *roles, size_t room);

#endif
