/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"

#include "planes.h"
#include "progression.h"

enum {
  WORD = 8,
  /* Longer copies are one value, which merges their fields. */
  MAX_COPIED_WORDS = 32,
  MAX_COPIED_RECORDS = 64,
  LOWEST_ADDRESS = 65536,
};

reason reason_here(const lowerer *l, cause why, const char *name) {
  return reason{why, false, l->location, name};
}

const char *decl_label(tree decl) {
  return DECL_NAME(decl) ? IDENTIFIER_POINTER(DECL_NAME(decl)) : NULL;
}

int new_variable(lowerer *l) { return constraints_variables(l->list, 1); }

void mark_variable(lowerer *l, int variable, unsigned flags, reason why) {
  if (variable != NO_VARIABLE)
    constrain_mark(l->list, variable, flags, why);
}

static int foreign_variable(lowerer *l, reason why) {
  int variable = new_variable(l);
  mark_variable(l, variable, NODE_FOREIGN, why);
  return variable;
}

static operand nothing(void) { return operand{}; }

operand outside(reason why) {
  return operand{OPERAND_OUTSIDE, 0, 0, 0, why, LANE_ALL};
}

operand box_operand(int box) {
  return operand{OPERAND_BOX, box, 0, 0, {}, LANE_ALL};
}

operand pointee(int pointer) {
  return pointer == NO_VARIABLE
             ? nothing()
             : operand{OPERAND_MEMORY, pointer, 0, 0, {}, LANE_ALL};
}

static operand decl_operand(lowerer *l, tree decl, bool address) {
  if (TREE_CODE(decl) == CONST_DECL || TREE_CODE(decl) == LABEL_DECL ||
      TREE_CODE(decl) == FUNCTION_DECL || is_global_var(decl))
    return static_operand(l, decl, address);
  bool known = false;
  int *variable = &l->locals->get_or_insert(decl, &known);
  if (!known) {
    *variable = new_variable(l);
    ARRAY_PUSH(l->out->locals, l->out->local_count,
               local_variable{decl, *variable});
  }
  return pointee(*variable);
}

static int ssa_variable(lowerer *l, tree name) {
  if (!may_carry_pointer(l->u, TREE_TYPE(name)))
    return NO_VARIABLE;
  int *variable = &l->out->ssa_variables[SSA_NAME_VERSION(name)];
  if (!*variable)
    *variable = new_variable(l);
  return *variable;
}

/* AT moves by an unknown multiple of STEP, which may be NULL. */
static operand stride(lowerer *l, operand at, tree step) {
  if (at.kind == OPERAND_MEMORY)
    constrain_stride(l->list, at.variable,
                     is_small(step) ? small_value(step) : 1);
  return at;
}

static operand shift(lowerer *l, operand at, tree bytes) {
  if (!is_small(bytes))
    return stride(l, at, NULL_TREE);
  if (!at.blur)
    at.offset += small_value(bytes);
  return at;
}

static operand locate(lowerer *l, tree ref, bool address);

/* An array that is a whole object keeps its elements' fields apart by a stride.
   One inside a structure is blurred into one field, which spares the others.
   An address cannot be blurred, since nothing says how far it will be used. */
static operand locate_element(lowerer *l, tree ref, bool address) {
  tree index = TREE_OPERAND(ref, 1), step = array_ref_element_size(ref);
  tree array = TREE_OPERAND(ref, 0);
  tree low = array_ref_low_bound(ref);
  if (TREE_CODE(index) == INTEGER_CST && TREE_CODE(step) == INTEGER_CST &&
      TREE_CODE(low) == INTEGER_CST) {
    tree steps = size_binop(MINUS_EXPR, fold_convert(sizetype, index),
                            fold_convert(sizetype, low));
    return shift(l, locate(l, array, address),
                 size_binop(MULT_EXPR, steps, fold_convert(sizetype, step)));
  }
  tree outermost = ref;
  while (TREE_CODE(TREE_OPERAND(outermost, 0)) == ARRAY_REF)
    outermost = TREE_OPERAND(outermost, 0);
  tree whole = TREE_OPERAND(outermost, 0);
  if (address || (!handled_component_p(whole) &&
                  RECORD_OR_UNION_TYPE_P(strip_array_types(TREE_TYPE(ref)))))
    return stride(l, locate(l, array, address), step);
  operand at = locate(l, whole, address);
  int64_t size = size_of_type(TREE_TYPE(whole));
  if (!at.blur)
    at.blur = size && !array_at_struct_end_p(outermost) ? size : UNBOUNDED;
  return at;
}

/* The bytes that hold bits FIRST to FIRST + COUNT of AT. */
static operand locate_bits(operand at, int64_t first, int64_t count) {
  if (!at.blur) {
    at.offset += first / BITS_PER_UNIT;
    at.blur = CEIL(first % BITS_PER_UNIT + count, BITS_PER_UNIT);
  }
  return at;
}

