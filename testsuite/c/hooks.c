/* A library that allocates only through function pointers. */
#include "list.h"

#include <string.h>

struct hooks {
  void *(*allocate)(size_t size);
  void *(*resize)(void *block, size_t size);
  void (*release)(void *block);
};

static NOINLINE long work(const struct hooks *hooks, int count) {
  long *values = hooks->allocate(sizeof *values); /* rbmm: region */
  for (int i = 0; i < count; i++) {
    values = hooks->resize(values, (i + 1) * sizeof *values); /* rbmm: region */
    values[i] = i;
  }
  long last = values[count - 1];
  hooks->release(values);
  return last;
}

static long requests;

static NOINLINE void *counting(size_t size) {
  requests++;
  return malloc(size); /* rbmm: region */
}

static struct hooks in_use = {malloc, realloc, free};

static void *latest;

static NOINLINE void *tracking(size_t size) {
  void *block = calloc(1, size); /* rbmm: global (variable 'latest') */
  latest = block;
  return block;
}

static void *(*allocate_tracked)(size_t size) = malloc;

static NOINLINE void tracked_work(void) {
  char *text = allocate_tracked(8); /* rbmm: global (variable 'latest') */
  strcpy(text, "tracked");
}

int main(void) {
  printf("%ld\n", work(&in_use, 300));
  in_use.allocate = counting;
  printf("%ld\n", work(&in_use, 200));
  tracked_work();
  allocate_tracked = tracking;
  tracked_work();
  printf("%ld %s\n", requests, (char *)latest);
  return 0;
}
/* rbmm-stats: region_allocations == 502 */
