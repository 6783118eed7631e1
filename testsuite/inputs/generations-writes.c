/* Old objects get the only pointers to young ones, in several threads and then
   in a child process. Between writes, minor collections free what they do not
   find, and new objects overwrite it. */
#include <gc/gc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOINLINE __attribute__((noinline))

enum { THREADS = 3, ROUNDS = 24, FEW = 12, MANY = 1500, WAYS = 4 };

struct leaf {
  long value, check;
};

static _Atomic(struct leaf *) latest;
static struct leaf **tables[THREADS + 1][2];

static NOINLINE struct leaf *new_leaf(long value) {
  struct leaf *leaf = malloc(sizeof *leaf); /* rbmm: global */
  *leaf = (struct leaf){value, ~value};
  latest = leaf;
  return leaf;
}

static NOINLINE struct leaf *new_local_leaf(long value) {
  struct leaf *leaf = malloc(sizeof *leaf); /* rbmm: region */
  *leaf = (struct leaf){value, ~value};
  return leaf;
}

static NOINLINE long sum(struct leaf **table, size_t count) {
  long total = 0;
  for (size_t i = 0; i < count; i++) {
    if (table[i]->check != ~table[i]->value)
      abort();
    total += table[i]->value * (long)(i + 1);
  }
  return total;
}

static int compare(const void *a, const void *b) {
  long left = (*(struct leaf *const *)a)->value;
  long right = (*(struct leaf *const *)b)->value;
  return (left > right) - (left < right);
}

/* Its region's pages, and a large object, are used again and again. */
static NOINLINE long churn(void) {
  struct leaf **table = malloc(MANY * sizeof(void *)); /* rbmm: region */
  for (long i = 0; i < MANY; i++)
    table[i] = new_local_leaf(-i);
  for (long i = 0; i < MANY; i++)
    new_leaf(-i);
  return sum(table, MANY);
}

static NOINLINE void fill(struct leaf **table, size_t count) {
  for (size_t i = 0; i < count; i++)
    table[i] = new_leaf((long)i);
}

/* Writes only a part, so that most of a large table's pages stay clean. */
static NOINLINE void renew(struct leaf **table, size_t count, long round) {
  struct leaf *young[FEW / 2];
  size_t at = (size_t)round * 101 % (count - FEW / 2);
  for (long i = 0; i < FEW / 2; i++)
    young[i] = new_leaf(round * 7919 % 1009 + i);
  if (round % WAYS == 0)
    memcpy(table + at, young, sizeof young);
  else
    table[at] = young[0];
  if (round % WAYS == 1)
    qsort(table, count, sizeof(void *), compare);
}

static NOINLINE long work(long who) {
  long total = 0;
  size_t grown = FEW;
  struct leaf **small = malloc(grown * sizeof(void *)); /* rbmm: region */
  struct leaf **large = malloc(MANY * sizeof(void *));  /* rbmm: region */
  struct leaf **local = malloc(MANY * sizeof(void *));  /* rbmm: region */
  struct leaf ***global = tables[who];
  global[0] = malloc(FEW * sizeof(void *));  /* rbmm: global */
  global[1] = malloc(MANY * sizeof(void *)); /* rbmm: global */
  fill(small, grown);
  fill(large, MANY);
  fill(global[0], FEW);
  fill(global[1], MANY);
  for (long i = 0; i < MANY; i++)
    local[i] = new_local_leaf(i);
  for (long round = 0; round < ROUNDS; round++) {
    renew(small, grown, round);
    renew(large, MANY, round);
    renew(global[0], FEW, round);
    renew(global[1], MANY, round);
    for (long i = round; i < MANY; i += ROUNDS)
      local[i] = new_local_leaf(round);
    if (round % WAYS == 2) {
      small = realloc(small, 2 * grown * sizeof(void *));
      fill(small + grown, grown);
      grown *= 2;
    }
    GC_start_incremental_collection();
    total += churn();
    total += sum(small, grown) + sum(large, MANY) + sum(local, MANY) +
             sum(global[0], FEW) + sum(global[1], MANY);
  }
  return total;
}

static long totals[THREADS];

static void *run(void *total) {
  *(long *)total = work((long *)total - totals);
  return NULL;
}

int main(void) {
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, run, &totals[i]);
  pid_t child = fork();
  long own = work(THREADS);
  if (child == 0) {
    printf("child %ld\n", own);
    return 0;
  }
  int status = -1;
  waitpid(child, &status, 0);
  printf("parent %ld, status %d\n", own, status);
  for (int i = 0; i < THREADS; i++) {
    pthread_join(threads[i], NULL);
    printf("thread %ld\n", totals[i]);
  }
  return 0;
}
