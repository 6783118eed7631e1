/* The allocator as it was declared before there was a size_t. */
/* rbmm-flags: -w */
#include <stdio.h>

// NOLINTBEGIN(clang-diagnostic-incompatible-library-redeclaration)
char *malloc(unsigned size);
char *calloc(unsigned count, unsigned size);
char *realloc(char *block, unsigned size);
int free(char *block);
// NOLINTEND(clang-diagnostic-incompatible-library-redeclaration)

int main(int argc, char **argv) {
  (void)argv;
  char *text = malloc(argc + 2);  /* rbmm: region */
  char *zeroes = calloc(argc, 9); /* rbmm: region */
  text[0] = 'a';
  text = realloc(text, 4000 * argc); /* rbmm: region */
  text[1] = zeroes[8];
  puts(text);
  free(text);
  free(zeroes);
  return 0;
}
