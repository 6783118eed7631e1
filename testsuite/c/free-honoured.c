/* One region lives for the whole run while 300 MB pass through it. A freed
   block is reused, and an emptied page serves other sizes.
   rbmm-stats: regions_created == 1
   rbmm-stats: global_allocations == 0
   rbmm-peak-mb: 16 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SLOTS = 2000, PHASES = 60, STEPS = 10000 };

int main(void) {
  unsigned char **slots = calloc(SLOTS, sizeof *slots); /* rbmm: region */
  unsigned long random = 1, total = 0;
  for (int phase = 0; phase < PHASES; phase++)
    for (int step = 0; step < STEPS; step++) {
      size_t size = 16 + 17 * (size_t)phase;
      random = random * 6364136223846793005UL + 1;
      unsigned char **slot = &slots[(random >> 33) % SLOTS];
      total += *slot ? **slot : 0;
      free(*slot);
      *slot = malloc(size); /* rbmm: region */
      memset(*slot, step, size);
    }
  printf("%lu\n", total);
  return 0;
}
