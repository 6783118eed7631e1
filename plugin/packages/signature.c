/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "signature.h"

/* gccgo leaves an argument on the caller's stack on the strength of its note,
   so a note can be trusted about the parameter's own pointers. It says less
   about what they point at: stores through them go unrecorded, and so do reads
   from maps and channels. Hence TREATMENT_OPENED at best, which also covers the
   note's bit for escaping contents.

   gccgo loses a pointer that passes through the Data field of a
   reflect.StringHeader or SliceHeader. The standard library does not do that,
   but the notes of any other package may be wrong for this reason. */
enum {
  NOTE_KIND_MASK = 7,
  NOTE_STAYS = 1,
  NOTE_RETURNED = 2,
  /* Each result has a field: 0, or 1 + the number of loads on the way to it. */
  NOTE_FIRST_FIELD = 4,
  NOTE_FIELD_BITS = 3,
  NOTE_FIELD_MASK = (1 << NOTE_FIELD_BITS) - 1,
  /* With more, gccgo's shift overflows and can spoil the other fields. */
  MAX_NOTED_RESULTS = (32 - NOTE_FIRST_FIELD) / NOTE_FIELD_BITS,
  MAX_TYPE_DEPTH = 16,
};

static struct tag decode(size_t note) {
  size_t kind = note & NOTE_KIND_MASK, fields = note >> NOTE_FIRST_FIELD;
  struct tag tag = {TREATMENT_OPENED, 0};
  for (int i = 0; i < MAX_NOTED_RESULTS; i++, fields >>= NOTE_FIELD_BITS)
    if ((fields & NOTE_FIELD_MASK) == 1)
      tag.results |= 1u << i;
  if (fields || (kind != NOTE_STAYS && kind != NOTE_RETURNED))
    return (struct tag){TREATMENT_KEPT, 0};
  return tag;
}

/* Takes "<type N>". A built-in type's definition is empty. */
static bool take_type(struct text *text, const struct types *types,
                      struct text *definition) {
  size_t number;
  if (!take(text, "<type "))
    return false;
  bool built_in = take(text, "-");
  if (!take_number(text, 10, &number) || !take(text, ">") ||
      (!built_in && (!number || number >= (size_t)types->count)))
    return false;
  *definition = built_in ? text_of("") : types->items[number];
  return true;
}

/* Follows names and aliases. */
static bool find_underlying(const struct types *types, struct text *type) {
  for (int depth = 0; depth < MAX_TYPE_DEPTH; depth++) {
    struct text rest = *type, name;
    if (!take(&rest, "\""))
      return true;
    if (!take_until(&rest, "\" ", &name))
      return false;
    take(&rest, "notinheap ");
    take(&rest, "= ");
    if (!take_type(&rest, types, type))
      return false;
  }
  return false;
}

/* gccgo passes a receiver that is one pointer, even inside a struct or array,
   as that pointer, and any other by address. False if unsure. */
static bool is_passed_by_address(const struct types *types, struct text type) {
  for (int depth = 0; depth < MAX_TYPE_DEPTH; depth++) {
    struct text name;
    size_t length;
    if (!find_underlying(types, &type))
      return false;
    if (!type.size || take(&type, "[] ") || take(&type, "struct { }"))
      return true;
    bool is_struct = take(&type, "struct { ");
    if (!is_struct && !take(&type, "[1 ] "))
      return take(&type, "[") && take_number(&type, 10, &length) &&
             length != 1 && take(&type, " ] ");
    struct text rest = type;
    if ((is_struct && !take_until(&rest, " ", &name)) ||
        !take_type(&rest, types, &type))
      return false;
    /* A field's tag could hold anything, so it is not skipped. */
    if (is_struct && take(&rest, "; ") && !take(&rest, "}"))
      return true;
  }
  return false;
}

/* An unsafe.Pointer can be hidden from gccgo in a uintptr, which is what the
   library's noescape functions do. */
static bool may_be_unsafe(const struct types *types, struct text type) {
  return !find_underlying(types, &type) || take(&type, "*any");
}

static bool take_parameter(struct text *line, const struct types *types,
                           struct text *type, struct tag *tag) {
  struct text name;
  size_t note = 0;
  if (!take_until(line, " ", &name) ||
      (take(line, "<esc:0x") &&
       !(take_number(line, 16, &note) && take(line, "> "))))
    return false;
  take(line, "...");
  if (!take_type(line, types, type))
    return false;
  *tag = decode(note && may_be_unsafe(types, *type) ? 0 : note);
  return true;
}

static void add(struct tags *tags, struct tag tag) {
  if (tags->count < MAX_TAGGED_PARAMETERS)
    tags->parameters[tags->count++] = tag;
}

bool take_receiver(struct text *line, const struct types *types,
                   struct tags *tags) {
  struct text type;
  struct tag tag;
  if (!take_parameter(line, types, &type, &tag))
    return false;
  /* The method works on a copy, and the note is about the copy's pointers. */
  if (is_passed_by_address(types, type))
    tag = (struct tag){TREATMENT_OPENED, 0};
  add(tags, tag);
  return true;
}

bool read_signature(struct text line, const struct types *types,
                    struct tags *tags) {
  struct text type, result;
  struct tag tag;
  while (!take(&line, ")")) {
    if (!take_parameter(&line, types, &type, &tag))
      return false;
    add(tags, tag);
    take(&line, ", ");
  }
  int results = 0;
  while (take_until(&line, "<type ", &result))
    results++;
  return results <= MAX_NOTED_RESULTS;
}
