/* What lowering notes of the unit's code, for finding indirect calls' targets.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_DISPATCH_H
#define RBMM_DISPATCH_H

#include "operand.h"

/* The number of a static that is no variable. */
enum { THREAD_RESULTS };

struct code_survey {
  code_flow flow;
  gcall **statements; /* of flow.calls */
  int function;       /* the one being lowered */
  /* The rest is for C; see program.h. */
  hash_map<tree, int> *statics; /* those that outside code cannot name */
  vec<tree> hooks;              /* library functions that may be targets */
};

/* Targets from this number on are hooks. One procedure is no function. */
static inline int first_hook(const unit *u) { return u->count + 1; }

/* VARIABLE is the address of TARGET, as the method with SLOT. */
void survey_address(lowerer *l, int variable, int target, int64_t slot);
/* CALL gives FUNCTION so many ARGUMENTS, in the boxes from FIRST_BOX on. */
void survey_call(lowerer *l, gcall *call, tree function, int first_box,
                 int arguments);

/* The dispatcher that CALL is marked for, or -1. */
int dispatcher_of(const unit *u, const gcall *call);

/* What dispatch.cc and dispatch-c.cc share. */

bool has_indirect_calls(const unit *u);
/* Lowers the unit's own functions, for their procedures to be solved as one. */
void survey_unit(unit *u, code_survey *survey);
/* Marks the calls that have a statement, and frees the survey and the rest. */
void finish_survey(unit *u, code_survey *survey);

/* lower-static.cc: the constraints of the unit's variables' initial values. */
lowering lower_initialisers(const unit *u, code_survey *survey);

#endif
