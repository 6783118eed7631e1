/* The functions of package strings that cut a string into pieces.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define STRINGS(name) __asm__("strings." name)

extern const struct go_type go_string_type __asm__("string..d");

intptr_t go_count(struct go_string text, struct go_string part)
    STRINGS("Count");
intptr_t go_index(struct go_string text, struct go_string part)
    STRINGS("Index");
struct go_slice go_fields(struct go_string text) STRINGS("Fields");
struct go_slice go_fields_func(struct go_string text,
                               const struct go_func *separates)
    STRINGS("FieldsFunc");
struct go_slice go_split(struct go_string text, struct go_string separator,
                         intptr_t kept, intptr_t limit) STRINGS("genSplit");

static struct go_slice new_pieces(rbmm_region *region, intptr_t capacity) {
  return (struct go_slice){
      rbmm_go_MakeSlice(region, &go_string_type, capacity, capacity), 0,
      capacity};
}

/* An empty piece must not point past its text, at some other object. */
static void add_piece(struct go_slice *pieces, struct go_string text,
                      intptr_t begin, intptr_t end) {
  struct go_string *piece = (struct go_string *)pieces->data + pieces->length++;
  GO_STORE(piece->data, begin < text.length ? text.data + begin : text.data);
  piece->length = end - begin;
}

/* Each piece keeps KEPT bytes of the separator after it. */
struct go_slice rbmm_go_SplitKeeping(rbmm_region *region, struct go_string text,
                                     struct go_string separator, intptr_t kept,
                                     intptr_t limit) {
  if (!limit || limit > MAX_TEXT || !separator.length)
    return go_split(text, separator, kept, limit);
  struct go_slice pieces =
      new_pieces(region, limit < 0 ? go_count(text, separator) + 1 : limit);
  intptr_t begin = 0;
  while (pieces.length + 1 < pieces.capacity && begin < text.length) {
    intptr_t length = go_index(
        (struct go_string){text.data + begin, text.length - begin}, separator);
    if (length < 0)
      break;
    add_piece(&pieces, text, begin, begin + length + kept);
    begin += length + separator.length;
  }
  add_piece(&pieces, text, begin, text.length);
  return pieces;
}

struct go_slice rbmm_go_Split(rbmm_region *region, struct go_string text,
                              struct go_string separator) {
  return rbmm_go_SplitKeeping(region, text, separator, 0, -1);
}

struct go_slice rbmm_go_SplitN(rbmm_region *region, struct go_string text,
                               struct go_string separator, intptr_t limit) {
  return rbmm_go_SplitKeeping(region, text, separator, 0, limit);
}

static bool is_blank(char byte) {
  return byte == ' ' || (byte >= '\t' && byte <= '\r');
}

struct go_slice rbmm_go_Fields(rbmm_region *region, struct go_string text) {
  intptr_t count = 0;
  bool in_word = false;
  for (intptr_t i = 0; i < text.length; i++) {
    if ((uint8_t)text.data[i] >= ASCII_END)
      return go_fields(text);
    count += !in_word & !is_blank(text.data[i]);
    in_word = !is_blank(text.data[i]);
  }
  struct go_slice pieces = new_pieces(region, count);
  for (intptr_t end = 0; pieces.length < count;) {
    intptr_t begin = end;
    while (begin < text.length && is_blank(text.data[begin]))
      begin++;
    for (end = begin; end < text.length && !is_blank(text.data[end]);)
      end++;
    add_piece(&pieces, text, begin, end);
  }
  return pieces;
}

/* The test is made once for each rune, so the places where its answer changes
   are noted until their number is known. */
struct go_slice rbmm_go_FieldsFunc(rbmm_region *region, struct go_string text,
                                   const struct go_func *separates) {
  enum { NEARBY = 64 };
  intptr_t nearby[NEARBY], *changes = nearby, room = NEARBY, count = 0;
  if (!separates)
    return go_fields_func(text, separates);
  bool (*test)(int32_t) = (bool (*)(int32_t))separates->code;
  for (intptr_t at = 0; at < text.length;) {
    struct go_decoded next = {(uint8_t)text.data[at], at + 1};
    if (next.rune >= ASCII_END)
      next = go_decoderune(text, at);
    if (__builtin_call_with_static_chain(test(next.rune), separates) ==
        count % 2)
      changes[count++] = at;
    if (count == room) {
      room *= 2;
      changes = memcpy(new_text(region, room * (intptr_t)sizeof *changes),
                       changes, (size_t)count * sizeof *changes);
    }
    at = next.next;
  }
  changes[count] = text.length;
  struct go_slice pieces = new_pieces(region, (count + 1) / 2);
  for (intptr_t i = 0; i < count; i += 2)
    add_piece(&pieces, text, changes[i], changes[i + 1]);
  return pieces;
}
