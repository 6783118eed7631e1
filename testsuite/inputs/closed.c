/* For commands/closed.sh. Trees live through collections that would free, and
   refill, whatever they pointed at unseen. */
#include <gc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

// NOLINTBEGIN(clang-analyzer-unix.Malloc): the collector frees
#define APART __attribute__((noinline))

struct tree {
  struct tree *left, *right;
  int *shared;
  uintptr_t hidden;
  int depth;
};

enum { DEPTH = 15, LARGE = 2048 };

static void *volatile litter;

static APART void collect(void) {
  for (int round = 0; round < 3; round++) {
    GC_gcollect();
    for (int i = 0; i < 40000; i++) {
      size_t size = i % 2 ? sizeof(int) : sizeof(struct tree);
      litter = memset(malloc(size), 0x55, size);
    }
  }
}

static APART long sum(const struct tree *t) {
  if (!t)
    return 0;
  return t->depth + sum(t->left) + sum(t->right) +
         (t->shared ? *t->shared : 0) + (t->hidden ? *(int *)t->hidden : 0);
}

/* Collections also come while it grows. */
static APART struct tree *plain(int depth) {
  struct tree *t = calloc(1, depth == 9 ? 3000 : sizeof *t);
  t->left = t->right = NULL;
  t->depth = depth;
  if (depth == DEPTH - 2)
    collect();
  if (depth) {
    t->left = plain(depth - 1);
    t->right = plain(depth - 1);
  }
  return t;
}

static APART long closed(void) {
  struct tree *t = plain(DEPTH); /* closed */
  collect();
  return sum(t);
}

struct link {
  struct link *next;
};

static struct link *volatile rest;

static APART long outgrown(void) {
  struct tree *t = plain(DEPTH); /* closed */
  for (int round = 0; round < 4; round++) {
    for (int i = 0; i < 10000; i++) {
      struct link *link = malloc(1000);
      link->next = rest;
      rest = link;
    }
    collect();
  }
  rest = NULL;
  return sum(t);
}

static int *volatile latest;

static APART int *new_number(void) {
  int *number = malloc(sizeof *number);
  *number = 7;
  return latest = number;
}

static APART struct tree *global(int depth) {
  struct tree *t = calloc(1, sizeof *t);
  t->shared = new_number();
  t->left = depth ? global(depth - 1) : NULL;
  t->right = depth ? global(depth - 1) : NULL;
  return t;
}

static APART long open_to_global(void) {
  struct tree *t = global(DEPTH); /* open */
  collect();
  return sum(t);
}

static APART struct tree *numeric(int depth) {
  struct tree *t = calloc(1, sizeof *t);
  t->hidden = (uintptr_t)new_number();
  t->left = depth ? numeric(depth - 1) : NULL;
  t->right = depth ? numeric(depth - 1) : NULL;
  return t;
}

static APART long open_through_a_number(void) {
  struct tree *t = numeric(DEPTH); /* open */
  collect();
  return sum(t);
}

static APART struct tree *aligned(int depth) {
  struct tree *t = calloc(1, sizeof *t);
  int *number = aligned_alloc(32, 32);
  *number = 3;
  t->shared = number;
  t->left = depth ? aligned(depth - 1) : NULL;
  t->right = depth ? aligned(depth - 1) : NULL;
  return t;
}

static APART long open_to_aligned(void) {
  struct tree *t = aligned(DEPTH); /* open */
  collect();
  return sum(t);
}

static APART int *atomic_number(void) {
  int *number = GC_MALLOC_ATOMIC(LARGE);
  *number = 5;
  return number;
}

static APART long open_to_result(void) {
  struct tree *list = NULL;
  for (int i = 0; i < 20000; i++) {
    struct tree *t = GC_MALLOC(sizeof *t);
    t->shared = atomic_number();
    t->left = list;
    list = t;
  }
  collect();
  for (int i = 0; i < 40000; i++)
    litter = memset(GC_MALLOC_ATOMIC(LARGE), 0x55, LARGE);
  long total = 0;
  for (; list; list = list->left)
    total += *list->shared == 5;
  return total;
}

int main(void) {
  for (int round = 0; round < 2; round++) {
    printf("%ld\n", closed());
    printf("%ld\n", outgrown());
  }
  printf("%ld\n", open_to_global());
  printf("%ld\n", open_through_a_number());
  printf("%ld\n", open_to_aligned());
  printf("%ld\n", open_to_result());
  return 0;
}
// NOLINTEND(clang-analyzer-unix.Malloc)
