/* A child forked while other threads are allocating must be able to allocate
   without deadlock and must see the objects it inherited. */
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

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

/* The address sanitizer's own allocator can be left locked in the child. */
#ifdef __SANITIZE_ADDRESS__
#define CHILD_ALLOCATES 0
#else
#define CHILD_ALLOCATES 1
#endif

static atomic_int stop;

static void *allocate(void *arg) {
  while (!stop) {
    struct item *list = NULL;
    for (int i = 0; i < 4000; i++)
      list = make(i, list);
    for (struct item *next; list; list = next) {
      next = list->next;
      free(list);
    }
  }
  return arg;
}

static NOINLINE struct item *build(int seed) { return make(seed, NULL); }

int main(void) {
  pthread_t thread[2];
  unsigned long expected = churn();
  for (int i = 0; i < 2; i++)
    if (pthread_create(&thread[i], NULL, allocate, NULL))
      return 1;
  for (int i = 0; i < 30; i++) {
    struct item *inherited = build(i);
    int status;
    pid_t child = fork();
    if (child == 0) {
      alarm(5);
      if (CHILD_ALLOCATES && churn() != expected)
        abort();
      _exit(sum(inherited) % 251);
    }
    if (child < 0 || waitpid(child, &status, 0) < 0 || !WIFEXITED(status))
      return 1;
    printf("child %d: %d\n", i, WEXITSTATUS(status));
  }
  stop = 1;
  for (int i = 0; i < 2; i++)
    pthread_join(thread[i], NULL);
  return 0;
}
