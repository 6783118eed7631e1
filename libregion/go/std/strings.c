/* The functions of package strings that make a string. Where libgo's returns
   its argument, so does the replacement.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define STRINGS(name) __asm__("strings." name)

intptr_t go_count(struct go_string text, struct go_string part)
    STRINGS("Count");
intptr_t go_index(struct go_string text, struct go_string part)
    STRINGS("Index");
struct go_string go_join(struct go_slice parts, struct go_string separator)
    STRINGS("Join");
struct go_string go_repeat(struct go_string text, intptr_t count)
    STRINGS("Repeat");
struct go_string go_replace(struct go_string text, struct go_string old,
                            struct go_string fresh, intptr_t limit)
    STRINGS("Replace");
struct go_string go_to_lower(struct go_string text) STRINGS("ToLower");
struct go_string go_to_upper(struct go_string text) STRINGS("ToUpper");

/* The limit matters only if another goroutine changes what was measured. */
static char *add(char *at, const char *limit, struct go_string text) {
  intptr_t length = text.length < limit - at ? text.length : limit - at;
  if (length == 1)
    *at = *text.data;
  else if (length)
    memcpy(at, text.data, (size_t)length);
  return at + length;
}

struct go_string rbmm_go_Join(rbmm_region *region, struct go_slice slice,
                              struct go_string separator) {
  const struct go_string *parts = slice.data;
  intptr_t length = -separator.length;
  for (intptr_t i = 0; i < slice.length && length <= MAX_TEXT; i++)
    length += separator.length + parts[i].length;
  if (slice.length < 2 || !length || length > MAX_TEXT)
    return go_join(slice, separator);
  char *text = new_text(region, length), *end = text + length;
  char *at = add(text, end, parts[0]);
  for (intptr_t i = 1; i < slice.length; i++)
    at = add(add(at, end, separator), end, parts[i]);
  return (struct go_string){text, at - text};
}

struct go_string rbmm_go_Repeat(rbmm_region *region, struct go_string part,
                                intptr_t count) {
  if (count <= 0 || !part.length || count > MAX_TEXT / part.length)
    return go_repeat(part, count);
  intptr_t length = count * part.length;
  char *text = new_text(region, length), *end = text + length;
  for (char *at = add(text, end, part); at < end;)
    at = add(at, end, (struct go_string){text, at - text});
  return (struct go_string){text, length};
}

struct go_string rbmm_go_Replace(rbmm_region *region, struct go_string rest,
                                 struct go_string old, struct go_string fresh,
                                 intptr_t limit) {
  if (!old.length || rest.length > MAX_TEXT || fresh.length > MAX_TEXT ||
      (old.length == fresh.length &&
       memcmp(old.data, fresh.data, (size_t)old.length) == 0))
    return go_replace(rest, old, fresh, limit);
  intptr_t count = go_count(rest, old);
  if (limit >= 0 && limit < count)
    count = limit;
  if (!count)
    return rest;
  intptr_t length = rest.length + count * (fresh.length - old.length);
  if (!length || length > MAX_TEXT)
    return go_replace(rest, old, fresh, limit);
  char *text = new_text(region, length), *end = text + length, *at = text;
  for (intptr_t kept; count-- && (kept = go_index(rest, old)) >= 0;) {
    at = add(add(at, end, (struct go_string){rest.data, kept}), end, fresh);
    rest.data += kept + old.length;
    rest.length -= kept + old.length;
  }
  return (struct go_string){text, add(at, end, rest) - text};
}

struct go_string rbmm_go_ReplaceAll(rbmm_region *region, struct go_string text,
                                    struct go_string old,
                                    struct go_string fresh) {
  return rbmm_go_Replace(region, text, old, fresh, -1);
}

/* Flips the case of the 26 letters from FIRST. */
static inline struct go_string
change_case(rbmm_region *region, struct go_string text, char first,
            struct go_string (*in_unicode)(struct go_string)) {
  enum { LETTERS = 26, CASE_BIT = 'a' - 'A' };
  unsigned bits = 0, changes = 0;
  for (intptr_t i = 0; i < text.length; i++) {
    bits |= (uint8_t)text.data[i];
    changes |= (uint8_t)(text.data[i] - first) < LETTERS;
  }
  if (bits >= ASCII_END)
    return in_unicode(text);
  if (!changes)
    return text;
  char *copy = new_text(region, text.length);
  for (intptr_t i = 0; i < text.length; i++)
    copy[i] = (char)(text.data[i] ^
                     ((uint8_t)(text.data[i] - first) < LETTERS) * CASE_BIT);
  return (struct go_string){copy, text.length};
}

struct go_string rbmm_go_ToLower(rbmm_region *region, struct go_string text) {
  return change_case(region, text, 'A', go_to_lower);
}

struct go_string rbmm_go_ToUpper(rbmm_region *region, struct go_string text) {
  return change_case(region, text, 'a', go_to_upper);
}
