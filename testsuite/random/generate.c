/* Writes a random, pointer-heavy program that is correct and deterministic.
   Usage: generate c|go SEED

   Unification would soon join all of a function's variables, and then one
   escape would leave nothing in a region. So variables come in families, and a
   statement seldom mixes two. */
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "templates.h"

enum { FUNCTIONS = 10, FAMILIES = 4, FAMILY_SIZE = 2, MAX_NESTING = 3 };

static const struct language *language;
static unsigned long state;

/* The chance of mixing families, in percent, and the weight of statements that
   make something global. They vary from program to program. */
static int mixing, escaping;

static int pick(int bound) {
  state = state * 6364136223846793005UL + 1442695040888963407UL;
  return (int)((state >> 33) % (unsigned)bound);
}

struct place {
  int function, nesting;
  bool in_loop;
};

static int weight(const struct statement *s, struct place place) {
  if ((strchr(s->text, '@') && place.nesting == MAX_NESTING) ||
      (s->kind == LOOP_ONLY && !place.in_loop))
    return 0;
  return s->kind == ESCAPES ? escaping : 8 * s->weight;
}

static void write_block(struct place place, int statements);

/* Mostly a later function, so that not all are one recursion. */
static int pick_callee(int caller) {
  return caller + 1 == FUNCTIONS || pick(8) == 0
             ? pick(FUNCTIONS)
             : caller + 1 + pick(FUNCTIONS - caller - 1);
}

static void expand(const char *text, struct place place) {
  int family = pick(FAMILIES), variables[3];
  for (int i = 0; i < 3; i++)
    variables[i] =
        (pick(100) < mixing ? pick(FAMILIES) : family) * FAMILY_SIZE +
        pick(FAMILY_SIZE);
  for (; *text; text++) {
    struct place inner = {place.function, place.nesting + 1, place.in_loop};
    if (*text == '@') {
      text++;
      inner.in_loop = *text == 'L' || (*text == 'B' && place.in_loop);
      write_block(inner, 1 + pick(4));
    } else if (*text != '$') {
      putchar(*text);
    } else if (*++text >= 'x' && *text <= 'z') {
      printf("v%d", variables[*text - 'x']);
    } else if (*text == 'o') {
      printf("v%d", pick(FAMILIES * FAMILY_SIZE));
    } else if (*text == 'f') {
      printf("f%d", pick_callee(place.function));
    } else {
      printf("%d", *text == 'k' ? family : 1 + pick(4));
    }
  }
  putchar('\n');
}

static void write_block(struct place place, int statements) {
  int total = 0;
  for (const struct statement *s = language->statements; s->text; s++)
    total += weight(s, place);
  putchar('\n');
  while (total && statements--) {
    int left = pick(total);
    for (const struct statement *s = language->statements; s->text && left >= 0;
         s++) {
      left -= weight(s, place);
      if (left < 0)
        expand(s->text, place);
    }
  }
}

int main(int argc, char **argv) {
  if (argc != 3 || (strcmp(argv[1], "c") != 0 && strcmp(argv[1], "go") != 0)) {
    fputs("usage: generate c|go SEED\n", stderr);
    return 2;
  }
  language = argv[1][0] == 'c' ? &c_language : &go_language;
  state = strtoul(argv[2], NULL, 10) * 0x9e3779b97f4a7c15;
  mixing = pick(3) * 5;
  escaping = pick(3);
  puts(language->prelude);
  for (int f = 0; language->prototype && f < FUNCTIONS; f++)
    printf(language->prototype, f);
  for (int f = 0; f < FUNCTIONS; f++) {
    struct place place = {f, 0, false};
    printf(language->head, pick(3) ? language->noinline : "", f);
    write_block(place, 3 + pick(10));
    expand(language->tail, place);
  }
  puts(language->driver);
  return 0;
}
