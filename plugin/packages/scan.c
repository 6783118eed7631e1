/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "scan.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/array.h"

/* Semicolons count as space: gccgo has already checked the syntax. */
static void skip_space(struct text *source) {
  struct text comment;
  for (;;) {
    const char *end = take(source, "//")   ? "\n"
                      : take(source, "/*") ? "*/"
                                           : NULL;
    if (end) {
      if (!take_until(source, end, &comment))
        source->size = 0;
    } else if (!take(source, " ") && !take(source, "\t") &&
               !take(source, "\r") && !take(source, "\n") && !take(source, ";"))
      return;
  }
}

static bool is_in_word(unsigned char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') ||
         (c >= '0' && c <= '9') || c == '_' || c >= 0x80;
}

/* Empty if no identifier or keyword comes next. */
static struct text take_word(struct text *source) {
  size_t size = 0;
  while (size < source->size && is_in_word(source->at[size]))
    size++;
  struct text word;
  take_bytes(source, size, &word);
  skip_space(source);
  return word;
}

static void append_byte(struct bytes *path, size_t value) {
  char byte = (char)value;
  append(path, (struct text){&byte, 1});
}

static void append_utf8(struct bytes *path, size_t code) {
  int more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  static const unsigned char first[] = {0, 0xc0, 0xe0, 0xf0};
  append_byte(path, first[more] | code >> 6 * more);
  while (more--)
    append_byte(path, 0x80 | (code >> 6 * more & 0x3f));
}

/* Only the numeric escapes can spell a character that a path may have. */
static bool take_escape(struct text *literal, struct bytes *path) {
  size_t width = take(literal, "x")   ? 2
                 : take(literal, "u") ? 4
                 : take(literal, "U") ? 8
                                      : 3;
  struct text digits;
  size_t value;
  if (!take_bytes(literal, width, &digits) ||
      !take_number(&digits, width == 3 ? 8 : 16, &value) || digits.size)
    return false;
  (width < 4 ? append_byte : append_utf8)(path, value);
  return true;
}

static bool take_path(struct text *source, struct bytes *path) {
  struct text literal, plain;
  if (take(source, "`")) {
    if (!take_until(source, "`", &literal))
      return false;
    while (take_until(&literal, "\r", &plain))
      append(path, plain);
  } else {
    if (!take(source, "\"") || !take_until(source, "\"", &literal))
      return false;
    while (take_until(&literal, "\\", &plain)) {
      append(path, plain);
      if (!take_escape(&literal, path))
        return false;
    }
  }
  append(path, literal);
  return path->data && strlen(path->data) == path->size;
}

static bool has_path(const struct import_paths *paths, const char *path) {
  for (int i = 0; i < paths->count; i++)
    if (strcmp(paths->items[i], path) == 0)
      return true;
  return false;
}

static bool take_import(struct text *source, struct import_paths *paths) {
  take(source, ".");
  take_word(source);
  struct bytes path = {0};
  bool taken = take_path(source, &path);
  if (taken && !has_path(paths, path.data))
    ARRAY_PUSH(paths->items, paths->count, path.data);
  else
    free(path.data);
  skip_space(source);
  return taken;
}

void scan_imports(struct text source, struct import_paths *paths) {
  take(&source, "\xef\xbb\xbf"); /* a byte order mark */
  skip_space(&source);
  if (!text_is(take_word(&source), "package"))
    return;
  take_word(&source);
  while (text_is(take_word(&source), "import")) {
    if (take(&source, "(")) {
      skip_space(&source);
      while (!take(&source, ")"))
        if (!take_import(&source, paths))
          return;
      skip_space(&source);
    } else if (!take_import(&source, paths))
      return;
  }
}

void import_paths_free(struct import_paths *paths) {
  for (int i = 0; i < paths->count; i++)
    free(paths->items[i]);
  free(paths->items);
}
