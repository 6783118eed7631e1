/* 40 MB of every size are freed in no order, and as much is then wanted from
   malloc. The region lives on, but must not keep their pages.
   rbmm-peak-mb: 74 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { COUNT = 80000 };

char *kept[COUNT];

static size_t size_of(long index) { return 1 + index * 2654435761U % 1021; }

int main(void) {
  char **texts = malloc(COUNT * sizeof *texts);
  for (long i = 0; i < COUNT; i++)
    texts[i] = memset(malloc(size_of(i)), 1, size_of(i)); // rbmm: region
  long sum = 0;
  for (long i = 1; i < COUNT; i++) {
    sum += *texts[i * 7919 % COUNT];
    free(texts[i * 7919 % COUNT]); // rbmm-free: runs
  }
  for (long i = 0; i < COUNT; i++)
    kept[i] = memset(malloc(size_of(i)), 2, size_of(i)); // rbmm: global
  printf("%ld\n", sum + *texts[0] + *kept[sum % COUNT]);
  return 0;
}
