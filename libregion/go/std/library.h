/* What the replacements for Go's standard library share. Each is named in
   plugin/models/go-standard.c. One that allocates takes a region, then the
   arguments of the function that it stands in for, and leaves what is unusual
   to that function.

   A file here names no symbol of a package that its own does not import, so a
   program links with just the packages that it has.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_STD_LIBRARY_H
#define RBMM_GO_STD_LIBRARY_H

#include <string.h>

#include "go/allocate.h"

enum {
  /* Anything longer is left to libgo, which keeps sizes far from overflow. */
  MAX_TEXT = 1 << 24,
  MAX_DIGITS = 64 + 1,
  FLOAT_SCRATCH = 64,
  UTF8_MAX = 4,
  ASCII_END = 0x80,
};

struct go_interface {
  const void *methods;
  void *object;
};

struct go_written {
  intptr_t count;
  struct go_interface error;
};

struct go_builder {
  struct go_builder *self;
  struct go_slice bytes;
};

struct go_buffer {
  struct go_slice bytes;
  intptr_t read;
  int8_t last_read;
};

static inline struct go_string text_in(struct go_slice bytes) {
  return (struct go_string){bytes.data, bytes.length};
}

static inline intptr_t room_in(const struct go_slice *bytes) {
  return bytes->capacity - bytes->length;
}

/* BYTES has room for TEXT, which is not empty. */
static inline void put_text(struct go_slice *bytes, struct go_string text) {
  memmove((char *)bytes->data + bytes->length, text.data, (size_t)text.length);
  bytes->length += text.length;
}

/* LENGTH bytes for the caller to fill; NULL if that is 0. */
static inline char *new_text(rbmm_region *region, intptr_t length) {
  if (!length)
    return NULL;
  char *text = allocate(region, NULL, (size_t)length);
  if (!text)
    KEEPING_PLACES(text = go_mallocgc((size_t)length, NULL, false));
  return text;
}

static inline struct go_string copy_text(rbmm_region *region,
                                         struct go_string text) {
  return rbmm_go_SliceByteToString(region, NULL, text.data, text.length);
}

/* Writes NUMBER so that it ends at END, and returns its start. */
static inline char *put_digits(char *end, uint64_t number, unsigned base) {
  do {
    unsigned digit = base == 10 ? number % 10 : number % base;
    number = base == 10 ? number / 10 : number / base;
    *--end = (char)(digit + (digit < 10 ? '0' : 'a' - 10));
  } while (number);
  return end;
}

/* float.c: as strconv.FormatFloat, but the text may be in SCRATCH. */
RBMM_PRIVATE struct go_string rbmm_go_spell_float(char scratch[FLOAT_SCRATCH],
                                                  double number, uint8_t format,
                                                  intptr_t precision,
                                                  intptr_t bits);

/* room.c. Where libgo would allocate to add COUNT bytes, these do it first, and
   get the same capacity. They do nothing for a call that is going to panic. */

RBMM_PRIVATE struct go_slice rbmm_go_room_to_append(rbmm_region *region,
                                                    struct go_slice bytes,
                                                    intptr_t count);
RBMM_PRIVATE void rbmm_go_room_to_build(rbmm_region *region,
                                        struct go_builder *builder,
                                        intptr_t count);
/* As for Builder.Grow, which does not round up. */
RBMM_PRIVATE void rbmm_go_room_to_grow(rbmm_region *region,
                                       struct go_builder *builder,
                                       intptr_t count);
RBMM_PRIVATE void rbmm_go_room_in_buffer(rbmm_region *region,
                                         struct go_buffer *buffer,
                                         intptr_t count);

#endif
