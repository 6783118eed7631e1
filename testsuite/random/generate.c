/* Writes a random, pointer-heavy program that is correct and deterministic.
   Usage: generate c|go SEED

   Unification would soon join all of a function's variables, and then one
   escape would leave nothing in a region. So variables come in families, and a
   statement seldom mixes two.

   A Go program is one to three packages, each after those that it imports. The
   last is pSEED, whose Run is the program. A package that is to be compiled
   without the plugin has `// stock` on its first line. A C program is one to
   three files, each from a line `// file NAME`, which may end in that too. */
#include <assert.h>
#include <ctype.h>
#include <limits.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "templates.h"

enum { FAMILY_SIZE = 2, MAX_NESTING = 3, MAX_PACKAGES = 3, ANY_FAMILY = -1 };
enum { MAX_DECLARATIONS = 128 };

static const struct language *language;
static unsigned long state;
static FILE *out;

/* These vary from program to program: the chance of mixing families, in
   percent; the weight of statements that make something global; and a factor
   for the weights of each topic. */
static int mixing, escaping, emphasis[MAX_TOPICS] = {1};

static int pick(int bound) {
  state = state * 6364136223846793005UL + 1442695040888963407UL;
  return (int)((state >> 33) % (unsigned)bound);
}

struct place {
  int function, first_callable, nesting;
  int likely_family; /* in a function literal, that of its statement */
  bool in_loop, in_literal;
};

/* What stays the same throughout a statement. */
struct cast {
  int family, variables[3];
};

static int weight(const struct statement *s, struct place place) {
  if ((strchr(s->text, '@') && place.nesting == MAX_NESTING) ||
      (s->kind == LOOP_ONLY && !place.in_loop) ||
      (s->kind == NOT_IN_LITERAL && place.in_literal))
    return 0;
  return s->kind == ESCAPES ? escaping : 8 * s->weight;
}

/* Mostly a later function, so that not all are one recursion. */
static int pick_callee(struct place place) {
  int later = language->functions - place.function - 1;
  return !later || pick(8) == 0
             ? place.first_callable +
                   pick(language->functions - place.first_callable)
             : place.function + 1 + pick(later);
}

/* The bar or parenthesis that ends the alternative at TEXT. */
static const char *alternative_end(const char *text) {
  for (int depth = 0; depth || (*text != '|' && *text != ')'); text++)
    depth += (*text == '(') - (*text == ')');
  return text;
}

static void write_block(struct place place, int statements);
static void expand(const char *text, const char *end, struct place place,
                   const struct cast *cast);

/* Takes the choice's opening parenthesis, and returns its closing one. */
static const char *expand_choice(const char *text, struct place place,
                                 const struct cast *cast) {
  const char *chosen = text + 1;
  for (int count = 1; *text != ')'; count++) {
    if (pick(count) == 0)
      chosen = text + 1;
    text = alternative_end(text + 1);
  }
  expand(chosen, alternative_end(chosen), place, cast);
  return text;
}

static void expand_block(char kind, struct place place, int family) {
  place.in_loop = kind == 'L' || (kind == 'B' && place.in_loop);
  if (kind == 'F') {
    place.in_literal = true;
    place.likely_family = family;
  }
  if (place.nesting++ < MAX_NESTING)
    write_block(place, 1 + pick(language->most_in_block));
}

static void expand(const char *text, const char *end, struct place place,
                   const struct cast *cast) {
  for (; text < end; text++) {
    if (*text == '@') {
      expand_block(*++text, place, cast->family);
    } else if (*text != '$') {
      fputc(*text, out);
    } else if (*++text == '(') {
      text = expand_choice(text, place, cast);
    } else if (*text >= 'A' && *text <= 'Z') {
      const struct phrase *phrase = language->phrases;
      while (phrase->letter != *text)
        phrase++;
      expand(phrase->text, strchr(phrase->text, 0), place, cast);
    } else if (*text >= 'x' && *text <= 'z') {
      fprintf(out, "v%d", cast->variables[*text - 'x']);
    } else if (*text == 'o') {
      fprintf(out, "v%d", pick(language->families * FAMILY_SIZE));
    } else if (*text == 'f') {
      fprintf(out, "%d", pick_callee(place));
    } else {
      fprintf(out, "%d", *text == 'k' ? cast->family : 1 + pick(4));
    }
  }
}

static void write_template(const char *text, struct place place) {
  struct cast cast = {.family = place.likely_family != ANY_FAMILY && pick(3)
                                    ? place.likely_family
                                    : pick(language->families)};
  for (int i = 0; i < 3; i++) {
    int family = pick(100) < mixing ? pick(language->families) : cast.family;
    cast.variables[i] = family * FAMILY_SIZE + pick(FAMILY_SIZE);
  }
  expand(text, strchr(text, 0), place, &cast);
  fputc('\n', out);
}

/* The statement at which the weights add up to more than *LEFT, or NULL. Takes
   the weights that it passes from *LEFT. */
static const struct statement *statement_at(int *left, struct place place) {
  for (int t = 0; t < MAX_TOPICS && language->topics[t]; t++)
    for (const struct statement *s = language->topics[t]; s->text; s++) {
      *left -= emphasis[t] * weight(s, place);
      if (*left < 0)
        return s;
    }
  return NULL;
}

