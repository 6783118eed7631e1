/* What the plugin does for link-time analysis, on both sides of the linker.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LINK_TIME_H
#define RBMM_LINK_TIME_H

#include "gcc-common.h"
#include "options.h"

/* Registers callbacks, once OPTIONS have been read. In lto1, those add the
   options that the objects were compiled with. */
void link_time_start(const char *plugin, rbmm_options *options);

/* Just before the pass: why the unit must stay stock code, or NULL. */
const char *link_time_prepare(const rbmm_options *options);

#endif
