/* Strings from realpath, asprintf, strdup, strndup and malloc that share one
   list must all be accepted by the same realloc and the same free. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

static NOINLINE unsigned long churn(size_t size) {
  unsigned char *block[2000];
  unsigned long h = 0;
  for (int i = 0; i < 2000; i++)
    block[i] = memset(malloc(size), 'A' + i % 26, size); /* rbmm: region */
  for (int i = 0; i < 2000; i++)
    h = h * 33 + block[i][i % size];
  return h;
}

struct entry {
  struct entry *next;
  char *text;
};

static NOINLINE struct entry *build(int n, struct entry *next) {
  struct entry *e = malloc(sizeof *e); /* rbmm: region */
  char local[16];
  snprintf(local, sizeof local, "copy-%d", n % 100);
  e->next = next;
  switch (n % 5) {
  case 0:
    e->text = realpath("/.", NULL);
    break;
  case 1:
    if (asprintf(&e->text, "printed-%d", n) < 0)
      exit(1);
    break;
  case 2:
    e->text = strdup(local); /* rbmm: region */
    break;
  case 3:
    e->text = strndup(local, 4); /* rbmm: region */
    break;
  default:
    e->text = strcpy(malloc(sizeof local), local); /* rbmm: region */
  }
  return e;
}

int main(void) {
  struct entry *list = NULL;
  for (int i = 0; i < 20; i++)
    list = build(i, list);
  printf("churn %lu\n", churn(sizeof *list));
  for (int i = 0; list; i++) {
    struct entry *next = list->next;
    if (i % 2)
      list->text = strcat(realloc(list->text, 200), "+grown");
    puts(list->text);
    free(list->text);
    free(list);
    list = next;
  }
  return 0;
}
