/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_REQUIRE_H
#define RBMM_REQUIRE_H

#include "unit.h"

/* Notes which of the functions this unit defines. It must come before inlining
   drops any. */
void find_required(rbmm_options *options);

/* An error for each allocation that fails a requirement. */
void check_required(const unit *u);

/* The unit is compiled as stock code, BECAUSE of something. */
void report_unchanged(const rbmm_options *options, const char *because);

#endif
