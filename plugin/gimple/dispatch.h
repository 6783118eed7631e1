/* What lowering notes of the unit's code, for finding indirect calls' targets.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_DISPATCH_H
#define RBMM_DISPATCH_H

#include "operand.h"

struct code_survey {
  code_flow flow;
  gcall **statements; /* of flow.calls */
  int function;       /* the one being lowered */
};

/* VARIABLE is the address of TARGET, as the method with SLOT. */
void survey_address(lowerer *l, int variable, int target, int64_t slot);
/* CALL's boxes start at FIRST_BOX. */
void survey_call(lowerer *l, gcall *call, int first_box);

/* The dispatcher that CALL is marked for, or -1. */
int dispatcher_of(const unit *u, const gcall *call);

#endif
