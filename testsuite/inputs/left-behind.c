/* Regions that their creator never removes: the first argument says why, and
   the second how often. Every block is freed, so a stock build stays small. */
#include "../c/list.h"

#include <pthread.h>
#include <setjmp.h>
#include <string.h>

static jmp_buf again;
static long total;

static NOINLINE void leave(int jumps) {
  if (jumps)
    longjmp(again, 1);
  pthread_exit(NULL);
}

static NOINLINE long descend(int depth, int jumps) {
  if (depth)
    return descend(depth - 1, jumps) ^ total;
  struct item *list = build(2), *other = build(1);
  total += sum(list);
  free(list->next);
  free(list);
  free(other);
  if (total)
    leave(jumps);
  return sum(other); // NOLINT(clang-analyzer-unix.Malloc): total is never 0
}

static void *exits(void *unused) {
  descend(0, 0);
  return unused;
}

struct link {
  struct link *previous;
  long remaining;
};

static pthread_barrier_t finished;

/* Each thread can reach its parent's region, and so all of its ancestors'. */
static void *chain(void *data) {
  struct link *given = data, *own = malloc(sizeof *own);
  *own = (struct link){given, given->remaining - 1};
  free(given->previous);
  given->previous = NULL;
  pthread_t thread;
  if (!own->remaining) {
    free(own);
    pthread_barrier_wait(&finished);
  } else if (pthread_create(&thread, NULL, chain, own) ||
             pthread_detach(thread)) {
    abort();
  }
  return NULL;
}

int main(int argc, char **argv) {
  static long round, rounds;
  pthread_t thread;
  rounds = argc == 3 ? strtol(argv[2], NULL, 10) : 0;
  if (strcmp(argv[1], "chain") == 0) {
    pthread_barrier_init(&finished, NULL, 2);
    struct link *first = calloc(1, sizeof *first);
    first->remaining = rounds;
    pthread_create(&thread, NULL, chain, first);
    pthread_barrier_wait(&finished);
    round = rounds;
  }
  for (; round < rounds && strcmp(argv[1], "pthread_exit") == 0; round++)
    if (pthread_create(&thread, NULL, exits, NULL) ||
        pthread_join(thread, NULL))
      abort();
  setjmp(again);
  if (round++ < rounds)
    descend((int)(round % 200 / 2 % (round % 64 ? 2 : 100)), 1);
  return printf("%ld\n", total) < 0;
}
