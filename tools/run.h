/* Runs the compiler.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_RUN_H
#define RBMM_RUN_H

#include "words.h"

/* Replaces the driver with COMMAND. */
_Noreturn void become(struct words command);

/* Returns COMMAND's exit status. If a signal ends it, that ends the driver. */
int run(struct words command, bool silently);

#endif
