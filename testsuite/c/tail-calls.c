/* Recursions that fit in the stack still do: tail calls stay jumps, and a frame
   does not grow for one object.
   rbmm-flags: -foptimize-sibling-calls */
#include "list.h"

#ifdef __OPTIMIZE__
enum { STEPS = 3000000 };
#else
enum { STEPS = 3000 };
#endif

static long pong(struct item *item, int left);

static NOINLINE long ping(struct item *item, int left) {
  long value = item->value;
  free(item);
  if (left == 0)
    return value;
  struct item *next = malloc(sizeof *next); /* rbmm: global (stack) */
  next->value = value + 1;
  return pong(next, left - 1);
}

static NOINLINE long pong(struct item *item, int left) {
  if (left % 1000 == 0)
    item->value += sum(build(3)); /* rbmm: region */
  return ping(item, left);
}

/* One more argument would go on the stack in `even` and not in `odd`. */
long odd(struct item *list, long left, long a, long b, long c);

NOINLINE long even(struct item *list, long left, long a, long b, long c,
                   long d) {
  if (left % 1000 == 0)
    list->next = build(1); /* rbmm: global */
  return left ? odd(list, left - 1, b, c, a + d) : sum(list) + a;
}

NOINLINE long odd(struct item *list, long left, long a, long b, long c) {
  return even(list, left - 1, a, b, c, 1);
}

/* This fits in the stack only with frames as small as stock's. */
static NOINLINE long deep(int depth) {
  long *mine = malloc(sizeof *mine); /* rbmm: global (stack) */
  *(volatile long *)mine = depth;
  long total = depth ? deep(depth - 1) : 0;
  total += *(volatile long *)mine;
  free(mine);
  return total;
}

int main(void) {
  printf("%ld\n", even(build(1), STEPS, 1, 2, 3, 4));
  printf("%ld\n", deep(STEPS / 20));
  printf("%ld\n", ping(build(1), STEPS));
  return 0;
}
