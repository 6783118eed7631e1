/* Under global=gc, freeing an object of a region leaves its neighbours be. */
#include "common.h"

int main(void) {
  rbmm_compact *region = rbmm_CreateCompact();
  char *volatile texts[3];
  for (int i = 0; i < 3; i++)
    texts[i] = memcpy(rbmm_AllocFromCompact(region, 5), "text", 5);
  free(texts[0]);
  char *grown = realloc(texts[1], 1000);
  EXPECT(strcmp(grown, "text") == 0);
  memset(grown, 'x', 1000);
  rbmm_DissolveCompact(region);
  free(texts[1]); // NOLINT(clang-analyzer-unix.Malloc): it never moved out
  for (int i = 0; i < 1000; i++)
    memset(rbmm_AllocFromCompact(rbmm_CreateCompact(), 64), 'x', 64);
  EXPECT(strcmp(texts[2], "text") == 0);
}
