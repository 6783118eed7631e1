/* Copying a struct with memcpy, or one byte at a time, must keep alive the
   object that a pointer inside it refers to. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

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

struct box {
  long id;
  struct item *item;
};

static volatile size_t box_size = sizeof(struct box);

static NOINLINE void build_memcpy(void *out) {
  struct box local = {1, make(1, NULL)};
  memcpy(out, &local, box_size);
}

static NOINLINE void build_bytewise(unsigned char *out) {
  struct box local = {2, make(2, NULL)};
  const unsigned char *in = (const unsigned char *)&local;
  for (size_t i = 0; i < box_size; i++)
    out[i] = in[i];
}

int main(void) {
  struct box a, b;
  build_memcpy(&a);                    /* rbmm: global (printf) */
  build_bytewise((unsigned char *)&b); /* rbmm: global (printf) */
  printf("churn %lu\n", churn());
  printf("memcpy %ld %lu\n", a.id, sum(a.item));
  printf("bytewise %ld %lu\n", b.id, sum(b.item));
  return 0;
}
