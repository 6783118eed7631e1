/* Threads share regions, and the last user frees them. */
#include "list.h"

#include <pthread.h>
#include <semaphore.h>
#include <threads.h>

struct job {
  struct item *given, *made;
  long total;
};

static void *work(void *data) {
  struct job *job = data;
  job->total = sum(job->given) + sum(build(50)); /* rbmm: region */
  job->made = build(3000);                       /* rbmm: region */
  free(job->given);
  return NULL;
}

static NOINLINE void joined(void) {
  struct job jobs[4];
  pthread_t threads[4];
  for (int i = 0; i < 4; i++) {
    jobs[i].given = build(i + 1); /* rbmm: region */
    pthread_create(&threads[i], NULL, work, &jobs[i]);
  }
  for (int i = 0; i < 4; i++) {
    pthread_join(threads[i], NULL);
    printf("%ld %ld\n", jobs[i].total, sum(jobs[i].made));
  }
}

static sem_t may_start, done;
static long read_late;

static int read_when_told(void *list) {
  sem_wait(&may_start);
  read_late = sum(list);
  sem_post(&done);
  return 0;
}

/* rbmm-dump: ^  hand over r[0-9] at .*threads.c */
static NOINLINE void outlives_its_parent(void) {
  thrd_t thread;
  thrd_create(&thread, read_when_told, build(700)); /* rbmm: region */
  thrd_detach(thread);
}

static NOINLINE void start_for_caller(struct item *list) {
  thrd_t thread;
  thrd_create(&thread, read_when_told, list);
  thrd_detach(thread);
}

static NOINLINE void outlives_a_caller(void) {
  start_for_caller(build(800)); /* rbmm: region */
}

static NOINLINE void await_reader(void) {
  printf("%ld ", sum(build(2000)));
  sem_post(&may_start);
  sem_wait(&done);
  printf("%ld\n", read_late);
}

static void *read_slot(void *slot) {
  for (int i = 0; i < 3; i++) {
    sem_wait(&may_start);
    read_late = sum(*(struct item **)slot);
    sem_post(&done);
  }
  return NULL;
}

/* The parent itself never reads what it stores. */
static NOINLINE void stored_after_the_start(void) {
  struct item *slot = NULL;
  pthread_t thread;
  pthread_create(&thread, NULL, read_slot, &slot);
  for (int i = 0; i < 3; i++) {
    slot = build(10 + i); /* rbmm: region */
    await_reader();
  }
  pthread_join(thread, NULL);
}

static void *give_back(void *list) { return list; }

static NOINLINE void returned(void) {
  pthread_t thread;
  void *result = NULL;
  struct item *list = build(9); /* rbmm: global (pthread_create) */
  pthread_create(&thread, NULL, give_back, list);
  pthread_join(thread, &result);
  printf("%ld\n", sum(result));
}

static NOINLINE void not_started(void) {
  pthread_t thread;
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, (size_t)1 << 60);
  struct job job = {build(1), NULL, 0}; /* rbmm: region */
  printf("%d ", pthread_create(&thread, &attributes, work, &job));
  printf("%ld\n", sum(job.given));
}

int main(void) {
  sem_init(&may_start, 0, 0);
  sem_init(&done, 0, 0);
  joined();
  outlives_its_parent();
  await_reader();
  outlives_a_caller();
  await_reader();
  stored_after_the_start();
  returned();
  not_started();
  return 0;
}