static operand locate_field(lowerer *l, tree ref, bool address) {
  tree field = TREE_OPERAND(ref, 1);
  operand at = shift(l, locate(l, TREE_OPERAND(ref, 0), address),
                     component_ref_field_offset(ref));
  int64_t bits = tree_to_shwi(DECL_FIELD_BIT_OFFSET(field));
  if (DECL_BIT_FIELD(field))
    return locate_bits(at, bits, tree_to_shwi(DECL_SIZE(field)));
  at.word_lane = lane_of(l->u, field);
  return shift(l, at, size_int(bits / BITS_PER_UNIT));
}

/* Where REF is. With ADDRESS, only its address is wanted. */
static operand locate(lowerer *l, tree ref, bool address) {
  switch (TREE_CODE(ref)) {
  case VAR_DECL:
  case PARM_DECL:
  case RESULT_DECL:
  case CONST_DECL:
  case FUNCTION_DECL:
  case LABEL_DECL:
    return decl_operand(l, ref, address);
  case MEM_REF: {
    tree base = TREE_OPERAND(ref, 0);
    operand at = TREE_CODE(base) == ADDR_EXPR
                     ? locate(l, TREE_OPERAND(base, 0), true)
                     : pointee(value_of(l, base));
    return shift(l, at, fold_convert(sizetype, TREE_OPERAND(ref, 1)));
  }
  case COMPONENT_REF:
    return locate_field(l, ref, address);
  case ARRAY_REF:
  case ARRAY_RANGE_REF:
    return locate_element(l, ref, address);
  case BIT_FIELD_REF:
    return locate_bits(locate(l, TREE_OPERAND(ref, 0), address),
                       tree_to_shwi(TREE_OPERAND(ref, 2)),
                       tree_to_shwi(TREE_OPERAND(ref, 1)));
  case IMAGPART_EXPR:
    return shift(l, locate(l, TREE_OPERAND(ref, 0), address),
                 TYPE_SIZE_UNIT(TREE_TYPE(ref)));
  case REALPART_EXPR:
  case VIEW_CONVERT_EXPR:
  case WITH_SIZE_EXPR:
    return locate(l, TREE_OPERAND(ref, 0), address);
  case STRING_CST:
    return nothing();
  default:
    break;
  }
  if (TREE_CODE(ref) == SSA_NAME || TREE_CODE(ref) == ADDR_EXPR ||
      CONSTANT_CLASS_P(ref)) {
    int value = value_of(l, ref);
    return value == NO_VARIABLE
               ? nothing()
               : operand{OPERAND_VALUE, value, 0, 0, {}, LANE_ALL};
  }
  /* Nothing else should occur this early. Whatever it mentions is lost. */
  reason why = reason_here(l, CAUSE_UNKNOWN_STATEMENT, NULL);
  for (int i = 0; EXPR_P(ref) && i < TREE_OPERAND_LENGTH(ref); i++) {
    tree part = TREE_OPERAND(ref, i);
    if (part)
      lose(l, part, why);
  }
  return outside(why);
}

void lose(lowerer *l, tree expression, reason why) {
  operand at = operand_of(l, expression);
  if (at.kind == OPERAND_MEMORY || at.kind == OPERAND_VALUE)
    mark_variable(l, at.variable, NODE_GLOBAL, why);
}

operand operand_of(lowerer *l, tree expression) {
  if (TREE_CODE(expression) == CONSTRUCTOR && !CONSTRUCTOR_NELTS(expression))
    return nothing();
  operand at = locate(l, expression, false);
  if (!l->u->is_go && at.kind == OPERAND_MEMORY)
    at.word_lane = plane_of(expression);
  return at;
}

static int address_of(lowerer *l, tree ref) {
  operand at = locate(l, ref, true);
  if (at.kind == OPERAND_OUTSIDE)
    return foreign_variable(l, at.why);
  if (at.kind == OPERAND_NOTHING)
    return NO_VARIABLE;
  if (!l->u->is_go && plane_of(ref) == LANE_C_NUMBER &&
      size_of_type(strip_array_types(TREE_TYPE(ref))) >= WORD)
    fetch(l, at, 0, size_of_type(TREE_TYPE(ref)));
  if (at.offset == 0)
    return at.variable;
  int moved = new_variable(l);
  constrain_copy(l->list, moved, at.variable, at.offset);
  return moved;
}

bool may_be_address(tree constant) {
  return tree_fits_shwi_p(constant) &&
         tree_to_shwi(constant) >= LOWEST_ADDRESS &&
         tree_to_shwi(constant) >> 47 == 0 &&
         TYPE_PRECISION(TREE_TYPE(constant)) >= POINTER_SIZE;
}

