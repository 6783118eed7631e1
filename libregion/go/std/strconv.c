/* Package strconv.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define STRCONV(name) __asm__("strconv." name)

enum {
  CONSTANT_NUMBERS = 100, /* libgo allocates nothing for these, in base 10 */
  MAX_BASE = 36,
  SCRATCH = 256,
};

struct number_error {
  struct go_string function, text;
};

/* The value is a bool, an integer or a float. With the error it is too large
   for registers, so its type makes no difference to the call. */
struct parsed {
  uint64_t value;
  struct go_interface error;
};

struct go_string go_format_int(int64_t number, intptr_t base)
    STRCONV("FormatInt");
struct go_string go_format_uint(uint64_t number, intptr_t base)
    STRCONV("FormatUint");
struct go_slice go_append_int(struct go_slice bytes, int64_t number,
                              intptr_t base) STRCONV("AppendInt");
struct go_slice go_append_uint(struct go_slice bytes, uint64_t number,
                               intptr_t base) STRCONV("AppendUint");
struct go_slice go_append_quoted(struct go_slice bytes, struct go_string text,
                                 uint8_t quote, bool ascii, bool graphic)
    STRCONV("appendQuotedWith");
struct parsed go_atoi(struct go_string text) STRCONV("Atoi");
struct parsed go_parse_bool(struct go_string text) STRCONV("ParseBool");
struct parsed go_parse_float(struct go_string text, intptr_t bits)
    STRCONV("ParseFloat");
struct parsed go_parse_int(struct go_string text, intptr_t base, intptr_t bits)
    STRCONV("ParseInt");
struct parsed go_parse_uint(struct go_string text, intptr_t base, intptr_t bits)
    STRCONV("ParseUint");

static bool is_base(intptr_t base) { return base >= 2 && base <= MAX_BASE; }

static bool needs_text(uint64_t number, intptr_t base) {
  return is_base(base) && (base != 10 || number >= CONSTANT_NUMBERS);
}

static struct go_string spell(char scratch[MAX_DIGITS], uint64_t number,
                              bool negative, intptr_t base) {
  char *end = scratch + MAX_DIGITS;
  char *start = put_digits(end, negative ? -number : number, (unsigned)base);
  if (negative)
    *--start = '-';
  return (struct go_string){start, end - start};
}

static struct go_slice append(rbmm_region *region, struct go_slice bytes,
                              struct go_string text) {
  bytes = rbmm_go_room_to_append(region, bytes, text.length);
  put_text(&bytes, text);
  return bytes;
}

struct go_string rbmm_go_FormatInt(rbmm_region *region, int64_t number,
                                   intptr_t base) {
  char scratch[MAX_DIGITS];
  return needs_text((uint64_t)number, base)
             ? copy_text(region,
                         spell(scratch, (uint64_t)number, number < 0, base))
             : go_format_int(number, base);
}

struct go_string rbmm_go_FormatUint(rbmm_region *region, uint64_t number,
                                    intptr_t base) {
  char scratch[MAX_DIGITS];
  return needs_text(number, base)
             ? copy_text(region, spell(scratch, number, false, base))
             : go_format_uint(number, base);
}

struct go_string rbmm_go_Itoa(rbmm_region *region, intptr_t number) {
  return rbmm_go_FormatInt(region, number, 10);
}

struct go_slice rbmm_go_AppendInt(rbmm_region *region, struct go_slice bytes,
                                  int64_t number, intptr_t base) {
  char scratch[MAX_DIGITS];
  return is_base(base)
             ? append(region, bytes,
                      spell(scratch, (uint64_t)number, number < 0, base))
             : go_append_int(bytes, number, base);
}

struct go_slice rbmm_go_AppendUint(rbmm_region *region, struct go_slice bytes,
                                   uint64_t number, intptr_t base) {
  char scratch[MAX_DIGITS];
  return is_base(base)
             ? append(region, bytes, spell(scratch, number, false, base))
             : go_append_uint(bytes, number, base);
}

struct go_string rbmm_go_FormatFloat(rbmm_region *region, double number,
                                     uint8_t format, intptr_t precision,
                                     intptr_t bits) {
  char scratch[FLOAT_SCRATCH];
  return copy_text(
      region, rbmm_go_spell_float(scratch, number, format, precision, bits));
}

struct go_string rbmm_go_QuoteWith(rbmm_region *region, struct go_string text,
                                   uint8_t quote, bool ascii, bool graphic) {
  char scratch[SCRATCH];
  struct go_slice bytes = {scratch, 0, sizeof scratch};
  return copy_text(
      region, text_in(go_append_quoted(bytes, text, quote, ascii, graphic)));
}

struct go_string rbmm_go_Quote(rbmm_region *region, struct go_string text) {
  return rbmm_go_QuoteWith(region, text, '"', false, false);
}

/* The error gets a copy of the text, which can therefore be in a region. */
static struct parsed detach(struct parsed result) {
  struct number_error *error = result.error.object;
  if (error) {
    const char *copy = copy_text(&rbmm_GlobalRegion, error->text).data;
    GO_STORE(error->text.data, copy);
  }
  return result;
}

struct parsed rbmm_go_Atoi(struct go_string text) {
  return detach(go_atoi(text));
}

struct parsed rbmm_go_ParseBool(struct go_string text) {
  return detach(go_parse_bool(text));
}

struct parsed rbmm_go_ParseFloat(struct go_string text, intptr_t bits) {
  return detach(go_parse_float(text, bits));
}

struct parsed rbmm_go_ParseInt(struct go_string text, intptr_t base,
                               intptr_t bits) {
  return detach(go_parse_int(text, base, bits));
}

struct parsed rbmm_go_ParseUint(struct go_string text, intptr_t base,
                                intptr_t bits) {
  return detach(go_parse_uint(text, base, bits));
}
