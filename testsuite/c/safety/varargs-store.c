/* Objects passed as variadic arguments, in registers or on the stack, and
   stored through a forwarded va_list must outlive the caller. */
#include <stdarg.h>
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

static NOINLINE void store_list(int count, va_list ap) {
  struct item **out = va_arg(ap, struct item **);
  for (int i = 0; i < count; i++)
    out[i] = va_arg(ap, struct item *);
}

static NOINLINE void store(int count, ...) {
  va_list ap;
  va_start(ap, count);
  store_list(count, ap);
  va_end(ap);
}

static NOINLINE void build(struct item **out) {
  store(8, out, make(1, NULL), make(2, NULL), make(3, NULL), make(4, NULL),
        make(5, NULL), make(6, NULL), make(7, NULL), make(8, NULL));
}

int main(void) {
  struct item *kept[8];
  build(kept);
  printf("churn %lu\n", churn());
  for (int i = 0; i < 8; i++)
    printf("%d %lu\n", i, sum(kept[i]));
  return 0;
}
