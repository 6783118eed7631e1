/* For commands/explain.sh, which finds lines by the words in their comments. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

struct item {
  struct item *next;
  char *name;
};

struct list {
  struct item *head;
};

struct list cache;

static void *xmalloc(size_t size) {
  void *block = malloc(size); /* wrapped */
  if (!block)
    abort();
  return block;
}

static APART void push(struct list *list, char *name) {
  struct item *item = xmalloc(sizeof *item);
  item->name = name; /* named */
  item->next = list->head;
  list->head = item; /* linked */
}

static APART size_t measure(const struct list *list) {
  size_t length = 0;
  for (const struct item *item = list->head; item; item = item->next)
    length += strlen(item->name);
  return length;
}

static APART size_t work(int count) {
  struct list local = {NULL};
  push(&local, strdup("first")); /* first */
  while (count--)
    push(&local, "next");
  return measure(&local); /* last */
}

static APART void remember(const char *text) {
  push(&cache, strdup(text)); /* cached */
}

static size_t work_twice(void) { return work(1) + work(2); }

static APART void work_and_remember(void) {
  work(3);
  remember("both");
}

int main(int argc, char **argv) {
  size_t length = work_twice();
  for (int i = 0; i < 1000; i++)
    length += work(999);
  for (int i = 0; i < 5000; i++)
    remember("kept");
  work_and_remember();
  if (argc > 1)
    putenv(strdup(argv[1])); /* environment */
  return printf("%zu %zu\n", length, measure(&cache)) < 0;
}
