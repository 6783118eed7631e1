/* Calls to library functions to constraints, by their models.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "barrier.h"
#include "constant.h"
#include "lower-call.h"
#include "progression.h"
#include "runtime.h"

enum { MAX_ELEMENT = 256 };

static bool is_scalar(tree value) {
  return INTEGRAL_TYPE_P(TREE_TYPE(value)) || POINTER_TYPE_P(TREE_TYPE(value));
}

bool hook_fits(const gcall *call, const model *m) {
  size_t count = strlen(m->arguments);
  if (gimple_call_num_args(call) < count)
    return false;
  for (size_t i = 0; i < count; i++)
    if (!is_scalar(gimple_call_arg(call, i)) &&
        (m->replacement || !strchr(".G", m->arguments[i]) ||
         !SCALAR_FLOAT_TYPE_P(TREE_TYPE(gimple_call_arg(call, i)))))
      return false;
  tree lhs = gimple_call_lhs(call);
  return !lhs || !m->replacement ||
         (m->result == RESULT_NONE
              ? is_scalar(lhs)
              : useless_type_conversion_p(TREE_TYPE(lhs),
                                          replacement_result(m)));
}

/* A C program may declare a library function with any types, or none. */
static bool arguments_fit(const gcall *call, const model *m) {
  size_t count = strlen(m->arguments);
  bool variadic = count && m->arguments[count - 1] == ROLE_FORMAT;
  if (variadic ? gimple_call_num_args(call) < count
               : gimple_call_num_args(call) != count)
    return false;
  return m->flags & MODEL_GO ||
         (hook_fits(call, m) && !(gimple_call_lhs(call) && m->replacement &&
                                  m->result == RESULT_NONE));
}

const model *model_of_function(tree decl) {
  cgraph_node *node = decl ? cgraph_node::get(decl) : NULL;
  if (!decl || !TREE_PUBLIC(decl) ||
      (node && node->definition && !DECL_EXTERNAL(decl)))
    return NULL;
  const model *m = find_model(symbol_name(decl));
  if (!m || (m->flags & MODEL_UNRESERVED && !fndecl_built_in_p(decl) &&
             !DECL_IN_SYSTEM_HEADER(decl)))
    return NULL;
  return m;
}

const model *model_of_call(const gcall *call) {
  const model *m = model_of_function(gimple_call_fndecl(call));
  return m && arguments_fit(call, m) ? m : NULL;
}

/* The argument with ROLE, or NULL. */
tree argument_as(const gcall *call, const model *m, role wanted) {
  const char *at = strchr(m->arguments, wanted);
  return at ? gimple_call_arg(call, at - m->arguments) : NULL_TREE;
}

/* How many bytes the call moves. Go's barrier has no count, but often names
   the variable that it copies, whose size then stands in for a descriptor. */
static progression bytes_moved(const gcall *call, const model *m) {
  progression total = {1, 0};
  for (unsigned i = 0; m->arguments[i]; i++) {
    progression factor = {0, 1};
    go_descriptor type = {};
    if (m->arguments[i] == ROLE_SIZE)
      factor = progression_of(gimple_call_arg(call, i));
    else if (m->arguments[i] != ROLE_TYPE)
      continue;
    else if (read_go_descriptor(gimple_call_arg(call, i), &type))
      factor = progression{(int64_t)type.size, 0};
    else if (tree source = argument_as(call, m, ROLE_SOURCE))
      if (m->flags & MODEL_BARRIER && TREE_CODE(source) == ADDR_EXPR &&
          DECL_P(TREE_OPERAND(source, 0)))
        factor = {size_of_type(TREE_TYPE(TREE_OPERAND(source, 0))), 0};
    total = product(total, factor);
  }
  return total;
}

static int64_t extent(progression bytes) {
  return bytes.step || bytes.constant < 0 ? UNBOUNDED : bytes.constant;
}

void lower_copy(lowerer *l, int to, int from, progression bytes) {
  int64_t element = gcd(bytes.step, bytes.constant);
  int64_t size = extent(bytes);
  /* A run of structures: with their stride, copying one copies them all. */
  if (size == UNBOUNDED && element % POINTER_SIZE_UNITS == 0 &&
      element <= MAX_ELEMENT && to != NO_VARIABLE && from != NO_VARIABLE) {
    constrain_stride(l->list, to, element);
    constrain_stride(l->list, from, element);
    size = element;
  }
  move_bytes(l, pointee(to), pointee(from), size);
}

