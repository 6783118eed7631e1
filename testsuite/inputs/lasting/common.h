/* What the C tests of long-lived regions share. */
#ifndef LASTING_COMMON_H
#define LASTING_COMMON_H

#define GC_THREADS
#include <errno.h>
#include <gc/gc.h>
#include <region.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

#define EXPECT(condition)                                                      \
  do {                                                                         \
    if (!(condition)) {                                                        \
      fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);          \
      exit(1);                                                                 \
    }                                                                          \
  } while (0)

/* GC_get_memory_use takes words for bytes in version 8.2.2. */
static inline size_t heap_in_use(void) {
  return GC_get_heap_size() - GC_get_free_bytes();
}

struct node {
  struct node *left, *right;
  long *extra; /* is not followed */
  long value;
};

static inline void trace_node(rbmm_walk *walk, const void *object) {
  const struct node *node = object;
  rbmm_Follow(walk, &node->left, sizeof *node, trace_node);
  rbmm_Follow(walk, &node->right, sizeof *node, trace_node);
}

static inline struct node *store(rbmm_compact *region,
                                 const struct node *node) {
  return rbmm_StoreInCompact(region, node, sizeof *node, trace_node);
}

static inline struct node *new_node(struct node *left, struct node *right,
                                    long value) {
  struct node *node = GC_MALLOC(sizeof *node);
  *node = (struct node){left, right, NULL, value};
  return node;
}

static inline long *new_number(long value) {
  long *number = GC_MALLOC(sizeof *number);
  *number = value;
  return number;
}

static inline struct node *new_tree(int depth) {
  return depth ? new_node(new_tree(depth - 1), new_tree(depth - 1), depth)
               : NULL;
}

static inline int is_tree(const struct node *node, int depth) {
  return depth ? node->value == depth && is_tree(node->left, depth - 1) &&
                     is_tree(node->right, depth - 1)
               : !node;
}

#endif
