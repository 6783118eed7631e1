/* Uses a block of SIZE bytes, in the way that its argument names, after its
   region's removal. */
#include <region.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
  if (argc != 3)
    return 2;
  rbmm_region region;
  rbmm_CreateCheckedRegion(&region, "the test's site");
  volatile char *block = rbmm_Calloc(&region, 1, strtoul(argv[2], NULL, 10));
  if (strcmp(argv[1], "protected") == 0)
    rbmm_IncrProtection(&region);
  rbmm_RemoveRegion(&region);
  if (strcmp(argv[1], "free") == 0)
    rbmm_Free((void *)block);
  else if (strcmp(argv[1], "write") == 0)
    *block = 1;
  else if (strcmp(argv[1], "elsewhere") == 0)
    return *(volatile char *)(uintptr_t)(argc - 3); // NOLINT
  else
    return *block;
  return 0;
}
