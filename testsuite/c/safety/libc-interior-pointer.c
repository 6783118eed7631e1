/* A pointer into the middle of a block, produced by strchr, by strtol's end
   pointer or by bsearch, must keep that block alive. */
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

enum { COUNT = 16, SIZE = COUNT * sizeof(int) };

static int compare(const void *a, const void *b) {
  return *(const int *)a - *(const int *)b;
}

static NOINLINE char *build_strchr(int n) {
  char *text = malloc(SIZE); /* rbmm: region */
  snprintf(text, SIZE, "key%d=value%d", n, n * 3);
  return strchr(text, '=');
}

static NOINLINE long build_strtol(int n, char **end) {
  char *text = malloc(SIZE); /* rbmm: region */
  snprintf(text, SIZE, "%d apples and %d pears", n, n + 1);
  return strtol(text, end, 10);
}

static NOINLINE int *build_bsearch(int key) {
  int *square = malloc(SIZE); /* rbmm: region */
  for (int i = 0; i < COUNT; i++)
    square[i] = i * i;
  return bsearch(&key, square, COUNT, sizeof *square, compare);
}

int main(void) {
  for (int i = 2; i < 5; i++) {
    char *end, *value = build_strchr(i);
    long number = build_strtol(i, &end);
    int *found = build_bsearch(i * i);
    printf("churn %lu\n", churn(SIZE));
    printf("strchr %s\n", value);
    printf("strtol %ld%s\n", number, end);
    printf("bsearch %d %d %d\n", found[-1], found[0], found[1]);
  }
  return 0;
}
