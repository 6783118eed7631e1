/* Which of a C unit's functions and variables outside code can name.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SYMBOLS_H
#define RBMM_SYMBOLS_H

#include "unit.h"

/* The text of the unit's asm statements, to be freed; or NULL if there is some
   at the top level, which may name anything. */
char *asm_text(const unit *u);

/* Whether the analysis sees what USER, a function or variable, refers to. */
bool is_analysed(const unit *u, symtab_node *user);
bool is_open(const unit *u, const char *assembly, symtab_node *symbol);

#endif
