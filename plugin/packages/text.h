/* Reading and building runs of bytes, which may hold anything.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_TEXT_H
#define RBMM_TEXT_H

#include <stdbool.h>

#include "imports.h"

/* Borrowed bytes. The take functions consume from the front, and consume
   nothing when they fail. */
struct text {
  const char *at;
  size_t size;
};

struct text text_of(const char *string);
bool text_is(struct text text, const char *string);

bool take(struct text *text, const char *prefix);
bool take_bytes(struct text *text, size_t count, struct text *taken);
/* Consumes the END too, but leaves it out of *TAKEN. */
bool take_until(struct text *text, const char *end, struct text *taken);
/* BASE is 16 at most. */
bool take_number(struct text *text, unsigned base, size_t *number);

void append(struct bytes *bytes, struct text text);
void append_string(struct bytes *bytes, const char *string);

/* Fails unless PATH is a regular file with something in it. */
bool map_file(const char *path, struct text *contents);
void unmap_file(struct text contents);

/* PATH up to and including its last slash. */
struct text directory_of(const char *path);

#endif
