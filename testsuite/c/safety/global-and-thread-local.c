/* An object reachable only from a global, or only from a thread-local
   variable, must outlive the function that allocated it. */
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

static struct item *global;
static __thread struct item *per_thread;

static NOINLINE void build_global(int seed) { global = make(seed, global); }

static NOINLINE void build_per_thread(int seed) {
  per_thread = make(seed, per_thread); /* rbmm: global (per_thread) */
}

int main(void) {
  for (int i = 0; i < 3; i++) {
    build_global(i);
    printf("churn %lu\n", churn());
    printf("global %lu\n", sum(global));
    build_per_thread(10 + i);
    printf("churn %lu\n", churn());
    printf("thread-local %lu\n", sum(per_thread));
  }
  return 0;
}
