/* Objects held only by pthread_setspecific or by a tsearch tree must stay
   valid, and tdestroy must be able to release its keys with free. */
#define _GNU_SOURCE
#include <pthread.h>
#include <search.h>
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

static int compare(const void *a, const void *b) {
  const struct item *x = a, *y = b;
  return (x->word[0] > y->word[0]) - (x->word[0] < y->word[0]);
}

static void show(const void *node, VISIT visit, int depth) {
  (void)depth;
  if (visit == postorder || visit == leaf)
    printf("tree %lu\n", sum(*(void *const *)node));
}

static NOINLINE void build_specific(pthread_key_t key) {
  pthread_setspecific(key, make(42, NULL)); /* rbmm: global */
}

static NOINLINE void build_tree(void **root) {
  for (int i = 0; i < 7; i++)
    tsearch(make(i * 3 % 7, NULL), root, compare); /* rbmm: global (tsearch) */
}

int main(void) {
  pthread_key_t key;
  void *root = NULL;
  pthread_key_create(&key, NULL);
  build_specific(key);
  build_tree(&root);
  printf("churn %lu\n", churn());
  printf("specific %lu\n", sum(pthread_getspecific(key)));
  twalk(root, show);
  tdestroy(root, free);
  return 0;
}
