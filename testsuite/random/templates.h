/* The text from which random programs are made. */
#ifndef RBMM_TESTS_TEMPLATES_H
#define RBMM_TESTS_TEMPLATES_H

enum kind { PLAIN, LOOP_ONLY, ESCAPES };

/* In the text, $x, $y and $z are variables of one family, $k is that family's
   number, $o any variable, $f a function, and $n a number from 1 to 4. @B is a
   block, and @L a loop's body. */
struct statement {
  int weight;
  enum kind kind;
  const char *text;
};

/* A function has the variables v0 to v7, of which v0 and v2 are parameters. */
struct language {
  const char *prelude;
  const char *prototype; /* a format for the function's number, or NULL */
  const char *head;      /* a format for `noinline` or "", and the number */
  const char *noinline;
  const struct statement *statements; /* up to one with no text */
  const char *tail;
  const char *driver;
};

extern const struct language c_language, go_language;

#endif
