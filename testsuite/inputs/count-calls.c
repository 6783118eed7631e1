/* Linked with --wrap=malloc, this prints how often a stock program called it.
 */
#include <stdio.h>

void *real_malloc(size_t size) __asm__("__real_malloc");
void *counting_malloc(size_t size) __asm__("__wrap_malloc");

static long calls;

void *counting_malloc(size_t size) {
  calls++;
  return real_malloc(size);
}

__attribute__((destructor)) static void report(void) {
  fprintf(stderr, "%ld\n", calls);
}
