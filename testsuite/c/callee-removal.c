/* A callee removes a region that it is done with, unless its caller protects
   it. Each list takes 16 MB, and no more than one is ever needed at once.
   rbmm-dump: call .* then_build: region r[0-9]+$
   rbmm-stats: peak_page_bytes < 20000000 */
#include "list.h"

enum { LONG = 1000000 };

static NOINLINE long then_build(struct item *list, int count) {
  int any = sum(list) > 0;
  return any + sum(build(count)); /* rbmm: region */
}

static NOINLINE long relay(struct item *list, int count) {
  return then_build(list, count);
}

static NOINLINE long chain(struct item *list, int levels) {
  int any = sum(list) > 0;
  if (levels == 0)
    return any;
  long rest = chain(build(LONG / 10), levels - 1); /* rbmm: region */
  printf("level %d\n", levels);
  return rest + any;
}

int main(int argc, char **argv) {
  (void)argv;
  printf("%ld\n", then_build(build(LONG), LONG + argc)); /* rbmm: region */
  printf("%ld\n", relay(build(LONG), LONG + argc));      /* rbmm: region */
  printf("%ld\n", chain(NULL, 30));
  return 0;
}
