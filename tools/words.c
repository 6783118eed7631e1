/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "words.h"

#include <libiberty/libiberty.h>
#include <stdlib.h>
#include <string.h>

void add_word(struct words *words, const char *word) {
  size_t needed = (size_t)words->count + 2;
  /* The capacity is a power of two. */
  if (((needed - 1) & (needed - 2)) == 0)
    words->at = xrealloc(words->at, 2 * (needed - 1) * sizeof *words->at);
  words->at[words->count++] = word;
  words->at[words->count] = NULL;
}

void add_words(struct words *words, struct words more) {
  for (int i = 0; i < more.count; i++)
    add_word(words, more.at[i]);
}

void add_pieces(struct words *words, const char *text, const char *separators) {
  while (*(text += strspn(text, separators))) {
    size_t length = strcspn(text, separators);
    add_word(words, xstrndup(text, length));
    text += length;
  }
}

static int compare(const void *a, const void *b) {
  return strcmp(*(const char *const *)a, *(const char *const *)b);
}

void sort_words(struct words *words) {
  if (words->count)
    qsort(words->at, (size_t)words->count, sizeof *words->at, compare);
}

bool has_word(struct words sorted, const char *word) {
  return sorted.count &&
         bsearch(&word, sorted.at, (size_t)sorted.count, sizeof word, compare);
}

bool starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

bool is_in(const char *list, const char *word) {
  for (const char *entry = list + 1; *entry;) {
    size_t length = strcspn(entry, " ");
    bool is_prefix = entry[length - 1] == '*';
    if (strncmp(entry, word, length - is_prefix) == 0 &&
        (is_prefix || !word[length]))
      return true;
    entry += length + 1;
  }
  return false;
}
