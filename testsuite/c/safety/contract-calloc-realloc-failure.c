/* calloc must zero reused memory, realloc must preserve contents, empty blocks
   must be distinct, and impossible requests must give NULL with ENOMEM. */
#include <errno.h>
#include <stdint.h>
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

static volatile size_t largest = SIZE_MAX, zero = 0;

static NOINLINE int count(const unsigned char *p, size_t size, int byte) {
  int n = 0;
  for (size_t i = 0; i < size; i++)
    n += p[i] == byte;
  return n;
}

static NOINLINE void zeroing(size_t size) {
  int n = 0;
  for (int i = 0; i < 100; i++) {
    unsigned char *p = calloc(size, 1); /* rbmm: region */
    n += count(p, size, 0);
    n += count(memset(p, 0xee, size), size, 0xee);
    if (i % 2)
      free(p);
  }
  printf("calloc %zu: %d\n", size, n);
}

static NOINLINE void resizing(void) {
  static const size_t sizes[] = {5, 24, 25, 700, 300000, 4000, 9, 90000, 1};
  unsigned char *p = NULL;
  for (size_t i = 0, old = 0; i < 9; old = sizes[i++]) {
    unsigned char *fence = memset(malloc(40), 0xfe, 40); /* rbmm: region */
    p = realloc(p, sizes[i]);                            /* rbmm: region */
    int kept = count(p, old < sizes[i] ? old : sizes[i], i);
    memset(p, i + 1, sizes[i]);
    printf("realloc kept %d fence %d\n", kept, count(fence, 40, 0xfe));
  }
  free(p);
}

static NOINLINE void report(const char *call, const void *result) {
  printf("%s: null %d ENOMEM %d\n", call, result == NULL, errno == ENOMEM);
  errno = 0;
}

static NOINLINE void extremes(void) {
  unsigned char *p = memset(malloc(32), 7, 32); /* rbmm: region */
  errno = 0;
  report("malloc largest", malloc(largest));               /* rbmm: region */
  report("malloc nearly largest", malloc(largest - 20));   /* rbmm: region */
  report("malloc quarter", malloc(largest / 4));           /* rbmm: region */
  report("calloc overflow", calloc(largest / 16 + 2, 16)); /* rbmm: region */
  unsigned char *grown = realloc(p, largest - 8);          /* rbmm: region */
  report("realloc largest", grown);
  if (!grown)
    printf("original kept %d\n", count(p, 32, 7));
  void *volatile a = malloc(zero), *volatile b = malloc(zero);
  printf("empty blocks distinct %d\n", a && b && a != b);
  free(a);
  free(b);
}

int main(void) {
  for (size_t size = 3; size < 20000; size *= 7) {
    printf("churn %lu\n", churn(size));
    zeroing(size);
  }
  resizing();
  extremes();
  return 0;
}
