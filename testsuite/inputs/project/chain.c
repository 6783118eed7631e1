#include "chain.h"

#include <stdlib.h>

struct chain *chain_new(int count) {
  struct chain *chain = NULL;
  for (int i = 0; i < count; i++) {
    struct chain *link = malloc(sizeof *link);
    *link = (struct chain){chain, i};
    chain = link;
  }
  return chain;
}

long chain_sum(const struct chain *chain) {
  long total = 0;
  for (; chain; chain = chain->next)
    total += chain->value;
  return total;
}

void chain_free(struct chain *chain) {
  while (chain) {
    struct chain *next = chain->next;
    free(chain);
    chain = next;
  }
}
