/* An object handed back through an out-parameter, or inside a struct returned
   by value (in registers or in memory), must stay valid in the caller. */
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

struct small {
  int tag;
  struct item *item;
};
struct large {
  long pad[6];
  struct item *item;
};

static NOINLINE void build_out(struct item **out, int seed) {
  *out = make(seed, NULL);
}

static NOINLINE struct small build_small(int seed) {
  return (struct small){seed, make(seed, NULL)};
}

static NOINLINE struct large build_large(int seed) {
  return (struct large){{seed}, make(seed, NULL)};
}

int main(void) {
  for (int i = 0; i < 3; i++) {
    struct item *out;
    build_out(&out, i);
    struct small s = build_small(10 + i);
    struct large l = build_large(20 + i);
    printf("churn %lu\n", churn());
    printf("out %lu\n", sum(out));
    printf("small %d %lu\n", s.tag, sum(s.item));
    printf("large %ld %lu\n", l.pad[0], sum(l.item));
  }
  return 0;
}
