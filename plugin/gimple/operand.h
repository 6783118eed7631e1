/* GIMPLE's operands as constraint variables, and data moving between them.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OPERAND_H
#define RBMM_OPERAND_H

#include "words.h"

/* Stands for a value that cannot be a pointer. */
enum { NO_VARIABLE = -1 };

/* The state of lowering one function. */
struct lowerer {
  const unit *u;
  lowering *out;
  constraints *list;
  hash_map<tree, int> *locals;
  code_survey *survey; /* or NULL */
  location_t location; /* of the current statement */
  int attributed;      /* the length of lowering.statements */
};

enum operand_kind {
  OPERAND_NOTHING, /* a constant, or read-only data */
  OPERAND_VALUE,   /* `variable` itself */
  OPERAND_MEMORY,  /* the bytes at `variable` + `offset` */
  OPERAND_BOX,     /* the same, but storing there is no side effect */
  OPERAND_OUTSIDE, /* memory of outside code, for reason `why` */
};

struct operand {
  operand_kind kind;
  int variable;
  int64_t offset;
  int64_t blur; /* if not 0, it lies somewhere in this many bytes */
  reason why;
  lane word_lane;
};

reason reason_here(const lowerer *l, cause why, const char *name);
/* The name by which dumps know a variable or function. */
const char *decl_label(tree decl);

operand operand_of(lowerer *l, tree expression);
operand outside(reason why);
operand box_operand(int box);
/* What POINTER points at. */
operand pointee(int pointer);
/* AT, for an access to a word in that lane, unless it has one already. */
operand in_lane(const lowerer *l, operand at, lane which);

/* A number in the range of addresses may name memory mapped there. */
bool may_be_address(tree constant);

/* The variable for a GIMPLE value, or NO_VARIABLE. */
int value_of(lowerer *l, tree value);
int new_variable(lowerer *l);
void mark_variable(lowerer *l, int variable, unsigned flags, reason why);

/* Makes global a value, or the whole object that a reference is part of. */
void lose(lowerer *l, tree expression, reason why);

/* Reads or writes SIZE bytes at OFFSET within the operand, as one value. */
int fetch(lowerer *l, operand from, int64_t offset, int64_t size);
void put(lowerer *l, operand to, int64_t offset, int64_t size, int value);

/* TO = FROM, field by field. */
void move_typed(lowerer *l, operand to, operand from, tree type);
/* TO = FROM, word by word. SIZE may be UNBOUNDED. */
void move_bytes(lowerer *l, operand to, operand from, int64_t size);

/* lower-static.cc: a function, label, constant or global variable. With
   ADDRESS, only its address is wanted. */
operand static_operand(lowerer *l, tree decl, bool address);
/* The method table that libgo makes for a DESCRIPTOR. INTERFACE is the variable
   that describes the interface, or NULL. */
int converted_table(lowerer *l, tree interface, int descriptor);

/* lower-call.cc and lower-model.cc */
void lower_call(lowerer *l, gcall *call);
/* The model that applies to CALL, or NULL. */
const model *model_of_call(const gcall *call);
const model *model_of_function(tree decl);
static inline bool applies_to(const unit *u, const model *m) {
  return u->options.gc || !(m->flags & MODEL_COLLECTOR);
}
const char *symbol_name(tree decl);

#endif
