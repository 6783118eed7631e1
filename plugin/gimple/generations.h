/* What a unit needs for the collector's generational mode. Every unit under
   global=gc gets it, as another may turn the mode on.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_GENERATIONS_H
#define RBMM_GENERATIONS_H

#include "unit.h"

/* Keeps writable, during each call of the current function, what the kernel may
   write. Returns whether there is any such call. */
bool pin_kernel_buffers(void);

/* Emits the constructor that turns the mode on, or one that keeps it off. */
void choose_generations(const unit *u);

#endif
