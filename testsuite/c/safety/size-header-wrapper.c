/* A wrapper that hides a size header in front of each block must find that
   header intact when the block is later resized or released. */
#include <stddef.h>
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

union header {
  size_t size;
  max_align_t alignment;
};

static size_t live_bytes;

static NOINLINE void *counted_alloc(size_t size) {
  union header *h = malloc(sizeof *h + size); /* rbmm: region */
  h->size = size;
  live_bytes += size;
  return h + 1;
}

static NOINLINE void *counted_resize(void *p, size_t size) {
  union header *h = realloc((union header *)p - 1, sizeof *h + size);
  live_bytes += size - h->size;
  h->size = size;
  return h + 1;
}

static NOINLINE void counted_release(void *p) {
  union header *h = (union header *)p - 1;
  live_bytes -= h->size;
  free(h);
}

static NOINLINE char *build(int n) {
  char *scratch = counted_alloc(32), *text = counted_alloc(32);
  snprintf(scratch, 32, "%d", n * n);
  snprintf(text, 32, "square %.16s", scratch);
  counted_release(scratch);
  return text;
}

int main(void) {
  char *text[6];
  for (int i = 0; i < 6; i++)
    text[i] = build(i);
  printf("churn %lu\n", churn(sizeof(union header) + 32));
  for (int i = 0; i < 6; i++) {
    if (i % 2)
      text[i] = strcat(counted_resize(text[i], 500), " resized");
    printf("%s, live %zu\n", text[i], live_bytes);
    counted_release(text[i]);
  }
  printf("live %zu\n", live_bytes);
  return 0;
}
