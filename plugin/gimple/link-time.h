/* What the plugin does for link-time analysis, on both sides of the linker.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LINK_TIME_H
#define RBMM_LINK_TIME_H

#include "gcc-common.h"
#include "options.h"

/* Registers callbacks, once OPTIONS have been read. */
void link_time_start(const char *plugin, const rbmm_options *options);

/* Just before the pass: in lto1, adds to OPTIONS those that the objects were
   compiled with. Returns false if the unit must stay stock code. */
bool link_time_prepare(rbmm_options *options);

#endif
