/* An object passed to a function pointer must stay valid when one of the
   possible targets stores it and another only reads it. */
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

struct sink {
  struct item *kept;
  unsigned long seen;
};

static void look(struct sink *s, struct item *it) { s->seen += sum(it); }

static void keep(struct sink *s, struct item *it) {
  it->next = s->kept;
  s->kept = it;
}

static void (*volatile handler[2])(struct sink *, struct item *) = {look, keep};

static NOINLINE void build(struct sink *s, int seed) {
  handler[seed % 2](s, make(seed, NULL)); /* rbmm: region */
}

int main(void) {
  struct sink s = {NULL, 0};
  for (int i = 0; i < 6; i++) {
    build(&s, i);
    printf("churn %lu\n", churn());
    printf("seen %lu kept %lu\n", s.seen, sum(s.kept));
  }
  return 0;
}
