/* What the files that lower calls share.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LOWER_CALL_H
#define RBMM_LOWER_CALL_H

#include "operand.h"
#include "progression.h"

/* lower-call.cc */

/* What VALUE is copied, converted or loaded from. */
tree origin_of(tree value);
/* The variable or function that VALUE is a copy of the address of, or NULL. */
tree addressed_decl(tree value);

/* ARGUMENT may be NULL. */
void pass(lowerer *l, operand to, tree argument);
void receive(lowerer *l, gcall *call, operand from);
site *add_site(lowerer *l, gcall *call, const model *library, int callee,
               int constraint, int variable);

/* Returns the constraint's index. */
int add_call(lowerer *l, int callee, int boxes);
int boxes_of(const unit *u, int function);

bool same_convention(tree formal, tree actual);
/* Whether CALL puts its arguments where CALLEE looks for them. */
bool call_matches(const gcall *call, tree callee);

/* lower-callback.cc: a library function that calls one of the program's.
   Returns false if that is not known. */
bool lower_callback(lowerer *l, gcall *call, const model *m);
bool may_start_thread(const unit *u, int function);
/* Go's library calls CLOSURE, with numbers. */
void lower_closure(lowerer *l, gcall *call, tree closure, reason why);
/* Package sort or heap calls TABLE's methods on DATA. Returns false if those
   are not known; TABLE may be NULL. */
bool lower_ordering(lowerer *l, gcall *call, const model *m, tree table,
                    int data);

/* lower-standard.cc: returns false if no row of go-standard.c applies. CALL
   may be indirect. */
bool lower_standard(lowerer *l, gcall *call);

/* lower-tagged.cc: returns false if CALL's function has no escape tags. */
bool lower_tagged(lowerer *l, gcall *call);
/* SLICE, which points at OPERANDS, is the last argument of one of fmt's. */
void format_operands(lowerer *l, gcall *call, tree slice, int operands);

/* lower-model.cc */

/* Whether an indirect CALL would work on M's function, though it may pass more
   and expect a result where there is none. */
bool hook_fits(const gcall *call, const model *m);
void lower_copy(lowerer *l, int to, int from, progression bytes);
void lower_modelled(lowerer *l, gcall *call, const model *m);
tree argument_as(const gcall *call, const model *m, role wanted);

/* lower-libc.cc */

void lower_libc_role(lowerer *l, gcall *call, const model *m, unsigned index,
                     int object);
/* The arguments from FIRST on belong to the format, which is number INDEX. */
void lower_format(lowerer *l, gcall *call, const model *m, unsigned index,
                  unsigned first);
/* A pointer to somewhere in the first argument's object. */
int interior(lowerer *l, gcall *call);

/* lower-container.cc */

/* Lowers argument INDEX, which has one of Go's roles. OBJECT is the call's. */
void lower_go_role(lowerer *l, gcall *call, const model *m, unsigned index,
                   int object);
/* A pointer to any of MAP's elements. */
int element_of_map(lowerer *l, int map);
/* Lowers a RESULT_INTERFACE or RESULT_TABLE. */
void lower_conversion(lowerer *l, gcall *call, const model *m, int object);

#endif
