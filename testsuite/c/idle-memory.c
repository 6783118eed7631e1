/* Memory that no object uses stays small: in the caches of 300 idle threads,
   and in the gaps of regions that were thinned out one after another.
   rbmm-peak-mb: 90 */
#include "list.h"

#include <pthread.h>

enum { THREADS = 300, LONG = 1200000 };

static pthread_barrier_t turn, end;

static NOINLINE long thin(struct item *list, int keep_one_in) {
  for (struct item *kept = list; kept; kept = kept->next)
    for (int i = 1; i < keep_one_in && kept->next; i++) {
      struct item *gone = kept->next;
      kept->next = gone->next;
      free(gone);
    }
  return sum(list);
}

static void *work(void *unused) {
  thin(build(50000), 50000); /* rbmm: region */
  pthread_barrier_wait(&turn);
  pthread_barrier_wait(&end);
  return unused;
}

static NOINLINE long nest(int levels) {
  struct item *list = build(LONG); /* rbmm: region */
  thin(list, 100);
  return (levels ? nest(levels - 1) : 0) + sum(list);
}

int main(void) {
  pthread_t thread;
  pthread_barrier_init(&turn, NULL, 2);
  pthread_barrier_init(&end, NULL, THREADS + 1);
  for (int i = 0; i < THREADS; i++) {
    if (pthread_create(&thread, NULL, work, NULL))
      return 1;
    pthread_barrier_wait(&turn);
  }
  printf("%ld\n", nest(7));
  pthread_barrier_wait(&end);
  return 0;
}
