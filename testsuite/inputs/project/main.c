#include <stdio.h>

#include "chain.h"

int main(void) {
  struct chain *chain = chain_new(1000);
  printf("%ld\n", chain_sum(chain));
  chain_free(chain);
  return 0;
}
