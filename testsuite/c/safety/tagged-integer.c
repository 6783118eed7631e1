/* An object whose address survives only as an integer with tag bits set must
   still be there when the tag is stripped. */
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

enum { TAG_MASK = 7 };

static NOINLINE uintptr_t build(int seed) {
  return (uintptr_t)make(seed, make(seed + 50, NULL)) | (1 + seed % TAG_MASK);
}

int main(void) {
  uintptr_t value[8];
  for (int i = 0; i < 8; i++)
    value[i] = build(i); /* rbmm: global */
  printf("churn %lu\n", churn());
  for (int i = 0; i < 8; i++) {
    struct item *it = (struct item *)(value[i] & ~(uintptr_t)TAG_MASK);
    printf("tag %d sum %lu\n", (int)(value[i] & TAG_MASK), sum(it));
  }
  return 0;
}
