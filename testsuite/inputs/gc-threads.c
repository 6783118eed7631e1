/* Threads that never free: with every signal blocked, with results that wait
   for a join, and outliving main.
   rbmm-peak-mb: 48
   rbmm-stats: collections > 3 */
#include <pthread.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

enum { THREADS = 8 };

struct cell {
  struct cell *next;
  long number;
};

static NOINLINE struct cell *build(int length) {
  struct cell *list = NULL;
  while (length--) {
    struct cell *cell = malloc(sizeof *cell); /* rbmm: region */
    *cell = (struct cell){list, length};
    list = cell;
  }
  return list;
}

static NOINLINE long sum(const struct cell *list) {
  long total = 0;
  for (; list; list = list->next)
    total += list->number;
  return total;
}

static _Atomic(char *) latest;

static void *work(void *argument) {
  long total = 0;
  for (int i = 0; i < 300; i++) {
    latest = calloc(1, 30000); /* rbmm: global */
    total += sum(build(300)) + sum(argument);
  }
  struct cell *result = malloc(sizeof *result); /* rbmm: global */
  *result = (struct cell){NULL, total};
  if (sum(argument) % 2)
    pthread_exit(result);
  return result;
}

static void *await_signal(void *unused) {
  sigset_t all;
  int number = 0;
  sigfillset(&all);
  sigwait(&all, &number);
  printf("signal %d, %ld\n", number, sum(work(NULL)));
  return unused;
}

int main(void) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, NULL);
  pthread_t threads[THREADS], waiter;
  pthread_create(&waiter, NULL, await_signal, NULL);
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, work, build(100 + i));
  for (int i = 0; i < THREADS; i++) {
    void *result = NULL;
    pthread_join(threads[i], &result);
    printf("%ld\n", sum(result));
  }
  pthread_kill(waiter, SIGUSR1);
  pthread_exit(NULL);
}
