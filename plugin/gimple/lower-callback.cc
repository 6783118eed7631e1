/* Library calls that run a function of the program: in a new thread, later, or
   on the elements of an array.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "constant.h"
#include "dispatch.h"
#include "lower-call.h"
#include "stored.h"

extern "C" {
#include "models/go-standard.h"
}

static bool takes_pointers(tree decl) {
  for (tree parameter = DECL_ARGUMENTS(decl); parameter;
       parameter = DECL_CHAIN(parameter))
    if (!POINTER_TYPE_P(TREE_TYPE(parameter)))
      return false;
  return !stdarg_p(TREE_TYPE(decl)) &&
         !AGGREGATE_TYPE_P(TREE_TYPE(TREE_TYPE(decl)));
}

/* The function of COUNT pointers that CODE is the address of, or -1. */
static int callback_of(const unit *u, tree code, int count) {
  tree decl = addressed_decl(code);
  int number =
      decl && TREE_CODE(decl) == FUNCTION_DECL ? function_number(u, decl) : -1;
  return number >= 0 && boxes_of(u, number) == BOX_FIRST_ARGUMENT + count &&
                 (u->is_go || takes_pointers(u->functions[number].node->decl))
             ? number
             : -1;
}

static void put_argument(lowerer *l, int boxes, int index, int value) {
  put(l, box_operand(boxes + BOX_FIRST_ARGUMENT + index), 0, POINTER_SIZE_UNITS,
      value);
}

/* With no regions, the callee cannot count threads either. */
static void add_plain_call(lowerer *l, gcall *call, int callee, int boxes) {
  int constraint = add_call(l, callee, boxes);
  l->list->items[constraint].flags = NODE_GLOBAL;
  add_site(l, call, NULL, callee, constraint, boxes)->gets_no_regions = true;
}

/* In the graph of a whole unit, every pthread_t points at one node that stands
   for all threads' results. So those are outside code's if any thread is. */
static int all_results(lowerer *l, int thread) {
  int results = new_variable(l);
  constrain_static(l->list, results, THREAD_RESULTS);
  put(l, pointee(thread), 0, POINTER_SIZE_UNITS, results);
  return results;
}

static int new_thread(lowerer *l, gcall *call) {
  int thread = new_variable(l);
  put(l, pointee(value_of(l, gimple_call_arg(call, 0))), 0, POINTER_SIZE_UNITS,
      thread);
  return thread;
}

static void lower_result(lowerer *l, gcall *call, const model *m, int boxes) {
  int result = fetch(l, box_operand(boxes + BOX_RESULT), 0, POINTER_SIZE_UNITS);
  if (l->survey && strstr(m->name, "pthread_create"))
    constrain_copy(l->list, result, all_results(l, new_thread(l, call)), 0);
  else
    mark_variable(l, result, NODE_GLOBAL,
                  reason_here(l, CAUSE_LIBRARY, m->name));
}

/* A thread's function that is in a variable is an indirect call's. */
static bool survey_start(lowerer *l, gcall *call, const model *m) {
  unsigned last = gimple_call_num_args(call) - 1;
  tree code = gimple_call_arg(call, last - 1);
  if (TREE_CODE(code) != SSA_NAME || stmt_ends_bb_p(call))
    return false;
  int boxes = constraints_variables(l->list, BOX_FIRST_ARGUMENT + 1);
  put_argument(l, boxes, 0, value_of(l, gimple_call_arg(call, last)));
  lower_result(l, call, m, boxes);
  survey_call(l, call, code, boxes, 1);
  return true;
}

bool may_start_thread(const unit *u, int function) {
  return boxes_of(u, function) == BOX_FIRST_ARGUMENT + 1 &&
         takes_pointers(u->functions[function].node->decl);
}

/* Returns false if the row applies too. */
static bool survey_threads(lowerer *l, gcall *call, const model *m) {
  if (m->flags & MODEL_STARTS && survey_start(l, call, m))
    return true;
  if (m->flags & MODEL_STARTS || /* a function that is not known */
      (strcmp(m->name, "pthread_exit") == 0 &&
       !integer_zerop(gimple_call_arg(call, 0))))
    mark_variable(l, all_results(l, NO_VARIABLE), NODE_GLOBAL,
                  reason_here(l, CAUSE_KEPT, m->name));
  if (strcmp(m->name, "pthread_join") != 0)
    return false;
  put(l, pointee(value_of(l, gimple_call_arg(call, 1))), 0, POINTER_SIZE_UNITS,
      all_results(l, value_of(l, gimple_call_arg(call, 0))));
  return true;
}

/* The collector's regions are not shared, and nor are those of a program whose
   contexts may move between threads. */
static void lower_start(lowerer *l, gcall *call, const model *m, int callee,
                        int boxes, int argument) {
  reason why = reason_here(l, CAUSE_THREAD, NULL);
  if (!l->u->is_go)
    lower_result(l, call, m, boxes);
  if (l->u->options.gc || (l->u->switches_stacks && !l->u->is_go)) {
    mark_variable(l, argument, NODE_GLOBAL, why);
    add_plain_call(l, call, callee, boxes);
    return;
  }
  int constraint = add_call(l, callee, boxes);
  mark_variable(l, argument, NODE_SHARED, why);
  add_site(l, call, NULL, callee, constraint, boxes)->starts_thread = true;
}

