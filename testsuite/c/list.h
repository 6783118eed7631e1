/* A list for the C programs to build and read. Nothing here frees it. */
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

struct item {
  struct item *next;
  long value;
};

static NOINLINE struct item *build(int count) {
  struct item *list = NULL;
  for (int i = 0; i < count; i++) {
    struct item *item = malloc(sizeof *item);
    *item = (struct item){list, i + count};
    list = item;
  }
  return list;
}

static NOINLINE long sum(const struct item *list) {
  long total = 0;
  for (; list; list = list->next)
    total += list->value;
  return total;
}
