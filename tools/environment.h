/* What the drivers tell the plugin through the environment.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_ENVIRONMENT_H
#define RBMM_ENVIRONMENT_H

/* Set if the link defines or wraps malloc, so all its code must stay stock. */
#define RBMM_OWN_ALLOCATOR "RBMM_OWN_ALLOCATOR"

#endif
