/* Lists of words.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_TOOLS_WORDS_H
#define RBMM_TOOLS_WORDS_H

#include <stdbool.h>

/* It borrows its words. Unless it is empty, NULL follows the last. */
struct words {
  const char **at;
  int count;
};

void add_word(struct words *words, const char *word);
void add_words(struct words *words, struct words more);
/* Adds the pieces of a copy of TEXT, leaving out the empty ones. */
void add_pieces(struct words *words, const char *text, const char *separators);

void sort_words(struct words *words);
bool has_word(struct words sorted, const char *word);

bool starts_with(const char *text, const char *prefix);

/* LIST has a space before and after each entry. One that ends with * stands for
   every word that starts so. */
bool is_in(const char *list, const char *word);

#endif