/* OBJECT is the variable of what the call allocates or frees. */
static void lower_role(lowerer *l, gcall *call, const model *m, unsigned index,
                       int object, reason why) {
  tree argument = gimple_call_arg(call, index);
  switch (m->arguments[index]) {
  case ROLE_NEW:
    put(l, pointee(value_of(l, argument)), 0, POINTER_SIZE_UNITS, object);
    break;
  case ROLE_GLOBAL:
    pass(l, outside(why), argument);
    break;
  case ROLE_KEPT:
    pass(l, outside(reason_here(l, CAUSE_KEPT, m->name)), argument);
    break;
  case ROLE_EXTERNAL:
    mark_variable(l,
                  fetch(l, pointee(value_of(l, argument)), 0,
                        extent(bytes_moved(call, m))),
                  NODE_GLOBAL, why);
    break;
  case ROLE_SOURCE:
    lower_copy(l, value_of(l, argument_as(call, m, ROLE_DESTINATION)),
               value_of(l, argument), bytes_moved(call, m));
    break;
  case ROLE_VALUE:
    put(l, pointee(value_of(l, argument_as(call, m, ROLE_DESTINATION))), 0,
        m->flags & MODEL_BARRIER ? POINTER_SIZE_UNITS
                                 : extent(bytes_moved(call, m)),
        value_of(l, argument));
    break;
  case ROLE_FREED:
    mark_variable(l, object, NODE_FREED, reason{});
    gcc_fallthrough();
  case ROLE_SIBLING:
    if (value_of(l, argument) != NO_VARIABLE)
      constrain_copy(l->list, object, value_of(l, argument), 0);
    break;
  case ROLE_NONE:
  case ROLE_DESTINATION:
  case ROLE_SIZE:
  case ROLE_TYPE:
    break;
  default:
    (m->flags & MODEL_GO ? lower_go_role : lower_libc_role)(l, call, m, index,
                                                            object);
  }
}

void lower_modelled(lowerer *l, gcall *call, const model *m) {
  if (m->flags & MODEL_BARRIER && l->u->home && has_plain_twin(call))
    return;
  reason why = reason_here(l, CAUSE_LIBRARY, m->name);
  int object = new_variable(l);
  for (unsigned i = 0; m->arguments[i]; i++)
    lower_role(l, call, m, i, object, why);
  if (is_kept(l->u, call))
    mark_variable(
        l, object, NODE_GLOBAL,
        reason_here(l, m->flags & MODEL_COLLECTOR ? CAUSE_UNSEEN : CAUSE_HELD,
                    NULL));
  /* One unit's regions all have one back end. */
  if (m->replacement && (m->flags & MODEL_GO ? l->u->is_go : !l->u->is_go)) {
    if (model_allocates(m))
      mark_variable(l, object, NODE_ALLOCATED, reason{});
    add_site(l, call, m, 0, 0, object);
  } else if (strchr(m->arguments, ROLE_FREED)) {
    mark_variable(l, object, NODE_GLOBAL, why);
  }
  l->out->pinned |= (m->flags & MODEL_PINS) != 0;
  tree lhs = gimple_call_lhs(call);
  if (!lhs || m->result == RESULT_NONE || m->result == RESULT_SIZE ||
      m->result == RESULT_STATUS)
    return;
  if (m->result == RESULT_FOREIGN) {
    receive(l, call, outside(why));
    return;
  }
  if (m->result == RESULT_INTERFACE || m->result == RESULT_TABLE) {
    lower_conversion(l, call, m, object);
    return;
  }
  int result = m->result == RESULT_FIRST ? value_of(l, gimple_call_arg(call, 0))
               : m->result == RESULT_INTERIOR   ? interior(l, call)
               : strchr(m->arguments, ROLE_MAP) ? element_of_map(l, object)
                                                : object;
  put(l, operand_of(l, lhs), 0, POINTER_SIZE_UNITS, result);
}
