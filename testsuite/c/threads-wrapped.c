/* A wrapper of pthread_create, which has the thread's function in a variable.
 */
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>

struct item {
  struct item *next;
  long number;
};

struct job {
  struct item *items;
};

static void add(struct job *job, long number) {
  struct item *item = malloc(sizeof *item); // rbmm: region
  *item = (struct item){job->items, number};
  job->items = item;
}

static void *squares(void *job) {
  for (long i = 0; i < 1000; i++)
    add(job, i * i);
  return NULL;
}

static void *evens(void *job) {
  for (long i = 0; i < 1000; i++)
    add(job, 2 * i);
  return NULL;
}

__attribute__((noinline)) static pthread_t start(void *(*work)(void *),
                                                 struct job *job) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, work, job) != 0)
    abort();
  return thread;
}

int main(void) {
  for (int round = 0; round < 20; round++) {
    struct job *jobs = calloc(2, sizeof *jobs); // rbmm: region
    pthread_t threads[] = {start(squares, &jobs[0]), start(evens, &jobs[1])};
    for (int i = 0; i < 2; i++) {
      long sum = 0;
      pthread_join(threads[i], NULL);
      for (const struct item *item = jobs[i].items; item; item = item->next)
        sum += item->number;
      printf("%ld\n", sum);
    }
  }
  return 0;
}
