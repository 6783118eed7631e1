/* The inner nodes of an XOR-linked list, whose addresses are stored nowhere
   in the clear, must survive and be walkable from both ends. */
#include <stdint.h>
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

struct node {
  uintptr_t link;
  unsigned long value[3];
};

static NOINLINE struct node *node_new(unsigned long n) {
  struct node *node = malloc(sizeof *node);
  *node = (struct node){0, {n, n * 7, n * n}};
  return node;
}

static NOINLINE void build_between(struct node *head, struct node *tail) {
  struct node *last = head;
  for (int i = 0; i < 100; i++) {
    struct node *node = node_new(10 + i); /* rbmm: global (arithmetic) */
    node->link = (uintptr_t)last;
    last->link ^= (uintptr_t)node;
    last = node;
  }
  last->link ^= (uintptr_t)tail;
  tail->link = (uintptr_t)last;
}

static NOINLINE unsigned long walk(const struct node *node) {
  unsigned long h = 0;
  uintptr_t previous = 0;
  while (node) {
    uintptr_t next = node->link ^ previous;
    h = h * 33 + node->value[0] + node->value[1] + node->value[2];
    previous = (uintptr_t)node;
    node = (const struct node *)next;
  }
  return h;
}

int main(void) {
  struct node *head = node_new(1), *tail = node_new(2); /* rbmm: global */
  build_between(head, tail);
  printf("churn %lu\n", churn(sizeof(struct node)));
  printf("forward %lu\n", walk(head));
  printf("backward %lu\n", walk(tail));
  return 0;
}
