/* An object reachable only through a list link in its middle must stay whole,
   along with what it points to, and be freeable from that link. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

static NOINLINE unsigned long churn(size_t size) {
  unsigned char *block[2000];
  unsigned long h = 0;
  for (int i = 0; i < 2000; i++)
    block[i] = memset(malloc(size), 'A' + i % 26, size); /* rbmm: region */
  for (int i = 0; i < 2000; i++)
    h = h * 33 + block[i][i % size];
  return h;
}

#define CONTAINER_OF(p, type, member)                                          \
  ((type *)((char *)(p)-offsetof(type, member)))

struct link {
  struct link *prev, *next;
};
struct task {
  long id;
  char *name;
  struct link link;
  long cost;
};

static NOINLINE void build(struct link *head, int id) {
  struct task *t = malloc(sizeof *t); /* rbmm: region */
  t->id = id;
  t->cost = id * 17;
  t->name = malloc(sizeof *t); /* rbmm: region */
  snprintf(t->name, sizeof *t, "task-%d", id);
  t->link = (struct link){head->prev, head};
  head->prev->next = &t->link;
  head->prev = &t->link;
}

int main(void) {
  struct link head = {&head, &head};
  for (int i = 0; i < 6; i++)
    build(&head, i);
  printf("churn %lu\n", churn(sizeof(struct task)));
  for (struct link *l = head.next, *next; l != &head; l = next) {
    struct task *t = CONTAINER_OF(l, struct task, link);
    next = l->next;
    printf("%ld %s %ld\n", t->id, t->name, t->cost);
    free(t->name);
    free(t);
  }
  return 0;
}
