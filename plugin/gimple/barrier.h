/* Go's write barrier: `if runtime.writeBarrier == 0 { store } else { call }`.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_BARRIER_H
#define RBMM_BARRIER_H

#include "gcc-common.h"

/* Whether the store that goes with CALL is still there. It says all that the
   call does, and has the types. */
bool has_plain_twin(const gcall *call);

#endif
