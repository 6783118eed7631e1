/* What one function does with pointers, in no order and free of GCC's types.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_CONSTRAINTS_H
#define RBMM_CONSTRAINTS_H

#include "summary.h"

enum constraint_kind {
  CONSTRAINT_COPY,   /* value = pointer + offset */
  CONSTRAINT_STRIDE, /* pointer may move by any multiple of size */
  CONSTRAINT_LOAD,   /* value = the size bytes at pointer + offset */
  CONSTRAINT_STORE,  /* the size bytes at pointer + offset = value */
  CONSTRAINT_MARK,   /* pointer's node has flags, for reason */
  /* Function number `value`, with boxes from `pointer` on. If `flags` is
     NODE_GLOBAL, so is what the callee shares, for `reason`. */
  CONSTRAINT_CALL,
  CONSTRAINT_HOME,   /* pointer's node has the home `size` */
  CONSTRAINT_GUARD,  /* value is passed, in slot offset, to the code at pointer
                      */
  CONSTRAINT_STATIC, /* pointer is the address of static number `value` */
};

/* The `flags` of a load or store; see graph_edge.numeric. */
enum planes { PLANE_OF_POINTERS, PLANE_OF_NUMBERS, BOTH_PLANES };

struct constraint {
  enum constraint_kind kind;
  int value, pointer; /* variables */
  unsigned flags;
  int64_t offset, size;
  struct reason reason;
};

/* Variables are numbered from 0; the function's own boxes are the first. A box
   is only ever the `pointer` of a LOAD, whichever way the value goes. */
struct constraints {
  int box_count, variable_count;
  struct constraint *items;
  int count;
};

struct constraints constraints_new(int box_count);
void constraints_free(struct constraints *list);

/* Returns the first of COUNT new variables. */
int constraints_variables(struct constraints *list, int count);

void constrain_copy(struct constraints *list, int value, int pointer,
                    int64_t offset);
void constrain_stride(struct constraints *list, int pointer, int64_t stride);
void constrain_load(struct constraints *list, int value, int pointer,
                    int64_t offset, int64_t size);
void constrain_store(struct constraints *list, int value, int pointer,
                     int64_t offset, int64_t size);
/* Sets the planes of the load or store that was added last. */
void constrain_planes(struct constraints *list, enum planes planes);
void constrain_mark(struct constraints *list, int pointer, unsigned flags,
                    struct reason reason);
void constrain_home(struct constraints *list, int pointer, uint64_t home);
void constrain_guard(struct constraints *list, int value, int code, int slot);
/* Only the whole unit's graph has nodes for statics; see program.h. */
void constrain_static(struct constraints *list, int pointer, int number);
/* Returns the constraint's index. There is a box for each of the callee's. */
int constrain_call(struct constraints *list, int callee, int first_box);

/* Applies any constraint of LIST but a call or a static, with variable N as
 * node BASE + N.
 */
void constraint_apply(const struct constraints *list, int index,
                      struct graph *graph, int base);

#endif
