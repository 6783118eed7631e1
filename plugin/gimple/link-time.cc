/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link-time.h"

void link_time_start(const char *, const rbmm_options *) {}

bool link_time_prepare(rbmm_options *) { return true; }
