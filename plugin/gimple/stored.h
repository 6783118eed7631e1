/* What a field of a temporary holds at a call. gccgo builds interfaces, slices
   and closures field by field, so that is where their constants are.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_STORED_H
#define RBMM_STORED_H

#include "gcc-common.h"

/* The one statement that can have set the word at OFFSET in VALUE before USE,
   copies of whole structures apart; or NULL. A call is taken to return. */
gimple *word_source(gimple *use, tree value, int64_t offset);
/* What that statement stores, or NULL. */
tree stored_word(gimple *use, tree value, int64_t offset);
/* The same for the code of a CLOSURE in the frame, which never changes. */
tree stored_code(gimple *use, tree closure);
/* Whether the last statement before USE that names that word of a variable sets
   it to zero. Stores through its address are not seen. */
bool seems_null(gimple *use, tree variable, int64_t offset);

#endif
