/* Regions are created late and removed early, inside loops and branches. The
   count is 100 + 10 + 1 + 1 + 2 + 100, in the order of the functions.
   rbmm-stats: regions_created == 214
   rbmm-stats: global_allocations == 0 */
#include "list.h"

static NOINLINE long each_iteration(int rounds) {
  long total = 0;
  for (int i = 0; i < rounds; i++)
    total += sum(build(i + 1)); /* rbmm: region */
  return total;
}

static NOINLINE long one_branch(int rounds) {
  long total = 0;
  for (int i = 0; i < rounds; i++)
    if (i % 10 == 3)
      total += sum(build(i)); /* rbmm: region */
  return total;
}

static NOINLINE long carried(int rounds) {
  long total = 0;
  struct item *last = NULL;
  for (int i = 0; i < rounds; i++) {
    struct item *next = build(i); /* rbmm: region */
    total += sum(last);
    last = next;
  }
  return total;
}

static NOINLINE long same_lifetime(int count) {
  struct item *first = build(count);      /* rbmm: region */
  struct item *second = build(count + 1); /* rbmm: region */
  return sum(first) - sum(second);
}

static NOINLINE long one_after_another(int count) {
  long total = sum(build(count));       /* rbmm: region */
  return total + sum(build(count + 1)); /* rbmm: region */
}

struct pair {
  long scale;
  struct item *list;
};

static NOINLINE long scaled(const struct pair *pair) {
  return pair->scale * sum(pair->list);
}

/* A structure that is refilled field by field carries nothing over. */
static NOINLINE long refilled(int rounds) {
  long total = 0;
  struct pair pair;
  pair.scale = 3;
  for (int i = 0; i < rounds; i++) {
    pair.list = build(i + 1); /* rbmm: region */
    total += scaled(&pair);
  }
  return total;
}

int main(int argc, char **argv) {
  (void)argv;
  int rounds = 99 + argc;
  printf("%ld\n", each_iteration(rounds));
  printf("%ld\n", one_branch(rounds));
  printf("%ld\n", carried(rounds));
  printf("%ld\n", same_lifetime(rounds));
  printf("%ld\n", one_after_another(rounds));
  printf("%ld\n", refilled(rounds));
  return 0;
}
