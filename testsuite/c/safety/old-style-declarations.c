/* A program that declares the allocator itself, without prototypes and
   returning char *, must behave like one that includes <stdlib.h>. */
#include <stdio.h>

#pragma GCC diagnostic ignored "-Wbuiltin-declaration-mismatch"
char *malloc(), *calloc(), *realloc();
void free();

#define NOINLINE __attribute__((noinline))

struct row {
  struct row *next;
  long value[3];
};

static NOINLINE struct row *rows(int count, long seed) {
  struct row *list = NULL;
  for (int i = 0; i < count; i++) {
    char *raw = i % 2 ? malloc(sizeof *list)             /* rbmm: region */
                      : calloc((size_t)1, sizeof *list); /* rbmm: region */
    struct row *r = (struct row *)raw;
    *r = (struct row){list, {seed, i, seed * i}};
    list = r;
  }
  return list;
}

static NOINLINE unsigned long sum(const struct row *r) {
  unsigned long h = 0;
  for (; r; r = r->next)
    h = h * 33 + r->value[0] + r->value[1] + r->value[2];
  return h;
}

static NOINLINE unsigned long churn(void) { return sum(rows(4000, 999)); }

static NOINLINE void build(struct row **out) { *out = rows(20, 5); }

int main(void) {
  struct row *list;
  build(&list);
  printf("churn %lu\n", churn());
  list = (struct row *)realloc((char *)list, 100 * sizeof *list);
  printf("kept %lu\n", sum(list));
  for (struct row *next; list; list = next) {
    next = list->next;
    free((char *)list);
  }
  return 0;
}
