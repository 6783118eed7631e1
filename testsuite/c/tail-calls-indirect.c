/* A machine whose states call each other through a table needs no stack at
   -O2, and must need none with regions. */
#include "list.h"

#ifdef __OPTIMIZE__
enum { STEPS = 3000000 };
#else
enum { STEPS = 1000 };
#endif

typedef long state(struct item *list, long steps);
static state grow, shrink;
static state *const states[] = {grow, shrink};
static volatile int flip = 1;

static NOINLINE long grow(struct item *list, long steps) {
  struct item *item = malloc(sizeof *item); /* rbmm: region */
  *item = (struct item){list, steps};
  return states[flip](item, steps - 1);
}

static NOINLINE long shrink(struct item *list, long steps) {
  if (steps <= 0)
    return sum(list) + sum(build(3));
  struct item *rest = list->next;
  free(list);
  return states[1 - flip](rest, steps - 1);
}

int main(void) { return printf("%ld\n", grow(build(2), STEPS)) < 0; }
