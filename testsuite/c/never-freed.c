/* Stock, this leaks 250 MB, in small objects and large ones.
   rbmm-peak-mb: 12 */
#include "list.h"

#include <string.h>

static NOINLINE char *text_of(size_t length) {
  char *text = malloc(length + 1); /* rbmm: region */
  memset(text, 'x', length);
  text[length] = '\0';
  return text;
}

int main(void) {
  long total = 0;
  for (int i = 0; i < 400; i++) {
    total += sum(build(10000)); /* rbmm: region */
    total += (long)strlen(text_of(300000 + i));
  }
  printf("%ld\n", total);
  return 0;
}
