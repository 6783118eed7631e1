/* A balanced tree, so that no choice of keys makes it slow.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "index.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "checked.h"

struct pair {
  const void *key;
  size_t size;
  void *value;
};

static int compare_pairs(const void *left, const void *right) {
  const struct pair *a = left, *b = right;
  if (a->size != b->size)
    return a->size < b->size ? -1 : 1;
  return memcmp(a->key, b->key, a->size);
}

void **index_slot(struct index *index, const void *key, size_t size) {
  struct pair wanted = {key, size, NULL};
  struct pair **found = tfind(&wanted, &index->root, compare_pairs);
  if (!found) {
    struct pair *pair = allocated(malloc(sizeof *pair + size));
    *pair = (struct pair){memcpy(pair + 1, key, size), size, NULL};
    found = allocated(tsearch(pair, &index->root, compare_pairs));
  }
  return &(*found)->value;
}

void index_free(struct index *index) {
  tdestroy(index->root, free);
  index->root = NULL;
}
