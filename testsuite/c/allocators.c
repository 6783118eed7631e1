/* Every allocator serves a region, and keeps its contract there. */
#define _GNU_SOURCE
#include "list.h"

#include <errno.h>
#include <malloc.h>
#include <stdint.h>
#include <string.h>

static volatile size_t huge = SIZE_MAX / 2 + 2;

static NOINLINE int is_filled(const char *block, int byte, size_t size) {
  for (size_t i = 0; i < size; i++)
    if (block[i] != (char)byte)
      return 0;
  return 1;
}

static NOINLINE int aligned(size_t alignment, size_t size) {
  void *second = NULL;
  char *first = aligned_alloc(alignment, size);          /* rbmm: region */
  int status = posix_memalign(&second, alignment, size); /* rbmm: region */
  size_t usable = malloc_usable_size(first);
  memset(first, 1, usable);
  memset(second, 2, size);
  int good = status == 0 && usable >= size &&
             ((uintptr_t)first & 4095) % alignment == 0 &&
             ((uintptr_t)second & 4095) % alignment == 0;
  first = realloc(first, size + 2000); /* rbmm: region */
  good &= is_filled(first, 1, size) && is_filled(second, 2, size);
  free(first);
  free(second);
  return good;
}

static NOINLINE void failures(void) {
  void *unchanged = &errno, *block = unchanged;
  printf("%d", posix_memalign(&block, 4, 8) == EINVAL);
  printf("%d", posix_memalign(&block, 48, 8) == EINVAL);
  printf("%d", posix_memalign(&block, 64, huge) == ENOMEM);
  printf("%d", block == unchanged);
  errno = 0;
  char *none = aligned_alloc(64, huge); /* rbmm: region */
  printf("%d", !none && errno == ENOMEM);
  char *text = reallocarray(NULL, 3, 4); /* rbmm: region */
  strcpy(text, "still here");
  errno = 0;
  char *grown = reallocarray(text, huge, 2); /* rbmm: region */
  printf("%d %s", !grown && errno == ENOMEM, grown ? grown : text);
  printf(" %zu\n", malloc_usable_size(grown));
}

static NOINLINE void *xmalloc(size_t size) {
  void *block = malloc(size); /* rbmm: region */
  if (!block)
    abort();
  return block;
}

static char *kept;

static NOINLINE void through_a_wrapper(void) {
  char *brief = xmalloc(8); /* rbmm: region */
  kept = xmalloc(8);        /* rbmm: global (variable 'kept') */
  puts(strcpy(kept, strcpy(brief, "wrapped")));
}

int main(void) {
  for (size_t alignment = 8; alignment <= 16384; alignment *= 2)
    for (size_t size = 0; size < 5000; size = size * 3 + 1)
      putchar('0' + aligned(alignment, size));
  putchar('\n');
  failures();
  through_a_wrapper();
  return puts(kept) < 0;
}