int value_of(lowerer *l, tree value) {
  switch (TREE_CODE(value)) {
  case SSA_NAME:
    return ssa_variable(l, value);
  case ADDR_EXPR:
    return address_of(l, TREE_OPERAND(value, 0));
  case INTEGER_CST:
    return may_be_address(value)
               ? foreign_variable(l, reason_here(l, CAUSE_ARITHMETIC, NULL))
               : NO_VARIABLE;
  default:
    return CONSTANT_CLASS_P(value) ? NO_VARIABLE
                                   : fetch(l, operand_of(l, value), 0,
                                           size_of_type(TREE_TYPE(value)));
  }
}

/* The bytes of its node that an access to part of AT covers. */
static void narrow(operand at, int64_t *offset, int64_t *size) {
  if (at.blur) {
    *offset = 0;
    *size = at.blur;
  } else if (at.kind == OPERAND_MEMORY &&
             IN_RANGE(at.word_lane, LANE_OTHER, LANE_CONTENTS) &&
             *size == WORD) {
    *offset += at.word_lane;
    *size = 1;
  }
  *offset += at.offset;
}

static void set_planes(lowerer *l, operand at) {
  if (!l->u->is_go && at.kind == OPERAND_MEMORY)
    constrain_planes(l->list, at.word_lane == LANE_C_POINTER ? PLANE_OF_POINTERS
                              : at.word_lane == LANE_C_NUMBER ? PLANE_OF_NUMBERS
                                                              : BOTH_PLANES);
}

int fetch(lowerer *l, operand from, int64_t offset, int64_t size) {
  switch (from.kind) {
  case OPERAND_NOTHING:
    return NO_VARIABLE;
  case OPERAND_VALUE:
    return from.variable;
  case OPERAND_OUTSIDE:
    return foreign_variable(l, from.why);
  default:
    int value = new_variable(l);
    narrow(from, &offset, &size);
    constrain_load(l->list, value, from.variable, offset, size);
    set_planes(l, from);
    return value;
  }
}

void put(lowerer *l, operand to, int64_t offset, int64_t size, int value) {
  if (value == NO_VARIABLE)
    return;
  switch (to.kind) {
  case OPERAND_NOTHING:
    break;
  case OPERAND_VALUE:
    constrain_copy(l->list, to.variable, value, 0);
    break;
  case OPERAND_OUTSIDE:
    mark_variable(l, value, NODE_GLOBAL, to.why);
    break;
  case OPERAND_BOX:
    constrain_load(l->list, value, to.variable, offset, size);
    break;
  case OPERAND_MEMORY:
    narrow(to, &offset, &size);
    constrain_store(l->list, value, to.variable, offset, size);
    set_planes(l, to);
    break;
  }
}

static void move_words(lowerer *l, operand to, operand from, int64_t offset,
                       int64_t size) {
  int64_t step = size > MAX_COPIED_WORDS * WORD ? size : (int64_t)WORD;
  for (int64_t done = 0; done < size; done += step) {
    int64_t part = MIN(step, size - done);
    put(l, to, offset + done, part, fetch(l, from, offset + done, part));
  }
}

void move_bytes(lowerer *l, operand to, operand from, int64_t size) {
  move_words(l, to, from, 0, size);
}

operand in_lane(const lowerer *l, operand at, lane which) {
  if (l->u->typed_words && !at.word_lane)
    at.word_lane = which;
  return at;
}

static operand member_of(const lowerer *l, operand at, tree field) {
  if (l->u->is_go)
    return in_lane(l, at, lane_of(l->u, field));
  at.word_lane = plane_of_member(at.word_lane, TREE_TYPE(field));
  return at;
}

static bool has_plain_fields(tree type) {
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    if (TREE_CODE(field) == FIELD_DECL &&
        (DECL_BIT_FIELD(field) || !is_small(DECL_FIELD_OFFSET(field))))
      return false;
  return true;
}

/* After *FUEL records, what is left is moved as bytes. */
static void move_part(lowerer *l, operand to, operand from, int64_t offset,
                      tree type, int *fuel) {
  int64_t size = size_of_type(type);
  if (TREE_CODE(type) == RECORD_TYPE && --*fuel > 0 && has_plain_fields(type)) {
    for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
      if (TREE_CODE(field) == FIELD_DECL && DECL_SIZE(field))
        move_part(l, member_of(l, to, field), member_of(l, from, field),
                  offset + int_byte_position(field), TREE_TYPE(field), fuel);
    return;
  }
  tree element = strip_array_types(type);
  if (AGGREGATE_TYPE_P(element) || may_carry_pointer(l->u, element))
    move_words(l, to, from, offset, size);
}

void move_typed(lowerer *l, operand to, operand from, tree type) {
  if (from.kind == OPERAND_NOTHING || VOID_TYPE_P(type))
    return;
  int fuel = MAX_COPIED_RECORDS;
  /* GCC copies memory of any type as an array of bytes. */
  if (TREE_CODE(type) == ARRAY_TYPE)
    move_bytes(l, to, from, size_of_type(type));
  else
    move_part(l, to, from, 0, type, &fuel);
}
