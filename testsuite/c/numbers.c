/* Arithmetic on the numbers that lie beside pointers, or in their place. */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

struct tally {
  long key, count;
  struct tally *left, *right;
};

/* The link is at one member or the other, so the node has a stride. */
APART static void count(struct tally **link, long key) {
  while (*link && (*link)->key != key)
    link = key < (*link)->key ? &(*link)->left : &(*link)->right;
  if (!*link) {
    *link = calloc(1, sizeof **link); // rbmm-O2: region
    (*link)->key = key;
  }
  (*link)->count++;
}

APART static long weigh(const struct tally *tally) {
  return tally ? tally->key * tally->count + weigh(tally->left) +
                     weigh(tally->right)
               : 0;
}

APART static long tallied(void) {
  struct tally *root = NULL;
  for (long i = 0; i < 1000; i++)
    count(&root, i * i % 37);
  return weigh(root);
}

struct value {
  int is_real;
  union {
    double real;
    struct value *twice;
  } as;
};

APART static struct value *new_value(int depth) {
  struct value *value = malloc(sizeof *value); // rbmm: region
  value->is_real = !depth;
  if (depth)
    value->as.twice = new_value(depth - 1);
  else
    value->as.real = 1.5 * (depth + 1);
  return value;
}

APART static double evaluate(const struct value *value) {
  return value->is_real ? value->as.real : 2 * evaluate(value->as.twice);
}

/* Each of these has an address only in a number, for a while. */

struct cell {
  uintptr_t bits;
  char *text;
};

static uintptr_t thirds[2];

APART static void split(const struct cell *cell) {
  thirds[0] = cell->bits / 3;
  thirds[1] = cell->bits % 3;
}

APART static const char *joined(void) {
  return (const char *)(thirds[0] * 3 + thirds[1]);
}

APART static void by_conversion(void) {
  struct cell cell = {(uintptr_t)strdup("converted"), NULL}; // rbmm: global
  split(&cell);
}

APART static void by_bytes(struct cell *cell) {
  cell->text = strdup("copied"); // rbmm: global
  memcpy(&cell->bits, &cell->text, sizeof cell->bits);
  split(cell);
}

APART static void by_union(void) {
  union {
    struct cell cell;
    char *text;
  } both;
  both.text = strdup("punned"); // rbmm: global
  split(&both.cell);
}

typedef char *__attribute__((may_alias)) any_text;

APART static void set_text(any_text *slot) {
  *slot = strdup("cast"); // rbmm: global
}

APART static void by_cast(void) {
  struct cell cell = {0, NULL};
  set_text((any_text *)&cell.bits);
  split(&cell);
}

static double real_address;

APART static void by_real(void) {
  real_address = (double)(uintptr_t)strdup("real") / 2; // rbmm: global
}

int main(void) {
  printf("%ld %g\n", tallied(), evaluate(new_value(10)));
  struct cell cell;
  by_conversion();
  puts(joined());
  by_bytes(&cell);
  puts(joined());
  by_union();
  puts(joined());
  by_cast();
  puts(joined());
  by_real();
  puts((const char *)(uintptr_t)(real_address * 2));
  return 0;
}
