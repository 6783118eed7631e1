/* getline must be able to reallocate a buffer that came from malloc, whether
   the buffer is then freed locally or returned, without harming its neighbour.
 */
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

static NOINLINE size_t read_all(FILE *f) {
  size_t capacity = 16, total = 0;
  char *line = malloc(capacity);      /* rbmm: global */
  char *neighbour = malloc(capacity); /* rbmm: region */
  snprintf(neighbour, capacity, "at %d", (int)ftell(f));
  while (getline(&line, &capacity, f) > 0)
    total = total * 33 + strlen(line) + line[0];
  printf("neighbour %s\n", neighbour);
  free(neighbour);
  free(line);
  return total;
}

static NOINLINE char *build_line(FILE *f) {
  size_t capacity = 16;
  char *line = malloc(capacity); /* rbmm: global */
  if (getline(&line, &capacity, f) < 0)
    exit(1);
  return line;
}

int main(void) {
  static char text[32768];
  size_t used = 0;
  for (int width = 3; width < 8000; width *= 3)
    used += sprintf(text + used, "%0*d\n", width, width);
  FILE *f = fmemopen(text, used, "r");
  printf("all %zu\n", read_all(f));
  rewind(f);
  for (int i = 0; i < 4; i++) {
    char *line = build_line(f);
    printf("churn %lu\n", churn(16));
    printf("line %s", line);
    free(line);
  }
  return fclose(f);
}
