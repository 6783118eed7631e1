/* A map from runs of bytes to pointers.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_INDEX_H
#define RBMM_PROF_INDEX_H

#include <stddef.h>

struct index {
  void *root;
};

/* Where KEY's value is kept, which is NULL for a new key. It never moves. */
void **index_slot(struct index *index, const void *key, size_t size);
/* The values are not freed. */
void index_free(struct index *index);

#endif
