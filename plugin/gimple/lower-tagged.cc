/* Calls to Go's standard library to constraints, by its escape tags.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "lower-call.h"
#include "stored.h"

enum { WORD = 8 };

/* Method tables and descriptors are constants, which no callee can change. */
static bool is_type_word(const pointer_word *word) {
  return is_named(word->field, "__methods") ||
         is_named(word->field, "__type_descriptor");
}

/* Whether the type of what WORD points at tells all that it may hold. That of a
   map, channel, function or interface does not. */
static bool has_known_target(const pointer_word *word) {
  if (!POINTER_TYPE_P(word->type))
    return false;
  tree target = TREE_TYPE(word->type), name = TYPE_IDENTIFIER(target);
  if (!IN_RANGE(size_of_type(target), 1, UNBOUNDED - 1))
    return false;
  return is_named(word->field, "__values") || !contains_pointer(target) ||
         (name && !startswith(IDENTIFIER_POINTER(name), "__go_"));
}

/* Makes global whatever the object at POINTER points at. Going by its type
   spares the rest of any structure that it is a field of. */
static void open_object(lowerer *l, int pointer, const pointer_word *word,
                        reason why) {
  if (!has_known_target(word)) {
    mark_variable(l, pointer, NODE_FOREIGN, why);
    return;
  }
  tree target = TREE_TYPE(word->type);
  if (is_plain_data(l->u, target))
    return;
  if (is_named(word->field, "__values"))
    constrain_stride(l->list, pointer, size_of_type(target));
  move_typed(l, outside(why), pointee(pointer), target);
}

/* A plain type's descriptor has no home, and every other has a package's or is
   FOREIGN. So with a home that no package has, it is FOREIGN unless it is
   plain, and guards the value. */
static void format_operand(lowerer *l, operand at, int64_t offset) {
  enum { PLAIN_HOME = 2 };
  int descriptor = fetch(l, in_lane(l, at, LANE_DESCRIPTOR), offset, WORD);
  constrain_home(l->list, descriptor, PLAIN_HOME);
  constrain_guard(l->list,
                  fetch(l, in_lane(l, at, LANE_OBJECT), offset + WORD, WORD),
                  descriptor, -1);
}

/* The operands that CALL's format, if it has one before SLICE, gives to %T.
   That looks only at the descriptor. */
static uint64_t only_typed(gcall *call, tree slice) {
  unsigned last = gimple_call_num_args(call) - 1;
  tree decl = gimple_call_fndecl(call);
  if (!last || gimple_call_arg(call, last) != slice || !decl ||
      !endswith(symbol_name(decl), "f"))
    return 0;
  tree format = gimple_call_arg(call, last - 1);
  tree length = stored_word(call, format, WORD);
  tree data = stored_word(call, format, 0);
  tree literal =
      data && TREE_CODE(data) == ADDR_EXPR ? TREE_OPERAND(data, 0) : NULL_TREE;
  const char *text = literal && TREE_CODE(literal) == STRING_CST
                         ? TREE_STRING_POINTER(literal)
                         : NULL;
  if (!text || !tree_fits_uhwi_p(length) ||
      tree_to_uhwi(length) != strlen(text))
    return 0;
  uint64_t typed = 0, operand = 1;
  for (; (text = strchr(text, '%')); text++) {
    text += 1 + strspn(text + 1, "+-# 0");
    text += strspn(text, "0123456789");
    if (*text == '.')
      text += 1 + strspn(text + 1, "0123456789");
    if (!ISALPHA(*text) && *text != '%')
      return 0; /* such as an index, which may name any operand */
    typed |= *text == 'T' ? operand : 0;
    operand <<= *text != '%';
  }
  return typed;
}

/* Where they can be counted they stay apart, so that an error among them does
   not make the others global. */
void format_operands(lowerer *l, gcall *call, tree slice, int operands) {
  enum { MAX_APART = 32 };
  if (operands == NO_VARIABLE)
    return;
  tree length = stored_word(call, slice, WORD);
  bool apart = tree_fits_uhwi_p(length) && tree_to_uhwi(length) <= MAX_APART;
  if (!apart)
    constrain_stride(l->list, operands, 2 * WORD);
  uint64_t typed = apart ? only_typed(call, slice) : 0;
  for (int64_t i = apart ? tree_to_shwi(length) : 1; i-- > 0;)
    if (!(typed >> i & 1))
      format_operand(l, pointee(operands), i * 2 * WORD);
}

static int fetch_word(lowerer *l, operand from, const pointer_word *word) {
  return fetch(l, in_lane(l, from, lane_of(l->u, word->field)), word->offset,
               word->size);
}

/* Any word of the result may be POINTER, moved within its object. The tags
   number Go's results, which the call's type no longer tells apart. */
static void return_pointer(lowerer *l, gcall *call, int pointer,
                           const pointer_word *source) {
  tree lhs = gimple_call_lhs(call);
  if (!lhs)
    return;
  bool plain = POINTER_TYPE_P(source->type) &&
               is_plain_data(l->u, TREE_TYPE(source->type));
  if (!plain)
    constrain_stride(l->list, pointer, 1);
  pointer_word *words = NULL;
  int count = pointer_words(l->u, TREE_TYPE(lhs), &words);
  for (int i = 0; i < count; i++) {
    operand to = in_lane(l, operand_of(l, lhs), lane_of(l->u, words[i].field));
    if (!is_type_word(&words[i]))
      put(l, to, words[i].offset, words[i].size, pointer);
  }
  free(words);
}

/* GIMPLE drops conversions between pointers, so only FORMAL has the type that
   the callee sees. */
static void lower_parameter(lowerer *l, gcall *call, tree argument, tree formal,
                            tag t, reason why) {
  pointer_word *words = NULL;
  int count = pointer_words(l->u, formal, &words);
  for (int i = 0; i < count; i++) {
    int pointer = is_type_word(&words[i])
                      ? NO_VARIABLE
                      : fetch_word(l, operand_of(l, argument), &words[i]);
    if (pointer == NO_VARIABLE)
      continue;
    if (t.treatment == TREATMENT_OPENED)
      open_object(l, pointer, &words[i], why);
    if (t.treatment == TREATMENT_FORMATTED)
      format_operands(l, call, argument, pointer);
    if (t.results)
      return_pointer(l, call, pointer, &words[i]);
  }
  free(words);
}

bool lower_tagged(lowerer *l, gcall *call) {
  tree decl = gimple_call_fndecl(call);
  tags found = {};
  if (!l->u->tags || !DECL_EXTERNAL(decl) || gimple_call_chain(call) ||
      !find_tags(l->u->tags, symbol_name(decl), &found))
    return false;
  reason why = reason_here(l, CAUSE_TAGS, decl_label(decl));
  tree formal = TYPE_ARG_TYPES(gimple_call_fntype(call));
  for (int i = 0; i < (int)gimple_call_num_args(call); i++) {
    tree argument = gimple_call_arg(call, i);
    if (formal && i < found.count &&
        found.parameters[i].treatment != TREATMENT_KEPT)
      lower_parameter(l, call, argument, TREE_VALUE(formal),
                      found.parameters[i], why);
    else
      pass(l, outside(why), argument);
    formal = formal ? TREE_CHAIN(formal) : NULL_TREE;
  }
  receive(l, call, outside(why));
  return true;
}
