/* SPDX-License-Identifier: MIT */
#include "format.h"

enum { MAX_WIDTH = 1000, NO_PRECISION = -1, SCRATCH = 128 };

struct go_slice
go_append_quote(struct go_slice bytes,
                struct go_string text) __asm__("strconv.AppendQuote");

/* What does not fit is only counted. */
struct sink {
  char *out;
  intptr_t length, room;
};

struct directive {
  char verb;
  bool left, zeros;
  int width, precision;
};

static void emit(struct sink *sink, const char *text, intptr_t length) {
  if (length && sink->length + length <= sink->room)
    memcpy(sink->out + sink->length, text, (size_t)length);
  sink->length += length;
}

static void fill(struct sink *sink, char byte, intptr_t count) {
  for (; count > 0; count--, sink->length++)
    if (sink->length < sink->room)
      sink->out[sink->length] = byte;
}

static intptr_t count_runes(struct go_string text) {
  intptr_t count = 0;
  for (intptr_t at = 0; at < text.length; count++)
    at = (uint8_t)text.data[at] < ASCII_END ? at + 1
                                            : go_decoderune(text, at).next;
  return count;
}

static bool emit_field(struct sink *sink, struct directive d, bool negative,
                       struct go_string text) {
  intptr_t spare = d.width ? d.width - negative - count_runes(text) : 0;
  if (!d.left && !d.zeros)
    fill(sink, ' ', spare);
  fill(sink, '-', negative);
  if (!d.left && d.zeros)
    fill(sink, '0', spare);
  emit(sink, text.data, text.length);
  if (d.left)
    fill(sink, ' ', spare);
  return true;
}

static unsigned base_of(char verb) {
  switch (verb) {
  case 'd':
  case 'v':
    return 10;
  case 'x':
    return 16;
  case 'o':
    return 8;
  case 'b':
    return 2;
  default:
    return 0;
  }
}

static bool emit_integer(struct sink *sink, struct directive d, uint64_t number,
                         bool negative) {
  char scratch[MAX_DIGITS], *end = scratch + sizeof scratch, *start = end;
  if (d.verb == 'c' && number < ASCII_END)
    *--start = (char)number;
  else if (base_of(d.verb))
    start = put_digits(end, negative ? -number : number, base_of(d.verb));
  return start < end &&
         emit_field(sink, d, negative, (struct go_string){start, end - start});
}

static bool emit_float(struct sink *sink, struct directive d, double number,
                       intptr_t bits) {
  enum { USUAL_PRECISION = 6 };
  bool shortest = d.verb == 'v' || d.verb == 'g';
  if (!__builtin_isfinite(number) ||
      !(shortest || d.verb == 'f' || d.verb == 'e'))
    return false;
  if (d.precision == NO_PRECISION && !shortest)
    d.precision = USUAL_PRECISION;
  char scratch[FLOAT_SCRATCH];
  return emit_field(sink, d, __builtin_signbit(number),
                    rbmm_go_spell_float(scratch, __builtin_fabs(number),
                                        shortest ? 'g' : (uint8_t)d.verb,
                                        d.precision, bits));
}

static bool emit_string(struct sink *sink, struct directive d,
                        struct go_string text) {
  char scratch[SCRATCH];
  if (d.verb == 'q')
    text = text_in(
        go_append_quote((struct go_slice){scratch, 0, sizeof scratch}, text));
  else if (d.verb != 's' && d.verb != 'v')
    return false;
  return emit_field(sink, d, false, text);
}

static uint64_t unsigned_at(const void *data, size_t size) {
  return size == 8   ? *(const uint64_t *)data
         : size == 4 ? *(const uint32_t *)data
         : size == 2 ? *(const uint16_t *)data
                     : *(const uint8_t *)data;
}

/* 0 for nil, and for a type with methods. */
static unsigned plain_kind(const struct go_type *type) {
  const struct go_uncommon *more = type ? type->uncommon : NULL;
  return !type || (more && more->methods.length) ? 0
                                                 : type->kind & GO_KIND_MASK;
}

static bool emit_operand(struct sink *sink, struct directive d,
                         struct go_any operand) {
  unsigned kind = plain_kind(operand.type);
  if (kind == GO_KIND_FLOAT32)
    return emit_float(sink, d, *(const float *)operand.data, 32);
  if (kind == GO_KIND_FLOAT64)
    return emit_float(sink, d, *(const double *)operand.data, 64);
  if (d.precision != NO_PRECISION)
    return false;
  if (kind == GO_KIND_STRING)
    return emit_string(sink, d, *(const struct go_string *)operand.data);
  if (kind == GO_KIND_BOOL)
    return (d.verb == 't' || d.verb == 'v') &&
           emit_field(sink, d, false,
                      *(const bool *)operand.data
                          ? (struct go_string){"true", 4}
                          : (struct go_string){"false", 5});
  if (kind < GO_KIND_INT || kind > GO_KIND_UINTPTR)
    return false;
  uint64_t number = unsigned_at(operand.data, operand.type->size);
  uint64_t sign = (uint64_t)1 << (8 * operand.type->size - 1);
  bool negative = kind <= GO_KIND_INT64 && number & sign;
  return emit_integer(sink, d, negative ? number | -sign : number, negative);
}

static const char *read_number(const char *at, const char *end, int *number) {
  for (*number = 0; at < end && *at >= '0' && *at <= '9' && *number < MAX_WIDTH;
       at++)
    *number = *number * 10 + *at - '0';
  return at;
}

/* AT follows a percent sign. Whatever is not understood becomes the verb.
   Returns what follows that, or NULL. */
static const char *read_directive(const char *at, const char *end,
                                  struct directive *d) {
  *d = (struct directive){.precision = NO_PRECISION};
  for (; at < end && (*at == '-' || *at == '0'); at++)
    *(*at == '-' ? &d->left : &d->zeros) = true;
  at = read_number(at, end, &d->width);
  if (at < end && *at == '.')
    at = read_number(at + 1, end, &d->precision);
  if (at == end)
    return NULL;
  d->verb = *at;
  return at + 1;
}

static bool emit_formatted(struct sink *sink, struct go_string format,
                           struct go_slice operands) {
  intptr_t used = 0;
  const char *at = format.data, *end = format.length ? at + format.length : at;
  while (at != end) {
    struct directive d;
    if (*at != '%') {
      fill(sink, *at++, 1);
      continue;
    }
    at = read_directive(at + 1, end, &d);
    if (!at)
      return false;
    if (d.verb == '%')
      fill(sink, '%', 1);
    else if (used == operands.length ||
             !emit_operand(sink, d, ((struct go_any *)operands.data)[used++]))
      return false;
  }
  return used == operands.length;
}

static bool emit_list(struct sink *sink, struct go_slice list, bool line) {
  const struct go_any *operands = list.data;
  struct directive d = {.verb = 'v', .precision = NO_PRECISION};
  for (intptr_t i = 0; i < list.length; i++) {
    fill(sink, ' ',
         i && (line || (plain_kind(operands[i - 1].type) != GO_KIND_STRING &&
                        plain_kind(operands[i].type) != GO_KIND_STRING)));
    if (!emit_operand(sink, d, operands[i]))
      return false;
  }
  fill(sink, '\n', line);
  return true;
}

intptr_t rbmm_go_format(const struct request *request, char *out,
                        intptr_t room) {
  struct sink sink = {out, 0, room};
  bool plain = request->style == STYLE_PRINTF
                   ? emit_formatted(&sink, request->format, request->operands)
                   : emit_list(&sink, request->operands,
                               request->style == STYLE_PRINTLN);
  return plain ? sink.length : -1;
}
