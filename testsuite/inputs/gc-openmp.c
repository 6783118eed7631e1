/* Threads that a library created allocate, and collect.
   rbmm-flags: -fopenmp
   rbmm-stats: collections > 3 */
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

struct cell {
  struct cell *next;
  long numbers[30];
};

static _Atomic(struct cell *) latest;

static NOINLINE long work(int seed) {
  struct cell *list = NULL;
  for (int i = 0; i < 1000; i++) {
    struct cell *cell = malloc(sizeof *cell); /* rbmm: global */
    *cell = (struct cell){list, {seed + i}};
    latest = list = cell;
  }
  long sum = 0;
  for (; list; list = list->next)
    sum += list->numbers[0];
  return sum;
}

int main(void) {
  long sum = 0;
#pragma omp parallel for num_threads(4) reduction(+ : sum)
  for (int i = 0; i < 200; i++)
    sum += work(i);
  printf("%ld\n", sum);
  return 0;
}
