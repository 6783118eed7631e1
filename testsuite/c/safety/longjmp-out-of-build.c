/* After a longjmp out of a deep recursion, both the list it had built and an
   object allocated before the setjmp must be intact. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

struct item {
  struct item *next;
  unsigned long word[5];
};

static NOINLINE struct item *make(unsigned long seed, struct item *next) {
  struct item *it = malloc(sizeof *it); /* rbmm: region */
  it->next = next;
  for (int i = 0; i < 5; i++)
    it->word[i] = seed * 31 + i;
  return it;
}

static NOINLINE unsigned long sum(const struct item *it) {
  unsigned long h = 0;
  for (; it; it = it->next)
    for (int i = 0; i < 5; i++)
      h = h * 33 + it->word[i];
  return h;
}

static NOINLINE unsigned long churn(void) {
  struct item *list = NULL;
  for (int i = 0; i < 4000; i++)
    list = make(9000 + i, list);
  return sum(list);
}

struct attempt {
  jmp_buf env;
  struct item *partial;
  unsigned long noise;
};

static NOINLINE void descend(struct attempt *a, int depth, struct item *list) {
  struct item *scratch = make(500 + depth, NULL);
  if (depth == 0 && list) {
    a->partial = list;
    longjmp(a->env, 1);
  }
  if (depth > 0)
    descend(a, depth - 1, make(depth, list)); /* rbmm: global (longjmp) */
  a->noise += sum(scratch);
}

static NOINLINE void build(struct attempt *a, int depth) {
  struct item *volatile before = make(depth, NULL); /* rbmm: global */
  if (setjmp(a->env) == 0)
    descend(a, depth, NULL);
  a->noise += churn();
  printf("before %lu\n", sum(before));
}

int main(void) {
  for (int depth = 0; depth <= 200; depth += 50) {
    struct attempt a = {.partial = NULL};
    build(&a, depth);
    printf("churn %lu\n", a.noise + churn());
    printf("partial %lu\n", sum(a.partial));
  }
  return 0;
}
