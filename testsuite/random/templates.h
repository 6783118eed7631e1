/* The text from which random programs are made. In it:

   $x $y $z  variables of one family, the same throughout a statement
   $k        that family's number
   $o        any variable
   $f        a function's number
   $n        a number from 1 to 4
   $(a|b)    one of the alternatives
   $A to $Z  a phrase of the language
   @B @L @F  random statements: a block, a loop's body, a function literal's;
             C uses the last for a block with no return or break */
#ifndef RBMM_TESTS_TEMPLATES_H
#define RBMM_TESTS_TEMPLATES_H

enum kind { PLAIN, LOOP_ONLY, NOT_IN_LITERAL, ESCAPES };

/* A table of these ends with one that has no text. */
struct statement {
  int weight;
  enum kind kind;
  const char *text;
};

struct phrase {
  char letter;
  const char *text;
};

/* Written only if its name is used, as compiling is most of a test's cost. One
   with a capital goes in one package or file; each has its own version of the
   others. One with no text is an import. */
struct declaration {
  const char *name, *text;
};

enum { MAX_TOPICS = 7 };

/* A function has two variables for each family, from v0; v0 and v2 are
   parameters. */
struct language {
  int functions, families, most_statements, most_in_block;
  const char *prelude;
  const char *prototype; /* a format for the function's number, or NULL */
  const char *head;      /* a format for `noinline` or "", and the number */
  const char *noinline;
  /* A program draws on the first, and on some of the others. */
  const struct statement *topics[MAX_TOPICS];
  const struct phrase *phrases;
  const struct declaration *declarations; /* up to one with no name */
  const char *tail;
  const char *driver;
};

extern const struct declaration c_declarations[];
extern const struct language c_language, go_language;

#endif
