/* Finds an address by comparing it with guesses, which no flow analysis
   follows. So the region is removed too early, and check mode must say so. */
#include <stdint.h>
#include <stdlib.h>

int main(void) {
  int *number = calloc(1, sizeof *number); /* the region is created here */
  uintptr_t guess = 0;
  for (uintptr_t bit = (uintptr_t)1 << 47; bit; bit /= 2)
    if (guess + bit <= (uintptr_t)number)
      guess += bit;
  return *(volatile int *)guess; // NOLINT
}
