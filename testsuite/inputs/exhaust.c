/* For each size given, allocates such blocks until there is no memory, frees
   them, and prints how many megabytes it got. */
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>

static __attribute__((noinline)) size_t exhaust(size_t size) {
  void **list = NULL;
  size_t count = 0;
  errno = 0;
  for (void **block; (block = malloc(size)); list = block, count++)
    *block = list;
  if (errno != ENOMEM)
    abort();
  for (void **next; list; list = next) {
    next = *list;
    free(list);
  }
  return count * size >> 20;
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++)
    printf("%zu\n", exhaust(strtoul(argv[i], NULL, 10)));
  return 0;
}
