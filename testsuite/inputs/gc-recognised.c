/* A program that was written for the collector, with threads and a finalizer.
   rbmm-flags: -lgc
   rbmm-stats: region_allocations > 400000 */
#define GC_THREADS
#include <gc/gc.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

struct cell {
  struct cell *next;
  long *numbers;
};

static NOINLINE long temporary(int length) {
  struct cell *list = NULL;
  for (int i = 0; i < length; i++) {
    struct cell *cell = GC_MALLOC(sizeof *cell);    /* rbmm: region */
    long *numbers = GC_MALLOC_ATOMIC(sizeof(long)); /* rbmm: region */
    numbers[0] = cell->next ? -1 : i;
    *cell = (struct cell){list, numbers};
    list = cell;
  }
  long *grown = GC_MALLOC(2 * sizeof *grown); /* rbmm: region */
  grown = GC_REALLOC(grown, 400 * sizeof *grown);
  long sum = grown[399];
  GC_FREE(grown);
  for (; list; list = list->next)
    sum += list->numbers[0];
  return sum;
}

static void *work(void *unused) {
  (void)unused;
  long *sum = GC_MALLOC(sizeof *sum); /* rbmm: global */
  for (int i = 0; i < 1000; i++) {
    *sum += temporary(100);
    if (i % 200 == 0)
      GC_gcollect();
  }
  return sum;
}

static int finalized;

static void finalize(void *object, void *unused) {
  (void)unused;
  finalized += strcmp(object, "mortal") == 0;
}

static NOINLINE void make_mortal(void) {
  char *text = GC_MALLOC(8); /* rbmm: global */
  memcpy(text, "mortal", sizeof "mortal");
  GC_REGISTER_FINALIZER(text, finalize, NULL, NULL, NULL);
}

int main(void) {
  GC_INIT();
  pthread_t threads[3];
  for (int i = 0; i < 3; i++)
    pthread_create(&threads[i], NULL, work, NULL);
  for (int i = 0; i < 3; i++) {
    void *sum = NULL;
    pthread_join(threads[i], &sum);
    printf("%ld\n", *(long *)sum);
  }
  for (int i = 0; i < 100; i++)
    make_mortal();
  GC_gcollect();
  printf("%d\n", finalized > 50);
  return 0;
}
