/* The entry points that join and convert strings.
   SPDX-License-Identifier: MIT */
#include <string.h>

#include "allocate.h"

enum {
  STRING_BUFFER = 32, /* elements in the buffer that a caller may give */
  MAX_RUNE_BYTES = 4,
};

static bool fits(const void *buffer, size_t length) {
  return length == 0 || (buffer && length <= STRING_BUFFER);
}

struct go_string rbmm_go_ConcatStrings(rbmm_region *region, void *buffer,
                                       const struct go_string *parts,
                                       intptr_t count) {
  size_t length = 0;
  for (intptr_t i = 0; i < count; i++)
    length += (size_t)parts[i].length;
  char *text = fits(buffer, length) ? NULL : allocate(region, NULL, length);
  if (!text)
    return go_concatstrings(buffer, parts, count);
  char *end = text;
  for (intptr_t i = 0; i < count; i++)
    if (parts[i].length)
      end = mempcpy(end, parts[i].data, (size_t)parts[i].length);
  return (struct go_string){text, (intptr_t)length};
}

struct go_string rbmm_go_SliceByteToString(rbmm_region *region, void *buffer,
                                           const char *bytes, intptr_t length) {
  char *text = length == 1 || fits(buffer, (size_t)length)
                   ? NULL
                   : allocate(region, NULL, (size_t)length);
  if (!text)
    return go_slicebytetostring(buffer, bytes, length);
  return (struct go_string){memcpy(text, bytes, (size_t)length), length};
}

struct go_slice rbmm_go_StringToSliceByte(rbmm_region *region, void *buffer,
                                          struct go_string text) {
  size_t length = (size_t)text.length;
  size_t capacity = libgo_block_size(length);
  char *bytes = fits(buffer, length) ? NULL : allocate(region, NULL, capacity);
  if (!bytes)
    return go_stringtoslicebyte(buffer, text);
  return (struct go_slice){memcpy(bytes, text.data, length), text.length,
                           (intptr_t)capacity};
}

static int32_t next_rune(struct go_string text, intptr_t *at) {
  if ((unsigned char)text.data[*at] < 0x80)
    return text.data[(*at)++];
  struct go_decoded decoded = go_decoderune(text, *at);
  *at = decoded.next;
  return decoded.rune;
}

struct go_slice rbmm_go_StringToSliceRune(rbmm_region *region, void *buffer,
                                          struct go_string text) {
  size_t count = 0;
  for (intptr_t at = 0; at < text.length; count++)
    next_rune(text, &at);
  size_t bytes = libgo_block_size(count * sizeof(int32_t));
  int32_t *runes = fits(buffer, count) ? NULL : allocate(region, NULL, bytes);
  if (!runes)
    return go_stringtoslicerune(buffer, text);
  /* Through package unsafe, a string may change meanwhile. */
  intptr_t at = 0;
  for (size_t i = 0; i < count && at < text.length; i++)
    runes[i] = next_rune(text, &at);
  return (struct go_slice){runes, (intptr_t)count,
                           (intptr_t)(bytes / sizeof *runes)};
}

/* Returns the length of its UTF-8. */
static size_t encode_rune(char out[MAX_RUNE_BYTES], int64_t rune) {
  if (rune < 0 || rune > 0x10ffff || (rune >= 0xd800 && rune <= 0xdfff))
    rune = 0xfffd;
  size_t length = 1 + (rune > 0x7f) + (rune > 0x7ff) + (rune > 0xffff);
  for (size_t i = length - 1; i > 0; i--, rune >>= 6)
    out[i] = (char)(0x80 | (rune & 0x3f));
  out[0] = (char)(length == 1 ? rune : rune | 0xf00 >> length);
  return length;
}

struct go_string rbmm_go_SliceRuneToString(rbmm_region *region, void *buffer,
                                           struct go_slice slice) {
  const int32_t *runes = slice.data;
  char scratch[MAX_RUNE_BYTES];
  size_t length = 0, done = 0;
  for (intptr_t i = 0; i < slice.length; i++)
    length += encode_rune(scratch, runes[i]);
  /* The spare bytes are for runes that another goroutine changes meanwhile. */
  size_t room = length + MAX_RUNE_BYTES - 1;
  char *text = fits(buffer, room) ? NULL : allocate(region, NULL, room);
  if (!text)
    return go_slicerunetostring(buffer, slice);
  for (intptr_t i = 0; i < slice.length && done < length; i++)
    done += encode_rune(text + done, runes[i]);
  return (struct go_string){text, (intptr_t)done};
}

struct go_string rbmm_go_IntString(rbmm_region *region, void *buffer,
                                   int64_t rune) {
  char *text = buffer ? NULL : allocate(region, NULL, MAX_RUNE_BYTES);
  if (!text)
    return go_intstring(buffer, rune);
  return (struct go_string){text, (intptr_t)encode_rune(text, rune)};
}
