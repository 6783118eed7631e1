/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "array.h"

#include <stdio.h>
#include <stdlib.h>

static void *checked(void *memory) {
  if (!memory) {
    fputs("rbmm: out of memory\n", stderr);
    exit(EXIT_FAILURE);
  }
  return memory;
}

void *array_new(size_t count, size_t element_size) {
  return checked(calloc(count ? count : 1, element_size));
}

void *array_grow(void *items, int count, size_t element_size) {
  if (count & (count - 1))
    return items;
  return checked(
      realloc(items, (count ? 2 * (size_t)count : 1) * element_size));
}