/* For `go` and `defer`, gccgo makes a thunk of one argument. */
static bool lower_thunk(lowerer *l, gcall *call, const model *m) {
  unsigned last = gimple_call_num_args(call) - 1;
  int thunk = callback_of(l->u, gimple_call_arg(call, last - 1), 1);
  if (thunk < 0 || (m->flags & MODEL_GO ? !l->u->home : l->u->is_go))
    return false;
  int boxes = constraints_variables(l->list, BOX_FIRST_ARGUMENT + 1);
  int argument = value_of(l, gimple_call_arg(call, last));
  put_argument(l, boxes, 0, argument);
  if (m->flags & MODEL_STARTS) {
    lower_start(l, call, m, thunk, boxes, argument);
  } else {
    int constraint = add_call(l, thunk, boxes);
    l->list->items[constraint].flags = NODE_GLOBAL;
    ARRAY_PUSH(l->out->deferred, l->out->deferred_count,
               boxes + BOX_FIRST_ARGUMENT);
  }
  return true;
}

/* bsearch has a key before the array, count, size and function; qsort_r has a
   context after them. */
static bool lower_comparison(lowerer *l, gcall *call, const model *m) {
  bool searches = m->result != RESULT_NONE;
  bool has_context = gimple_call_num_args(call) > 4U + searches;
  int compare =
      callback_of(l->u, gimple_call_arg(call, searches + 3), 2 + has_context);
  if (compare < 0 || l->u->is_go)
    return false;
  int array = value_of(l, gimple_call_arg(call, searches));
  progression size = progression_of(gimple_call_arg(call, searches + 2));
  int64_t stride = MAX(gcd(size.step, size.constant), 1);
  if (array != NO_VARIABLE)
    constrain_stride(l->list, array, stride);
  if (!searches)
    lower_copy(l, array, array, progression{0, stride});
  else if (tree found = gimple_call_lhs(call))
    put(l, operand_of(l, found), 0, POINTER_SIZE_UNITS, array);
  int boxes = constraints_variables(l->list, boxes_of(l->u, compare));
  put_argument(l, boxes, 0, value_of(l, gimple_call_arg(call, 0)));
  put_argument(l, boxes, 1, array);
  if (has_context)
    put_argument(l, boxes, 2, value_of(l, gimple_call_arg(call, 4)));
  add_plain_call(l, call, compare, boxes);
  return true;
}

bool lower_callback(lowerer *l, gcall *call, const model *m) {
  if (m->flags & MODEL_COMPARES)
    return lower_comparison(l, call, m);
  if (m->flags & (MODEL_STARTS | MODEL_DEFERS) && lower_thunk(l, call, m))
    return true;
  return l->survey && !l->u->is_go && survey_threads(l, call, m);
}

/* The function that CLOSURE runs at CALL, or -1. */
static int code_of(const unit *u, gcall *call, tree closure) {
  tree decl = addressed_decl(closure), type = NULL_TREE;
  if (!decl)
    return -1;
  auto_vec<method> entries;
  if (read_table(u, decl, &entries, &type))
    return type ? -1 : entries[0].function;
  tree code = stored_code(call, decl);
  decl = code ? addressed_decl(code) : NULL_TREE;
  return decl && TREE_CODE(decl) == FUNCTION_DECL ? function_number(u, decl)
                                                  : -1;
}

/* Returns the first box of a call that libgo makes, with no regions. */
static int add_call_by_libgo(lowerer *l, int callee) {
  int boxes = constraints_variables(l->list, boxes_of(l->u, callee));
  int constraint = add_call(l, callee, boxes);
  l->list->items[constraint].flags = NODE_GLOBAL;
  return boxes;
}

/* Unknown code may keep what its closure holds, but not the closure. */
void lower_closure(lowerer *l, gcall *call, tree closure, reason why) {
  int callee = code_of(l->u, call, closure), value = value_of(l, closure);
  if (callee < 0)
    mark_variable(l, value, NODE_FOREIGN, why);
  else
    put(l, box_operand(add_call_by_libgo(l, callee) + BOX_CHAIN), 0,
        POINTER_SIZE_UNITS, value);
}

static int find_method(const vec<method> &methods, const char *name) {
  for (const method &m : methods)
    if (m.slot == method_slot(name, strlen(name)))
      return m.function;
  return -1;
}

bool lower_ordering(lowerer *l, gcall *call, const model *m, tree table,
                    int data) {
  static const char *const ordering[] = {"Len", "Less", "Swap"};
  auto_vec<method> methods;
  tree type = NULL_TREE;
  if (!read_table(l->u, table, &methods, &type) || !type)
    return false;
  bool pushes = m->arguments[0] == STANDARD_PUSHED_TO;
  int callee = find_method(methods, pushes ? "Push" : "Pop");
  if (callee < 0 && m->arguments[0] != STANDARD_ORDERED)
    return false;
  for (const char *name : ordering) {
    int function = find_method(methods, name);
    if (function < 0)
      return false;
    put_argument(l, add_call_by_libgo(l, function), 0, data);
  }
  if (m->arguments[0] == STANDARD_ORDERED)
    return true;
  int boxes = constraints_variables(l->list, boxes_of(l->u, callee));
  put_argument(l, boxes, 0, data);
  if (pushes)
    pass(l, box_operand(boxes + BOX_FIRST_ARGUMENT + 1),
         gimple_call_arg(call, 1));
  receive(l, call, box_operand(boxes + BOX_RESULT));
  add_site(l, call, NULL, callee, add_call(l, callee, boxes), boxes)->relay = m;
  return true;
}
