/* What a recursive call returns may die before what its caller returns, mutual
   recursion reaches a fixed point, and a deep recursion with a region at every
   level takes little more memory than malloc would.
   rbmm-dump: placement in refine \(clone\): 1 region parameters, 1 local
   rbmm-peak-mb: 16 */
#include "list.h"

static NOINLINE struct item *refine(int level) {
  long seed = level ? sum(refine(level - 1)) : 0;
  struct item *item = malloc(sizeof *item); /* rbmm: region */
  *item = (struct item){NULL, seed + level};
  return item;
}

struct statement;
struct expression {
  struct expression *left;
  struct statement *body;
};
struct statement {
  long line;
  struct expression *test;
  struct statement *next;
};

static struct statement *statement(int depth);

static NOINLINE struct expression *expression(int depth) {
  if (depth <= 0)
    return NULL;
  struct expression *e = malloc(sizeof *e); /* rbmm: region */
  *e = (struct expression){expression(depth - 1), statement(depth - 2)};
  return e;
}

static NOINLINE struct statement *statement(int depth) {
  if (depth <= 0)
    return NULL;
  struct statement *s = malloc(sizeof *s); /* rbmm: region */
  *s = (struct statement){depth, expression(depth - 1), statement(depth - 3)};
  return s;
}

static long lines(const struct statement *s) {
  long total = 0;
  for (; s; s = s->next) {
    total += s->line;
    for (const struct expression *e = s->test; e; e = e->left)
      total += lines(e->body);
  }
  return total;
}

static NOINLINE long descend(int depth) {
  struct item *mine = build(1); /* rbmm: region */
  long below = depth ? descend(depth - 1) : 0;
  return below + sum(mine);
}

int main(void) {
  printf("%ld\n", sum(refine(50)));
  printf("%ld\n", lines(statement(16)));
  printf("%ld\n", descend(30000));
  return 0;
}
