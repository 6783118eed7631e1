/* Locks and atomic variables leave the objects that hold them in regions. */
#include "list.h"

#include <pthread.h>
#include <semaphore.h>
#include <stdatomic.h>
#include <stdint.h>
#include <string.h>
#include <threads.h>

struct guarded {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  sem_t slots;
  mtx_t twin;
  atomic_int users;
  struct item *items;
};

static struct item *_Atomic published;
static pthread_key_t key;

static NOINLINE void churn(void) { printf("%ld\n", sum(build(40))); }

static NOINLINE void by_locks(void) {
  struct guarded *g = calloc(1, sizeof *g); /* rbmm: region */
  pthread_mutex_init(&g->lock, NULL);
  pthread_cond_init(&g->changed, NULL);
  sem_init(&g->slots, 0, 1);
  mtx_init(&g->twin, mtx_plain);
  pthread_mutex_lock(&g->lock);
  sem_wait(&g->slots);
  g->items = build(3); /* rbmm: region */
  pthread_cond_broadcast(&g->changed);
  pthread_mutex_unlock(&g->lock);
  g->users++;
  printf("%d %ld\n", atomic_fetch_sub(&g->users, 1), sum(g->items));
}

static NOINLINE void lock_with(pthread_mutex_t *lock,
                               const pthread_mutexattr_t *attributes) {
  pthread_mutex_init(lock, attributes);
  pthread_mutex_lock(lock);
}

static NOINLINE void by_attributes(void) {
  pthread_mutexattr_t recursive, robust;
  pthread_mutexattr_init(&recursive);
  pthread_mutexattr_settype(&recursive, PTHREAD_MUTEX_RECURSIVE);
  pthread_mutexattr_init(&robust);
  pthread_mutexattr_setrobust(&robust, PTHREAD_MUTEX_ROBUST);
  pthread_mutex_t *lock = malloc(sizeof *lock); /* rbmm: region */
  lock_with(lock, &recursive);
  lock = malloc(sizeof *lock); /* rbmm: global (setrobust) */
  lock_with(lock, &robust);
}

static NOINLINE void by_store(void) {
  struct item *_Atomic local = NULL;
  atomic_store(&local, build(4));     /* rbmm: region */
  atomic_store(&published, build(5)); /* rbmm: global ('published') */
  struct item *old = atomic_exchange(&local, NULL);
  churn();
  printf("%ld\n", sum(old));
}

static NOINLINE void by_load(void) {
  struct item spare = {0}, *_Atomic local = &spare;
  atomic_load(&local)->next = build(6);     /* rbmm: region */
  atomic_load(&published)->next = build(7); /* rbmm: global ('published') */
  churn();
  printf("%ld\n", sum(&spare));
}

static NOINLINE int swap_in(struct item *_Atomic *slot, struct item **expected,
                            struct item *list) {
  return atomic_compare_exchange_strong(slot, expected, list);
}

static NOINLINE void by_comparison(void) {
  struct item *_Atomic local = NULL, *seen = NULL;
  swap_in(&local, &seen, build(8)); /* rbmm: region */
  swap_in(&local, &seen, NULL);
  churn();
  printf("%ld\n", sum(seen));
  struct item *current = NULL;
  swap_in(&published, &current, NULL);
  current->next = build(9); /* rbmm: global ('published') */
}

/* GCC keeps the expected value in a register. */
static NOINLINE void by_local_comparison(void) {
  struct item *_Atomic local = build(14), *seen = NULL; /* rbmm: region */
  while (!atomic_compare_exchange_weak(&local, &seen, NULL)) {
  }
  churn();
  printf("%ld\n", sum(seen));
}

static NOINLINE void by_sum(void) {
  static uintptr_t total;
  uintptr_t local = 1, text = (uintptr_t)strdup("-local"); /* rbmm: region */
  __sync_fetch_and_add(&local, text);
  text = (uintptr_t)strdup("total"); /* rbmm: global ('total') */
  __sync_fetch_and_add(&total, text);
  text = __sync_val_compare_and_swap(&local, 0, 0);
  churn();
  printf("%s %s\n", (char *)text, (char *)total);
}

static NOINLINE void by_key(void) {
  pthread_key_create(&key, NULL);
  pthread_setspecific(key, build(12)); /* rbmm: global (setspecific) */
}

static void *leave(void *unused) {
  (void)unused;
  pthread_exit(build(13)); /* rbmm: global (pthread_exit) */
}

int main(void) {
  pthread_t thread;
  void *result = NULL;
  by_locks();
  by_attributes();
  by_attributes();
  by_store();
  by_load();
  printf("%ld\n", sum(published));
  by_comparison();
  printf("%ld\n", sum(published));
  by_local_comparison();
  by_sum();
  by_key();
  printf("%ld\n", sum(pthread_getspecific(key)));
  pthread_create(&thread, NULL, leave, NULL);
  pthread_join(thread, &result);
  printf("%ld\n", sum(result));
  return 0;
}
