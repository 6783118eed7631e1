/* What the files that lower calls share.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LOWER_CALL_H
#define RBMM_LOWER_CALL_H

#include "operand.h"

/* lower-call.cc */

/* ARGUMENT may be NULL. */
void pass(lowerer *l, operand to, tree argument);
void receive(lowerer *l, gcall *call, operand from);
void add_site(lowerer *l, gcall *call, const model *library, int callee,
              int constraint, int variable);

/* lower-model.cc */

void lower_modelled(lowerer *l, gcall *call, const model *m);
tree argument_as(const gcall *call, const model *m, role wanted);

/* lower-container.cc */

/* Lowers argument INDEX, which has one of Go's roles. OBJECT is the call's. */
void lower_go_role(lowerer *l, gcall *call, const model *m, unsigned index,
                   int object);

/* Where an interface keeps its data. */
enum { INTERFACE_DATA = 8 };

#endif
