/* libregion's back end for the Boehm collector, with threads. */
#include "gc.h"

#include <semaphore.h>
#include <sys/wait.h>
#include <unistd.h>

typedef int creator(pthread_t *, const pthread_attr_t *, void *(*)(void *),
                    void *);

static atomic_int failures, running;

static void expect(bool holds) { failures += !holds; }

static size_t next_random(uint64_t *seed, size_t bound) {
  *seed = *seed * 6364136223846793005 + 1442695040888963407;
  return (*seed >> 33) % bound;
}

static void churn(uint64_t *seed, int depth) {
  rbmm_region region;
  create(&region, next_random(seed, 500) ? NULL : "some.c:7");
  size_t count = 1 + next_random(seed, next_random(seed, 8) ? 6 : 300);
  size_t size = 16 + next_random(seed, next_random(seed, 8) ? 50 : 3000);
  struct node *list =
      make_list(&region, next_random(seed, 4) ? &region : GLOBAL, count, size);
  for (size_t calls = depth ? next_random(seed, 4) : 0; calls; calls--)
    churn(seed, depth - 1);
  if (next_random(seed, 3) == 0)
    list = rbmm_gc_Realloc(&region, list, 16 + next_random(seed, 3000));
  expect(is_intact(list, count));
  if (next_random(seed, 3) == 0)
    rbmm_gc_Free(list);
  rbmm_RemoveRegion(&region);
}

static atomic_bool finished;

static void *work(void *first_seed) {
  uint64_t seed = (uintptr_t)first_seed;
  running++;
  while (!finished)
    churn(&seed, 4);
  return NULL;
}

static void in_child(void) {
  uint64_t seed = 1;
  churn(&seed, 4);
  collect_and_reuse();
  _exit(failures != 0);
}

/* The collections stop the workers at any instruction. */
TEST(threads_however_created_survive_collections_and_fork) {
  creator *const creators[] = {rbmm_gc_pthread_create, pthread_create,
                               GC_pthread_create};
  enum { THREADS = 3 };
  const char *text = getenv("STRESS_COLLECTIONS");
  long collections = text ? strtol(text, NULL, 10) : 200;
  pthread_t threads[THREADS];
  for (uintptr_t i = 0; i < THREADS; i++)
    assert_int_equal(creators[i](&threads[i], NULL, work, (void *)i), 0);
  while (running < THREADS)
    sched_yield();
  for (long i = 0; i < collections; i++) {
    GC_gcollect();
    usleep(i % 4 * 100);
    if (i % 50)
      continue;
    int status = 0;
    pid_t child = fork();
    if (child == 0)
      in_child();
    expect(waitpid(child, &status, 0) == child && status == 0);
  }
  finished = true;
  pthread_join(threads[0], NULL);
  pthread_join(threads[1], NULL);
  GC_pthread_join(threads[2], NULL);
  GC_gcollect();
  assert_int_equal(failures, 0);
}

enum { NODES = 20000 };

static sem_t ended;
static pthread_key_t key;

static void post_ended(void *list) {
  collect_and_reuse();
  expect(is_intact(list, NODES));
  sem_post(&ended);
}

static void *relay(void *list) {
  collect_and_reuse();
  expect(is_intact(list, NODES));
  pthread_setspecific(key, list);
  return make_list(GLOBAL, GLOBAL, NODES, 16);
}

static void *relay_and_exit(void *list) {
  rbmm_region skipped;
  create(&skipped, NULL);
  make_list(&skipped, &skipped, NODES, 16);
  rbmm_gc_pthread_exit(relay(list));
}

static NOINLINE pthread_t start_relay(void *(*function)(void *),
                                      const pthread_attr_t *attributes) {
  pthread_t thread = 0;
  expect(rbmm_gc_pthread_create(&thread, attributes, function,
                                make_list(GLOBAL, GLOBAL, NODES, 16)) == 0);
  return thread;
}

static void wait_until_ended(void) {
  while (sem_wait(&ended) != 0) {
  }
}

TEST(arguments_results_and_destructors_objects_stay_alive_and_no_longer) {
  enum { THREADS = 16 };
  pthread_t threads[THREADS];
  pthread_attr_t detached;
  pthread_attr_init(&detached);
  pthread_attr_setdetachstate(&detached, PTHREAD_CREATE_DETACHED);
  sem_init(&ended, 0, 0);
  pthread_key_create(&key, post_ended);
  size_t before = live_bytes();
  for (int i = 0; i < THREADS; i++) {
    threads[i] = start_relay(i % 2 ? relay : relay_and_exit, NULL);
    start_relay(relay, &detached);
    wait_until_ended();
    wait_until_ended();
  }
  collect_and_reuse();
  for (int i = 0; i < THREADS; i++) {
    void *list = NULL;
    assert_int_equal(rbmm_gc_pthread_join(threads[i], &list), 0);
    assert_true(is_intact(list, NODES));
  }
  assert_int_equal(failures, 0);
  assert_true(live_bytes() < before + THREADS / 2 * NODES * 32);
}

static int wait_for_any_signal(void *list) {
  sigset_t all;
  int number = 0;
  sigfillset(&all);
  rbmm_gc_pthread_sigmask(SIG_SETMASK, &all, NULL);
  rbmm_gc_sigprocmask(SIG_BLOCK, &all, NULL);
  rbmm_gc_sigfillset(&all);
  sem_post(&ended);
  sigwait(&all, &number);
  return is_intact(list, NODES) ? number : 0;
}

TEST(a_thread_that_blocks_every_signal_can_be_stopped) {
  sigset_t all, old;
  thrd_t thread = 0;
  int number = 0;
  sem_init(&ended, 0, 0);
  struct node *list = make_list(GLOBAL, GLOBAL, NODES, 16);
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &old);
  assert_int_equal(rbmm_gc_thrd_create(&thread, wait_for_any_signal, list),
                   thrd_success);
  pthread_sigmask(SIG_SETMASK, &old, NULL);
  wait_until_ended();
  collect_and_reuse();
  pthread_kill(thread, SIGXCPU);
  thrd_join(thread, &number);
  assert_int_equal(number, SIGXCPU);
}

int run_thread_tests(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(threads_however_created_survive_collections_and_fork),
      cmocka_unit_test(
          arguments_results_and_destructors_objects_stay_alive_and_no_longer),
      cmocka_unit_test(a_thread_that_blocks_every_signal_can_be_stopped),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
