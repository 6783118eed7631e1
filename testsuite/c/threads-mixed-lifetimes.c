/* One region parameter of `fill` serves a list that a caller returns and one
   that it gives to a thread. The caller's caller would not count that thread.
 */
#include "list.h"

#include <pthread.h>
#include <semaphore.h>

struct lists {
  struct item *a, *b, *c, *d;
};

static NOINLINE void fill(struct lists *lists) {
  *lists = (struct lists){build(1), build(2), build(3), build(4)};
}

static sem_t may_start;
static pthread_t thread;

static void *read_when_told(void *list) {
  sem_wait(&may_start);
  printf("%ld\n", sum(list));
  return NULL;
}

static NOINLINE struct item *without_a_thread(void) {
  struct lists lists;
  fill(&lists); /* rbmm: region */
  printf("%ld\n", sum(lists.b));
  return lists.a;
}

static NOINLINE struct item *with_a_thread(void) {
  struct lists lists;
  fill(&lists); /* rbmm: global (another lifetime) */
  pthread_create(&thread, NULL, read_when_told, lists.b);
  return lists.a;
}

int main(void) {
  sem_init(&may_start, 0, 0);
  printf("%ld\n", sum(without_a_thread()));
  printf("%ld\n", sum(with_a_thread()));
  printf("%ld\n", sum(build(50)));
  sem_post(&may_start);
  return pthread_join(thread, NULL);
}
