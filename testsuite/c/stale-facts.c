/* Before the pass, GCC learns that these wrappers return fresh memory which no
   other call can touch. Acting on that afterwards, it would move the loads past
   the removal, or keep a cursor in a register across a free. */
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

static NOINLINE __attribute__((malloc)) long *filled(long value) {
  long *cell = malloc(sizeof *cell); /* rbmm: region */
  if (cell)
    *cell = value;
  return cell;
}

static NOINLINE __attribute__((pure)) long peek(const long *cell) {
  return *cell;
}

static NOINLINE void release(long *cell) { free(cell); }

static NOINLINE long sinks(int wanted) {
  long *cell = filled(wanted + 40);
  long direct = *cell, indirect = peek(cell);
  if (wanted > 0)
    return direct + indirect;
  return 0;
}

static NOINLINE long reuses(int rounds) {
  long *kept = filled(0);
  for (int i = 0; i < rounds; i++) {
    long *next = malloc(sizeof *next); /* rbmm: region */
    *next = *kept + i;
    release(kept);
    kept = next;
  }
  return *kept;
}

int main(int argc, char **argv) {
  (void)argv;
  printf("%ld %ld\n", sinks(argc), reuses(argc * 20000));
  return 0;
}
