/* Frees that are left out, in pairs with those that must run. The peak shows
   up any that is wrongly left out.
   rbmm-peak-mb: 12 */
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

enum { ROUNDS = 4000, LENGTH = 6, PADDING = 900 };

struct item {
  struct item *next;
  char *name;
  long references;
};

struct list {
  struct item *first;
  long count;
};

static long destroyed;
static char *last_name;

APART static struct item *push(struct item *next, char *name) {
  struct item *item = malloc(sizeof *item); // rbmm: region
  *item = (struct item){next, name, 1};
  return item;
}

APART static char *new_name(int number) {
  char *name = malloc(PADDING + number);
  snprintf(name, PADDING, "item %d", number);
  return name;
}

/* It cannot be cloned, so what it returns is malloc's. */
APART static char *format_name(const char *format, ...) {
  char *name = calloc(10, PADDING);
  va_list rest;
  va_start(rest, format);
  vsnprintf(name, PADDING, format, rest);
  va_end(rest);
  return name;
}

APART static struct item *build(void) {
  struct item *list = NULL;
  for (int i = 0; i < LENGTH; i++)
    list = push(list, new_name(i));
  return list;
}

APART static struct item *build_mixed(void) {
  return push(build(), format_name("%d", 7));
}

APART static long total(const struct item *item) {
  long sum = 0;
  for (; item; item = item->next)
    sum += (long)strlen(item->name);
  return sum;
}

APART static void destroy(struct item *item) {
  if (!item)
    return;
  destroy(item->next);
  free(item->name);
  free(item);
}

APART static void destroy_counting(struct item *item) {
  destroyed++;
  destroy(item);
}

APART static void release(struct item *item) {
  if (--item->references == 0)
    destroy(item);
}

APART static void clear(struct list *list) {
  destroy(list->first);
  memset(list, 0, sizeof *list);
}

APART static long walked(void) {
  struct item *list = build();
  long sum = total(list);
  destroy(list); // rbmm-free: dead
  return sum;
}

APART static long looped(void) {
  struct item *list = build();
  long sum = total(list);
  while (list) { // rbmm-dump: dead loop
    struct item *next = list->next;
    free(list->name); // rbmm-free: dead
    free(list);       // rbmm-free: dead
    list = next;
  }
  return sum;
}

APART static long looped_counting(void) {
  long count = 0;
  for (struct item *list = build(), *next; list; list = next, count++) {
    next = list->next;
    free(list->name); // rbmm-free: dead
    free(list);
  }
  return count;
}

APART static long with_effect(void) {
  destroy_counting(build()); // rbmm-free: runs
  return destroyed;
}

APART static long with_stray(void) {
  struct item *list = build_mixed();
  long sum = total(list);
  destroy(list); // rbmm-free: runs
  return sum;
}

APART static long with_outsider(void) {
  last_name = new_name(10 * PADDING);
  struct item *list = push(build(), last_name);
  long sum = total(list);
  destroy(list); // rbmm-free: runs
  return sum;
}

APART static long counted(void) {
  struct item *list = build();
  list->references++;
  release(list); // rbmm-free: runs
  long left = list->references;
  release(list); // rbmm-free: dead
  return left;
}

APART static long cleared(void) {
  struct list list = {build(), LENGTH};
  long sum = total(list.first);
  clear(&list); // rbmm-free: dead
  return sum;
}

APART static long cleared_and_read(void) {
  struct list list = {build(), LENGTH};
  clear(&list); // rbmm-free: runs
  return list.count;
}

APART static void fill(char *text, long size) { memset(text, 'x', size); }

/* The second buffer's pages are first touched after the first is freed. */
APART static long touched(long size) {
  char *in = malloc(size), *out = malloc(size);
  fill(in, size);
  long sum = (unsigned char)in[size / 2];
  free(in); // rbmm-free: runs
  fill(out, size);
  sum += out[size / 2];
  free(out); // rbmm-free: dead
  return sum;
}

/* One region holds them all, and only the frees keep it small. */
APART static long churned(void) {
  struct item *list = build();
  for (int i = 0; i < ROUNDS; i++) {
    struct item *fresh = build();
    fresh->references += list->references;
    destroy(list->next); // rbmm-free: runs
    list->next = fresh;
  }
  long sum = total(list);
  destroy(list); // rbmm-free: dead
  return sum;
}

/* So deep that libregion leaves the inner lists to malloc. */
APART static long spilled(int depth) {
  struct item *list = build();
  long sum = depth ? spilled(depth - 1) : 0;
  sum += total(list);
  destroy(list); // rbmm-free: dead
  return sum;
}

int main(void) {
  long sum = churned();
  sum += touched(sum * 1000);
  for (int i = 0; i < ROUNDS; i++)
    sum += walked() + looped() + looped_counting() + counted() + cleared() +
           cleared_and_read() + with_effect();
  for (int i = 0; i < ROUNDS; i++)
    sum += with_stray() + with_outsider() + (last_name != NULL) +
           (i % 100 ? 0 : spilled(150));
  printf("%ld\n", sum);
  return 0;
}
