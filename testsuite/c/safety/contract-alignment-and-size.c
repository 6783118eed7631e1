/* Blocks must be 16-byte aligned after odd sizes, honour requested alignments,
   and own every byte that malloc_usable_size reports. */
#define _GNU_SOURCE
#include <malloc.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

/* The volatile hides the alignment that the compiler would otherwise assume. */
static NOINLINE int misaligned(void *p, size_t alignment) {
  void *volatile opaque = p;
  return (uintptr_t)opaque % alignment != 0;
}

static NOINLINE void odd_sizes(void) {
  unsigned char *block[300];
  int bad = 0;
  for (int i = 0; i < 300; i++) {
    size_t size = 17 + 2 * i;
    unsigned char *tiny = malloc(1 + i % 15); /* rbmm: global (arithmetic) */
    block[i] = i % 2 ? malloc(size) : calloc(size, 1); /* rbmm: global */
    bad += misaligned(tiny, 16) + misaligned(block[i], 16);
  }
  printf("misaligned %d\n", bad);
}

static NOINLINE void requested_alignments(void) {
  for (size_t alignment = 16; alignment <= 65536; alignment *= 8) {
    void *a = aligned_alloc(alignment, 2 * alignment), *b = NULL;
    int error = posix_memalign(&b, alignment, 37);
    memset(a, 1, 2 * alignment);
    printf("%zu: %d %d %d\n", alignment, error, misaligned(a, alignment),
           misaligned(b, alignment));
    free(a);
    free(b);
  }
}

static NOINLINE void usable_sizes(void) {
  unsigned char *block[200];
  int short_blocks = 0, overwritten = 0;
  for (int i = 0; i < 200; i++)
    block[i] = malloc(1 + 5 * i); /* rbmm: region */
  for (int i = 0; i < 200; i++) {
    short_blocks += malloc_usable_size(block[i]) < 1 + 5 * (size_t)i;
    memset(block[i], i, malloc_usable_size(block[i]));
  }
  for (int i = 0; i < 200; i++) {
    for (size_t j = 0, n = malloc_usable_size(block[i]); j < n; j++)
      overwritten += block[i][j] != i;
    free(block[i]);
  }
  printf("short %d overwritten %d\n", short_blocks, overwritten);
}

int main(void) {
  odd_sizes();
  requested_alignments();
  usable_sizes();
  return 0;
}
