/* The analysis in a programmer's words, for notes and profiles.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_WORDING_H
#define RBMM_WORDING_H

#include "graph.h"

/* The last step of a chain: what happens to a value that ESCAPES, or else where
   one comes from. A %s stands for the name; NAMED says that there is one. */
const char *ending_of(enum cause cause, bool escapes, bool named);

/* What would change the verdict. */
const char *advice_for(enum cause cause, bool is_go);

/* What the source calls the function or variable that GCC calls NAME, to be
   freed; or NULL if the source has no such thing. */
char *source_name(const char *name, bool is_go);

/* Go: what a call of libgo's SYMBOL makes, such as "slice"; or NULL. */
const char *thing_made_by(const char *symbol);

#endif
