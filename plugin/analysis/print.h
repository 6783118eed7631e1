/* The analysis as text, for -fdump-ipa-rbmm.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PRINT_H
#define RBMM_PRINT_H

#include <stdio.h>

#include "constraints.h"

/* Prints all of REASON but its location. */
void print_reason(FILE *out, struct reason reason);
/* CALLEE is the name for a CALL constraint. */
void print_constraint(FILE *out, const struct constraint *constraint,
                      const char *callee);
void print_summary(FILE *out, const struct summary *summary);

#endif
