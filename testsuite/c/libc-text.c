/* Functions on text: those that point back into it, and one that keeps it. */
#define _GNU_SOURCE
#include "list.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <regex.h>
#include <string.h>
#include <strings.h>
#include <wchar.h>

static char *kept;
static wchar_t kept_wide[3];

/* Overwrites a region that was removed too early. */
static NOINLINE void churn(void) { printf("%ld\n", sum(build(40))); }

static NOINLINE void by_tokens(void) {
  char *rest = NULL;
  char *line = strdup("a b c"); /* rbmm: region */
  strtok_r(line, " ", &rest);
  churn();
  puts(strtok_r(NULL, " ", &rest));
  line = strdup("d e f"); /* rbmm: global (strtok) */
  strtok(line, " ");
  churn();
  puts(strtok(NULL, " "));
}

static NOINLINE void fill_token(void) {
  struct item *list = build(6); /* rbmm: global (strtok) */
  memcpy(strtok(NULL, " "), &list, sizeof(void *));
}

static NOINLINE void by_later_token(void) {
  char line[] = "a 12345678";
  struct item *list = NULL;
  strtok(line, " ");
  fill_token();
  churn();
  memcpy(&list, &line[2], sizeof(void *));
  printf("%ld\n", sum(list));
}

static NOINLINE void by_cursor(void) {
  char *local = strdup("a,b"); /* rbmm: region */
  char *field = strsep(&local, ",");
  char *other = strdup("c,d"); /* rbmm: global (variable 'kept') */
  kept = strsep(&other, ",");
  churn();
  puts(field);
}

static NOINLINE void by_end(void) {
  char *end = NULL;
  strtof(strdup("1 left"), &end); /* rbmm: region */
  churn();
  puts(end);
  strtof(strdup("2 right"), &kept); /* rbmm: global (variable 'kept') */
}

static NOINLINE void by_wide_copy(size_t count) {
  wchar_t *text = calloc(8, sizeof *text); /* rbmm: region */
  wchar_t from[4] = {0}, to[4];
  struct item *list = build(5); /* rbmm: region */
  memcpy(&from[2], &list, sizeof(void *));
  wmemcpy(to, from, count);
  churn();
  struct item *copy = NULL;
  memcpy(&copy, &to[2], sizeof(void *));
  wcsncpy(text, L"wide", 7);
  printf("%ld %ls\n", sum(copy), wcschr(text, L'd'));
}

static NOINLINE void keep_as_wide_text(void) {
  wchar_t text[3] = {0};
  struct item *list = build(7); /* rbmm: global ('kept_wide') */
  memcpy(text, &list, sizeof(void *));
  wcscpy(kept_wide, text);
}

static NOINLINE void by_wide_text(void) {
  struct item *list = NULL;
  keep_as_wide_text();
  churn();
  memcpy(&list, kept_wide, sizeof(void *));
  printf("%ld\n", sum(list));
}

static NOINLINE void by_pattern(void) {
  regex_t pattern;
  char *source = strdup("a*b"); /* rbmm: region */
  if (regcomp(&pattern, source, REG_NOSUB) != 0)
    abort();
  pattern.translate = calloc(256, 1); /* rbmm: global (regfree) */
  regfree(&pattern);
}

static NOINLINE void by_characters(size_t room) {
  char *word = strdup("Mixed Case"); /* rbmm: region */
  for (char *at = word; *at; at++)
    *at = isupper(*at) ? tolower(*at) : toupper(*at);
  char *message = strerror_r(-1, malloc(room), room); /* rbmm: region */
  errno = EDOM;
  churn();
  printf("%s %s %s\n", word, message, strerror(errno));
}

static NOINLINE void by_exponent(double number) {
  int *exponent = malloc(sizeof *exponent); /* rbmm: region */
  double fraction = frexp(number, exponent);
  printf("%g %d\n", fraction, *exponent);
}

int main(int argc, char **argv) {
  (void)argv;
  by_tokens();
  by_later_token();
  by_cursor();
  puts(kept);
  by_end();
  puts(kept);
  by_wide_copy(3 + argc);
  by_wide_text();
  by_pattern();
  by_characters(63 + argc);
  by_exponent(argc);
  return 0;
}
