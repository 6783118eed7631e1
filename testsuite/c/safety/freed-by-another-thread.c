/* Objects allocated by one thread must be readable and freeable by another,
   both while the first is still allocating and after it has exited. */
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

enum { COUNT = 20000 };

struct mailbox {
  sem_t ready;
  struct item *slot[COUNT];
};

static NOINLINE void build(struct mailbox *box, int i) {
  box->slot[i] = make(i, NULL); /* rbmm: region */
  sem_post(&box->ready);
}

static void *producer(void *box) {
  for (int i = 0; i < COUNT; i++)
    build(box, i);
  printf("producer churn %lu\n", churn());
  return NULL;
}

int main(void) {
  struct mailbox box;
  pthread_t thread;
  unsigned long h = 0;
  sem_init(&box.ready, 0, 0);
  if (pthread_create(&thread, NULL, producer, &box))
    return 1;
  for (int i = 0; i < COUNT; i++) {
    if (i == COUNT / 2) {
      pthread_join(thread, NULL);
      printf("consumer churn %lu\n", churn());
    }
    sem_wait(&box.ready);
    h = h * 33 + sum(box.slot[i]);
    free(box.slot[i]);
  }
  printf("received %lu\n", h);
  return 0;
}
