/* Growing arrays. Running out of memory ends the compiler with a message.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_ARRAY_H
#define RBMM_ARRAY_H

#include <stddef.h>

/* Returns COUNT zeroed elements, to be released with free. */
void *array_new(size_t count, size_t element_size);

/* Returns ITEMS, which holds COUNT elements, with room for one more. The
   capacity follows from the count, so an array may shrink by decrementing it.
 */
void *array_grow(void *items, int count, size_t element_size);

#define ARRAY_PUSH(items, count, ...)                                          \
  ((items) = (__typeof__(items))array_grow(items, count, sizeof *(items)),     \
   (items)[(count)++] = (__VA_ARGS__))

#endif
