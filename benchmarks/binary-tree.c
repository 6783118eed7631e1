/* Many short-lived trees beside one that lives for the whole run. With
   -DNO_FREE, nothing is ever freed.
   Usage: binary-tree [DEPTH] */
#include <stdio.h>
#include <stdlib.h>

enum { SHALLOWEST = 4 };

struct tree {
  struct tree *left, *right;
};

static struct tree *build(int depth) {
  struct tree *tree = malloc(sizeof *tree);
  if (!tree) {
    perror("binary-tree");
    exit(1);
  }
  tree->left = depth ? build(depth - 1) : NULL;
  tree->right = depth ? build(depth - 1) : NULL;
  return tree;
}

static long count(const struct tree *tree) {
  return tree->left ? 1 + count(tree->left) + count(tree->right) : 1;
}

static void destroy(struct tree *tree) {
#ifdef NO_FREE
  (void)tree;
#else
  if (tree->left) {
    destroy(tree->left);
    destroy(tree->right);
  }
  free(tree);
#endif
}

static long count_once(int depth) {
  struct tree *tree = build(depth);
  long nodes = count(tree);
  destroy(tree);
  return nodes;
}

int main(int argc, char **argv) {
  int deepest = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 18;
  if (deepest < SHALLOWEST || deepest > 30) {
    fputs("the depth must be a number from 4 to 30\n", stderr);
    return 2;
  }

  printf("stretch tree of depth %d: %ld nodes\n", deepest + 1,
         count_once(deepest + 1));
  struct tree *long_lived = build(deepest);
  for (int depth = SHALLOWEST; depth <= deepest; depth += 2) {
    long trees = 1L << (deepest - depth + SHALLOWEST), nodes = 0;
    for (long i = 0; i < trees; i++)
      nodes += count_once(depth);
    printf("%ld trees of depth %d: %ld nodes\n", trees, depth, nodes);
  }
  printf("long-lived tree of depth %d: %ld nodes\n", deepest,
         count(long_lived));
  destroy(long_lived);
  return 0;
}
