/* binary-tree.c with its regions written by hand, as APR pools: one for the
   long-lived tree, and one that is cleared after each of the others.
   Usage: binary-tree-pools [DEPTH] */
#include <apr_general.h>
#include <apr_pools.h>
#include <stdio.h>
#include <stdlib.h>

enum { SHALLOWEST = 4 };

struct tree {
  struct tree *left, *right;
};

static int give_up(int status) {
  fprintf(stderr, "binary-tree-pools: APR error %d\n", status);
  exit(1);
}

static apr_pool_t *create_pool(void) {
  apr_pool_t *pool;
  apr_pool_create_ex(&pool, NULL, give_up, NULL);
  return pool;
}

static struct tree *build(apr_pool_t *pool, int depth) {
  struct tree *tree = apr_palloc(pool, sizeof *tree);
  tree->left = depth ? build(pool, depth - 1) : NULL;
  tree->right = depth ? build(pool, depth - 1) : NULL;
  return tree;
}

static long count(const struct tree *tree) {
  return tree->left ? 1 + count(tree->left) + count(tree->right) : 1;
}

static long count_once(apr_pool_t *scratch, int depth) {
  long nodes = count(build(scratch, depth));
  apr_pool_clear(scratch);
  return nodes;
}

int main(int argc, char **argv) {
  int deepest = argc > 1 ? (int)strtol(argv[1], NULL, 10) : 18;
  if (deepest < SHALLOWEST || deepest > 30) {
    fputs("the depth must be a number from 4 to 30\n", stderr);
    return 2;
  }
  apr_status_t status = apr_initialize();
  if (status != APR_SUCCESS)
    give_up(status);
  apr_pool_t *scratch = create_pool(), *lasting = create_pool();

  printf("stretch tree of depth %d: %ld nodes\n", deepest + 1,
         count_once(scratch, deepest + 1));
  struct tree *long_lived = build(lasting, deepest);
  for (int depth = SHALLOWEST; depth <= deepest; depth += 2) {
    long trees = 1L << (deepest - depth + SHALLOWEST), nodes = 0;
    for (long i = 0; i < trees; i++)
      nodes += count_once(scratch, depth);
    printf("%ld trees of depth %d: %ld nodes\n", trees, depth, nodes);
  }
  printf("long-lived tree of depth %d: %ld nodes\n", deepest,
         count(long_lived));
  apr_pool_destroy(lasting);
  apr_pool_destroy(scratch);
  apr_terminate();
  return 0;
}
