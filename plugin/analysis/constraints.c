/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "constraints.h"

#include <stdlib.h>

#include "array.h"

struct constraints constraints_new(int box_count) {
  return (struct constraints){box_count, box_count, NULL, 0};
}

void constraints_free(struct constraints *list) {
  free(list->items);
  *list = (struct constraints){0};
}

int constraints_variables(struct constraints *list, int count) {
  list->variable_count += count;
  return list->variable_count - count;
}

static struct constraint *add(struct constraints *list,
                              enum constraint_kind kind, int value, int pointer,
                              int64_t offset, int64_t size) {
  ARRAY_PUSH(list->items, list->count,
             (struct constraint){kind, value, pointer, 0, offset, size, {0}});
  return &list->items[list->count - 1];
}

void constrain_copy(struct constraints *list, int value, int pointer,
                    int64_t offset) {
  add(list, CONSTRAINT_COPY, value, pointer, offset, 0);
}

void constrain_stride(struct constraints *list, int pointer, int64_t stride) {
  add(list, CONSTRAINT_STRIDE, 0, pointer, 0, stride);
}

void constrain_load(struct constraints *list, int value, int pointer,
                    int64_t offset, int64_t size) {
  add(list, CONSTRAINT_LOAD, value, pointer, offset, size);
}

void constrain_store(struct constraints *list, int value, int pointer,
                     int64_t offset, int64_t size) {
  add(list, CONSTRAINT_STORE, value, pointer, offset, size);
}

void constrain_planes(struct constraints *list, enum planes planes) {
  list->items[list->count - 1].flags = planes;
}

void constrain_mark(struct constraints *list, int pointer, unsigned flags,
                    struct reason reason) {
  struct constraint *mark = add(list, CONSTRAINT_MARK, 0, pointer, 0, 0);
  mark->flags = flags;
  mark->reason = reason;
}

void constrain_home(struct constraints *list, int pointer, uint64_t home) {
  add(list, CONSTRAINT_HOME, 0, pointer, 0, (int64_t)home);
}

/* Guards lie below their node's start, clear of any fields that it may have. */
void constrain_guard(struct constraints *list, int value, int code, int slot) {
  enum { FIRST_GUARD = -(1 << 20) };
  add(list, CONSTRAINT_GUARD, value, code, FIRST_GUARD + slot, 1);
}

void constrain_static(struct constraints *list, int pointer, int number) {
  add(list, CONSTRAINT_STATIC, number, pointer, 0, 0);
}

int constrain_call(struct constraints *list, int callee, int first_box) {
  add(list, CONSTRAINT_CALL, callee, first_box, 0, 0);
  return list->count - 1;
}

void constraint_apply(const struct constraints *list, int index,
                      struct graph *graph, int base) {
  const struct constraint *c = &list->items[index];
  struct cell value = cell_of(base + c->value);
  struct cell address = {base + c->pointer, c->offset};
  switch (c->kind) {
  case CONSTRAINT_COPY:
    graph_unify(graph, value, address);
    break;
  case CONSTRAINT_STRIDE:
    graph_add_stride(graph, address.node, c->size);
    break;
  case CONSTRAINT_LOAD:
  case CONSTRAINT_STORE:
  case CONSTRAINT_GUARD:
    for (int numeric = c->flags == PLANE_OF_NUMBERS;
         numeric <= (c->flags != PLANE_OF_POINTERS); numeric++)
      graph_copy_edge(
          graph, address,
          (struct graph_edge){0, c->size, value, c->kind == CONSTRAINT_STORE,
                              c->kind == CONSTRAINT_GUARD, numeric});
    break;
  case CONSTRAINT_MARK:
    graph_mark(graph, address.node, c->flags, c->reason);
    break;
  case CONSTRAINT_HOME:
    graph_set_home(graph, address.node, (uint64_t)c->size);
    break;
  case CONSTRAINT_CALL:
  case CONSTRAINT_STATIC:
    break;
  }
}
