/* Computed gotos, cleanups run by unwinding, nested functions, and calls that
   do not match their callee.
   rbmm-flags: -fexceptions -w */
#include "list.h"

#include <pthread.h>

static NOINLINE long computed(int choice) {
  static void *const labels[] = {&&first, &&second};
  struct item *list = build(5); /* rbmm: global (cannot hold regions) */
  goto *labels[choice];
first:
  list = list->next;
second:
  return sum(list);
}

static void report(struct item **list) { printf("cleanup %ld\n", sum(*list)); }

static NOINLINE void leave(long total) {
  if (total)
    pthread_exit(NULL);
}

static void *unwinds(void *unused) {
  __attribute__((cleanup(report))) struct item *list = NULL;
  list = build(6);      /* rbmm: region */
  leave(sum(build(7))); /* rbmm: region */
  return unused;
}

static NOINLINE struct item *untyped() { return build(2); }

static struct item *kept;

static NOINLINE void keep(struct item *list) { kept = list; }

/* GCC itself gets this wrong when it optimises. */
static NOINLINE void forward(struct item *list) {
#if defined __OPTIMIZE__ || defined __clang__
  keep(list);
#else
  __builtin_apply((void (*)())keep, __builtin_apply_args(), 0);
#endif
}

int main(int argc, char **argv) {
  (void)argv;
  pthread_t thread;
  printf("%ld %ld\n", computed(argc), computed(argc - 1));
  if (pthread_create(&thread, NULL, unwinds, NULL) ||
      pthread_join(thread, NULL))
    return 1;
  printf("%ld\n", sum(untyped(argc, 2.5)));

  forward(build(3)); /* rbmm: global */
  printf("%ld\n", sum(kept));

  struct item *outer = NULL;
#ifndef __clang__
  NOINLINE void grow(int count) { outer = build(count); } /* rbmm: region */
  grow(argc + 8);
#endif
  printf("%ld\n", sum(outer));
  return 0;
}
