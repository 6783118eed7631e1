/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "display.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>

#include "checked.h"

static bool continues(char byte) { return (byte & 0xc0) == 0x80; }

/* Separators and changes of direction count: they rearrange a line. */
static bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code < 0xa0) ||
         (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

static bool is_character(uint32_t code) {
  return code < 0xd800 || (code >= 0xe000 && code < 0xfffe) ||
         (code >= 0x10000 && code < 0x110000);
}

/* The length of the printable character that BYTES starts with, or 0. */
static size_t character_size(const char *bytes, size_t size) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  uint32_t code = (unsigned char)*bytes;
  size_t length = code < 0x80 ? 1 : code < 0xe0 ? 2 : code < 0xf0 ? 3 : 4;
  if (continues(*bytes) || code >= 0xf8 || length > size)
    return 0;
  if (length > 1)
    code &= 0x7fU >> length;
  for (size_t i = 1; i < length; i++) {
    if (!continues(bytes[i]))
      return 0;
    code = code << 6 | (bytes[i] & 0x3f);
  }
  bool fit = code >= least[length] && is_character(code) && !is_control(code);
  return fit ? length : 0;
}

char *printable(const char *bytes, size_t size) {
  char *text = allocated(malloc(size * strlen("\\xNN") + 1)), *end = text;
  for (size_t i = 0; i < size;) {
    size_t length = character_size(bytes + i, size - i);
    if (length)
      end = mempcpy(end, bytes + i, length);
    else
      end += sprintf(end, "\\x%02x", (unsigned char)bytes[i]);
    i += length ? length : 1;
  }
  *end = 0;
  return allocated(realloc(text, end + 1 - text));
}

char *formatted(const char *format, ...) {
  char *text = NULL;
  va_list arguments;
  va_start(arguments, format);
  int size = vasprintf(&text, format, arguments);
  va_end(arguments);
  return allocated(size < 0 ? NULL : text);
}

char *position(const char *file, uint64_t line) {
  return *file && line ? formatted("%s:%" PRIu64, file, line)
                       : formatted("%s", file);
}

void put_escaped(FILE *out, const char *text) {
  static const char special[] = "&<>\"'";
  static const char *const entities[] = {"&amp;", "&lt;", "&gt;", "&quot;",
                                         "&#39;"};
  for (;;) {
    size_t plain = strcspn(text, special);
    fwrite(text, 1, plain, out);
    text += plain;
    if (!*text)
      return;
    fputs(entities[strchr(special, *text++) - special], out);
  }
}

void put_tail(FILE *out, const char *text, size_t columns) {
  const char *tail = text + strlen(text);
  for (size_t taken = 0; tail > text && taken < columns;) {
    tail--;
    /* The wide scripts start at about U+3000. */
    if (!continues(*tail))
      taken += (unsigned char)*tail >= 0xe3 ? 2 : 1;
  }
  if (tail > text)
    fputs("…", out);
  put_escaped(out, tail);
}

/* NAMES ends with NULL. */
static struct unit unit_for(double value, const char *const *names,
                            double factor) {
  struct unit unit = {*names, 1};
  while (*++names && value >= unit.size * factor)
    unit = (struct unit){*names, unit.size * factor};
  return unit;
}

struct unit size_unit(double bytes) {
  static const char *const names[] = {"B",   "KiB", "MiB", "GiB",
                                      "TiB", "PiB", "EiB", NULL};
  return unit_for(bytes, names, 1024);
}

struct unit time_unit(double nanoseconds) {
  static const char *const names[] = {"ns", "µs", "ms", "s", NULL};
  return unit_for(nanoseconds, names, 1000);
}

static struct figure show_in(double value, struct unit unit) {
  struct figure figure;
  value /= unit.size;
  int decimals = unit.size == 1 || value >= 99.95 ? 0 : value >= 9.995 ? 1 : 2;
  snprintf(figure.text, sizeof figure.text, "%.*f %s", decimals, value,
           unit.name);
  return figure;
}

struct figure show_size(uint64_t bytes) {
  return show_in((double)bytes, size_unit((double)bytes));
}

struct figure show_time(uint64_t nanoseconds) {
  return show_in((double)nanoseconds, time_unit((double)nanoseconds));
}

struct figure show_count(uint64_t count) {
  struct figure figure = {{0}};
  char digits[24], *end = figure.text;
  int length = snprintf(digits, sizeof digits, "%" PRIu64, count);
  for (int i = 0; i < length; i++) {
    if (i && (length - i) % 3 == 0)
      *end++ = ',';
    *end++ = digits[i];
  }
  return figure;
}

struct figure show_share(uint64_t part, uint64_t rest) {
  struct figure figure;
  snprintf(figure.text, sizeof figure.text, "%.1f%%",
           part ? 100 * (double)part / ((double)part + (double)rest) : 0);
  return figure;
}
