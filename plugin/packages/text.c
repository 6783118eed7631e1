/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "text.h"

#include <fcntl.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <unistd.h>

#include "analysis/array.h"

struct text text_of(const char *string) {
  return (struct text){string, strlen(string)};
}

bool text_is(struct text text, const char *string) {
  return take(&text, string) && !text.size;
}

static void advance(struct text *text, size_t count) {
  text->at += count;
  text->size -= count;
}

bool take(struct text *text, const char *prefix) {
  size_t size = strlen(prefix);
  if (size > text->size || memcmp(text->at, prefix, size) != 0)
    return false;
  advance(text, size);
  return true;
}

bool take_bytes(struct text *text, size_t count, struct text *taken) {
  if (count > text->size)
    return false;
  *taken = (struct text){text->at, count};
  advance(text, count);
  return true;
}

bool take_until(struct text *text, const char *end, struct text *taken) {
  const char *found =
      text->size ? memmem(text->at, text->size, end, strlen(end)) : NULL;
  return found && take_bytes(text, found - text->at, taken) && take(text, end);
}

static unsigned digit_value(char c) {
  if (c >= '0' && c <= '9')
    return c - '0';
  c |= 'a' - 'A';
  return c >= 'a' && c <= 'f' ? c - 'a' + 10 : 16;
}

bool take_number(struct text *text, unsigned base, size_t *number) {
  size_t count = 0, value = 0;
  for (; count < text->size && digit_value(text->at[count]) < base; count++) {
    if (value >= SIZE_MAX / 16)
      return false;
    value = value * base + digit_value(text->at[count]);
  }
  if (!count)
    return false;
  advance(text, count);
  *number = value;
  return true;
}

/* The room that SIZE bytes and their 0 are given. */
static size_t capacity(size_t size) {
  size_t room = 64;
  while (room <= size)
    room *= 2;
  return room;
}

void append(struct bytes *bytes, struct text text) {
  if (!text.size)
    return;
  size_t size = bytes->size + text.size;
  if (!bytes->data || size >= capacity(bytes->size)) {
    char *data = array_new(capacity(size), 1);
    if (bytes->data)
      memcpy(data, bytes->data, bytes->size);
    free(bytes->data);
    bytes->data = data;
  }
  memcpy(bytes->data + bytes->size, text.at, text.size);
  bytes->size = size;
}

void append_string(struct bytes *bytes, const char *string) {
  append(bytes, text_of(string));
}

bool map_file(const char *path, struct text *contents) {
  int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file < 0)
    return false;
  struct stat status;
  void *memory = MAP_FAILED;
  /* Writable because libelf may convert headers in place. */
  if (fstat(file, &status) == 0 && S_ISREG(status.st_mode))
    memory = mmap(NULL, status.st_size, PROT_READ | PROT_WRITE, MAP_PRIVATE,
                  file, 0);
  close(file);
  if (memory == MAP_FAILED)
    return false;
  *contents = (struct text){memory, status.st_size};
  return true;
}

void unmap_file(struct text contents) {
  munmap((void *)contents.at, contents.size);
}

struct text directory_of(const char *path) {
  const char *slash = strrchr(path, '/');
  return (struct text){path, slash ? slash + 1 - path : 0};
}
