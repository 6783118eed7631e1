/* A caller protects a region that it needs after the call, that it passes
   twice, or that another argument reaches. Check mode shows any mistake.
   rbmm-dump: call .* extend: region r[0-9]+ protected
   rbmm-dump: call .* extend: region r[0-9]+$
   rbmm-dump: call .* extend_first: region r[0-9]+ protected */
#include "list.h"

static NOINLINE void lengthen(struct item *list) {
  while (list->next)
    list = list->next;
  list->next = build(5); /* rbmm: region */
}

static NOINLINE long extend(struct item *list, int count) {
  lengthen(list);
  int any = sum(list) > 0;
  return any + sum(build(count));
}

static NOINLINE long extend_first(struct item *first, struct item **second,
                                  int count) {
  lengthen(first);
  long total = sum(build(count));
  return total + sum(*second);
}

/* No caller lets this one remove the list, so none protects it: it must do so
   itself, although it has no further use for the list. */
static NOINLINE long never_released(struct item *list, int count) {
  return extend(list, count) + 1;
}

int main(int argc, char **argv) {
  (void)argv;
  struct item *needed = build(10); /* rbmm: region */
  printf("%ld\n", extend(needed, argc));
  printf("%ld\n", never_released(needed, argc));
  printf("%ld\n", sum(needed));
  printf("%ld\n", extend(build(20), argc)); /* rbmm: region */

  struct item *aliased = build(30); /* rbmm: region */
  printf("%ld\n", extend_first(aliased, &aliased, argc));
  struct item *other = build(40); /* rbmm: region */
  printf("%ld\n", extend_first(build(50), &other, argc));
  printf("%ld\n", sum(other));
  return 0;
}
