/* A pointer stored in a union and carried off through a non-pointer member
   must still refer to a live object when it is put back together. */
#include <stdint.h>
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

union value {
  struct item *item;
  uint32_t half[2];
};

static NOINLINE void build(int seed, uint32_t *first, uint32_t *second) {
  union value v = {.half = {0, 0}};
  v.item = make(seed, make(seed + 1, NULL));
  *first = v.half[0];
  *second = v.half[1];
}

int main(void) {
  uint32_t first[4], second[4];
  for (int i = 0; i < 4; i++)
    build(i * 10, &first[i], &second[i]);
  printf("churn %lu\n", churn());
  for (int i = 0; i < 4; i++) {
    union value v = {.half = {first[i], second[i]}};
    printf("%d %lu\n", i, sum(v.item));
  }
  return 0;
}