static void write_block(struct place place, int statements) {
  int left = INT_MAX;
  statement_at(&left, place);
  int total = INT_MAX - left;
  fputc('\n', out);
  while (total && statements--) {
    left = pick(total);
    write_template(statement_at(&left, place)->text, place);
  }
}

/* They may call each other, and any after them. */
static void write_functions(int first, int end) {
  for (int f = first; f < end; f++) {
    struct place place = {f, first, .likely_family = ANY_FAMILY};
    fprintf(out, language->head, pick(3) ? language->noinline : "", f);
    write_block(place, 3 + pick(language->most_statements - 2));
    write_template(language->tail, place);
  }
}

/* Or a file of C. */
struct package {
  char *text; /* its functions, then its declarations */
  size_t size;
  size_t starts[MAX_DECLARATIONS]; /* of those declarations */
  int declaration_count;
  bool stock;
};

static bool mentions(const char *text, const char *name) {
  size_t length = strlen(name);
  for (const char *at = strstr(text, name); at; at = strstr(at + 1, name))
    if ((at == text || !isalnum(at[-1])) && !isalnum(at[length]))
      return true;
  return false;
}

/* Adds what the last of the COUNT packages lacks, and if it is to hold the
   SHARED declarations, those that any of them uses. A declaration uses only
   those after it in the table, so one pass will do. */
static void write_declarations(struct package *packages, int count,
                               bool shared) {
  struct package *last = &packages[count - 1];
  for (const struct declaration *d = language->declarations; d->name; d++) {
    fflush(out);
    bool used = mentions(last->text, d->name);
    if (isupper(d->name[0])) {
      for (int p = 0; p < count; p++)
        used = shared && (used || mentions(packages[p].text, d->name));
    }
    if (!used || !d->text)
      continue;
    assert(last->declaration_count < MAX_DECLARATIONS);
    last->starts[last->declaration_count++] = last->size;
    write_template(d->text, (struct place){.likely_family = ANY_FAMILY});
  }
}

/* Package 0 is pSEED. Each imports all with higher numbers. */
static void print_package(const struct package *package, int number, int count,
                          unsigned long seed) {
  printf("package %c%lu%s\n", 'p' + number, seed,
         package->stock ? " // stock" : "");
  for (int p = number + 1; p < count; p++)
    printf("import . \"%c%lu\"\n", 'p' + p, seed);
  for (const struct declaration *d = language->declarations; d->name; d++) {
    const char *slash = strrchr(d->name, '/');
    if (!d->text && mentions(package->text, slash ? slash + 1 : d->name))
      printf("import \"%s\"\n", d->name);
  }
  puts(package->text);
}

/* C wants each declaration before its uses, so they come in reverse. */
static void print_file(const struct package *file, int number, bool private) {
  printf("// file %c.c%s\n", 'a' + number, file->stock ? " // stock" : "");
  printf("#define SHARED %s\n", private ? "static" : "extern");
  fputs(language->prelude, stdout);
  for (int f = 0; f < language->functions; f++)
    printf(language->prototype, f);
  size_t end = file->size;
  for (int d = file->declaration_count - 1; d >= 0; end = file->starts[d--])
    fwrite(file->text + file->starts[d], 1, end - file->starts[d], stdout);
  fwrite(file->text, 1, end, stdout);
}

static void write_program(unsigned long seed) {
  bool go = language == &go_language;
  struct package packages[MAX_PACKAGES] = {0};
  int count = pick(4) ? 1 : 2 + (pick(3) == 0);
  for (int t = 1; t < MAX_TOPICS && language->topics[t]; t++)
    emphasis[t] = pick(go ? 2 : 3) ? 0 : 1 + pick(2);
  for (int p = 0; p < count; p++) {
    out = open_memstream(&packages[p].text, &packages[p].size);
    if (!out) {
      perror("generate");
      exit(1);
    }
    write_functions(p * language->functions / count,
                    (p + 1) * language->functions / count);
    if (p == 0)
      write_template(language->driver,
                     (struct place){.likely_family = ANY_FAMILY});
    if (go && p == count - 1)
      fputs(language->prelude, out);
    write_declarations(packages, p + 1, p == count - 1);
    fclose(out);
  }
  if (count > 1 && pick(5) < 2)
    packages[pick(count)].stock = true;
  for (int p = count - 1; p >= 0; p--) {
    if (go)
      print_package(&packages[p], p, count, seed);
    else
      print_file(&packages[p], p, count == 1 && pick(3));
    free(packages[p].text);
  }
}

int main(int argc, char **argv) {
  if (argc != 3 || (strcmp(argv[1], "c") != 0 && strcmp(argv[1], "go") != 0)) {
    fputs("usage: generate c|go SEED\n", stderr);
    return 2;
  }
  unsigned long seed = strtoul(argv[2], NULL, 10);
  language = argv[1][0] == 'c' ? &c_language : &go_language;
  state = seed * 0x9e3779b97f4a7c15;
  mixing = pick(3) * 5;
  escaping = pick(3);
  write_program(seed);
  return 0;
}
