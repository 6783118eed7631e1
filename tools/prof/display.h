/* Names and numbers as people read them.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_DISPLAY_H
#define RBMM_PROF_DISPLAY_H

#include <stdint.h>
#include <stdio.h>

/* BYTES as UTF-8 that a terminal or XML takes for text: whatever is invalid or
   a control character becomes \xNN. To be freed. */
char *printable(const char *bytes, size_t size);

/* To be freed. */
char *formatted(const char *format, ...) __attribute__((format(printf, 1, 2)));
/* FILE:LINE, or as much of it as is known. To be freed. */
char *position(const char *file, uint64_t line);

/* TEXT is printable. It is escaped for XML and HTML. */
void put_escaped(FILE *out, const char *text);
/* The same, but an ellipsis replaces the front of what is wider than COLUMNS.
 */
void put_tail(FILE *out, const char *text, size_t columns);

struct unit {
  const char *name;
  double size;
};

struct unit size_unit(double bytes);
struct unit time_unit(double nanoseconds);

/* Returned whole, so that it lasts to the end of the caller's expression. */
struct figure {
  char text[48];
};

struct figure show_size(uint64_t bytes);
struct figure show_time(uint64_t nanoseconds);
struct figure show_count(uint64_t count);
/* PART's percentage of PART and REST together. */
struct figure show_share(uint64_t part, uint64_t rest);

#endif
