/* The argument of a detached thread must stay valid after the function that
   allocated it and started the thread has returned. */
#include <pthread.h>
#include <semaphore.h>
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

struct item {
  struct item *next;
  unsigned long word[5];
};

static NOINLINE struct item *make(unsigned long seed, struct item *next) {
  struct item *it = malloc(sizeof *it); /* rbmm: region */
  it->next = next;
  for (int i = 0; i < 5; i++)
    it->word[i] = seed * 31 + i;
  return it;
}

static NOINLINE unsigned long sum(const struct item *it) {
  unsigned long h = 0;
  for (; it; it = it->next)
    for (int i = 0; i < 5; i++)
      h = h * 33 + it->word[i];
  return h;
}

static NOINLINE unsigned long churn(void) {
  struct item *list = NULL;
  for (int i = 0; i < 4000; i++)
    list = make(9000 + i, list);
  return sum(list);
}

static sem_t go, done;
static unsigned long result;

static void *reader(void *arg) {
  sem_wait(&go);
  result = churn();
  result += sum(arg);
  sem_post(&done);
  return NULL;
}

static NOINLINE void build(int seed) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, reader, make(seed, make(seed + 9, NULL))))
    exit(1);
  pthread_detach(thread);
}

int main(void) {
  sem_init(&go, 0, 0);
  sem_init(&done, 0, 0);
  for (int i = 0; i < 4; i++) {
    build(i);
    printf("churn %lu\n", churn());
    sem_post(&go);
    sem_wait(&done);
    printf("reader %lu\n", result);
  }
  return 0;
}
