/* Indirect calls, in pairs that differ in whether outside code may be called.
 */
/* rbmm-flags: -Wno-cast-function-type */
#define _GNU_SOURCE
#include "list.h"

#include <dlfcn.h>
#include <string.h>

static struct item *kept;

struct shape {
  struct item *(*make)(int count);
  long (*read)(const struct item *list);
};

static NOINLINE struct item *build_twice(int count) { return build(2 * count); }
static NOINLINE long first(const struct item *list) { return list->value; }

static const struct shape shapes[] = {{build, sum}, {build_twice, first}};

static NOINLINE long by_table(int index) {
  struct item *list = shapes[index].make(5); /* rbmm: region */
  return shapes[1 - index].read(list);
}

static NOINLINE long look(struct item *list) { return list->value; }
static NOINLINE long keep(struct item *list) { return (kept = list)->value; }

static long (*readers[])(struct item *) = {look, look};
static long (*keepers[])(struct item *) = {look, look};

static NOINLINE long by_variable(int index) {
  return readers[index](build(6)) + /* rbmm: region */
         keepers[index](build(7));  /* rbmm: global (variable 'kept') */
}

static NOINLINE void each(struct item *list, void (*visit)(void *, long),
                          void *context) {
  for (; list; list = list->next)
    visit(context, list->value);
}

static NOINLINE void collect(void *context, long value) {
  struct item **list = context, *item = malloc(sizeof *item);
  *item = (struct item){*list, value};
  *list = item;
}

static NOINLINE long by_callback(void) {
  struct item *copy = NULL;
  each(build(8), collect, &copy); /* rbmm: region */
  return sum(copy);
}

static NOINLINE size_t own_length(const char *text) { return strlen(text); }

static NOINLINE long by_outside_code(int outside) {
  size_t (*volatile known)(const char *) = outside ? own_length : strlen;
  size_t (*volatile unknown)(const char *) = own_length;
  if (outside)
    *(void *volatile *)&unknown = dlsym(RTLD_DEFAULT, "strlen");
  char *brief = calloc(2, 1);   /* rbmm: region */
  char *lasting = calloc(2, 1); /* rbmm: global (indirect call) */
  return (long)(known(brief) + unknown(lasting));
}

static NOINLINE void drop(struct item *list) { free(list); }

/* It works on x86-64, and common libraries count on it. */
static NOINLINE void by_another_type(void) {
  void (*volatile visit)(void *, void *) = (void (*)(void *, void *))drop;
  void *(*volatile last)(void *, int) = (void *(*)(void *, int))free;
  visit(build(1), NULL);                      /* rbmm: region */
  void *volatile ignored = last(build(1), 0); /* rbmm: region */
  (void)ignored;
}

static NOINLINE int by_value(const void *a, const void *b) {
  return (int)((*(struct item *const *)b)->value -
               (*(struct item *const *)a)->value);
}

static NOINLINE int by_value_keeping(const void *a, const void *b) {
  kept = *(struct item *const *)a;
  return by_value(a, b);
}

static NOINLINE long by_qsort(void) {
  struct item *brief[9], *lasting[9];
  for (int i = 0; i < 9; i++) {
    brief[i] = build(i + 1);   /* rbmm: region */
    lasting[i] = build(i + 1); /* rbmm: global (variable 'kept') */
  }
  qsort(brief, 9, sizeof(struct item *), by_value);
  qsort(lasting, 9, sizeof(struct item *), by_value_keeping);
  return sum(brief[0]) + sum(lasting[8]);
}

int main(int argc, char **argv) {
  (void)argv;
  keepers[argc] = keep;
  printf("%ld %ld\n", by_table(argc - 1), by_table(argc));
  printf("%ld\n", by_variable(argc));
  printf("%ld\n", sum(kept));
  printf("%ld %ld\n", by_callback(), by_outside_code(argc));
  by_another_type();
  printf("%ld\n", by_qsort());
  return sum(kept) == 0;
}
