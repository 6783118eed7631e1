/* Regions that live in the frame, and some that must not.
   rbmm-dump: create r0 before .*finite.c:[0-9]+ finite, 16 bytes
   rbmm-dump: create r0 before .*finite.c:[0-9]+ finite, 112 bytes
   rbmm-dump: create r0 before .*finite.c:[0-9]+ finite, one object
   rbmm-not-dump: finite, (48|64|96) bytes
   rbmm-stats: global_allocations == 0 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define APART __attribute__((noinline))

struct point {
  long x, y;
};

struct box {
  struct point *low, *high;
  char label[64];
};

APART static long measure(const struct point *point) {
  return point->x * point->y;
}

APART static struct point *new_point(long x, long y) {
  struct point *point = malloc(sizeof *point); // rbmm: region
  *point = (struct point){x, y};
  return point;
}

APART static struct box *new_box(long side) {
  struct box *box = calloc(1, sizeof *box); // rbmm: region
  box->low = new_point(1, 2);
  box->high = new_point(side, side);
  return box;
}

APART static void free_box(struct box *box) {
  free(box->low);
  free(box->high);
  free(box);
}

APART static long direct(long x) {
  struct point *point = calloc(1, sizeof *point); // rbmm: region
  point->x = x;
  point->y += 3;
  long area = measure(point);
  free(point); // rbmm-free: dead
  return area;
}

/* Each round must find its label zero again. */
APART static long across_calls(long rounds) {
  long sum = 0;
  for (long i = 0; i < rounds; i++) {
    struct box *box = new_box(i);
    sum += measure(box->low) + measure(box->high) + box->label[63];
    box->label[63] = 'x';
    sum += box->label[63 - i % 2];
    free_box(box); // rbmm-free: dead
  }
  return sum;
}

/* It is in the frame only if it is short. */
APART static long any_size(long size) {
  char *text = calloc(size + 1, 1); // rbmm: region
  memset(text, 'x', size / 2);
  long length = (long)strlen(text) + text[size];
  text[size] = 'y';
  length += text[size - size % 2];
  free(text); // rbmm-free: dead
  return length;
}

/* The rest would take 48 to 96 bytes, if they were finite. */

APART static long *new_longs(void) { return calloc(6, sizeof(long)); }

APART static long repeated(long rounds) {
  long *last = new_longs();
  for (long i = 0; i < rounds; i++) {
    long *next = new_longs();
    next[0] = last[0] + i;
    last = next;
  }
  return last[0];
}

APART static long finish(long *numbers) {
  long first = numbers[0];
  free(numbers);
  return first + printf("%ld\n", first);
}

APART static long freed_by_callee(void) { return finish(new_longs()); }

APART static long resized(long count) {
  long *numbers = new_longs();
  long *more = realloc(numbers, count * sizeof(long));
  long first = more ? more[0] : 0;
  free(more);
  return first;
}

struct quartet {
  long *first, *second, *third, *fourth;
};

APART static struct quartet *new_quartet(void) {
  struct quartet *q = malloc(sizeof *q);
  *q = (struct quartet){calloc(1, 8), calloc(1, 8), calloc(1, 8), calloc(1, 8)};
  return q;
}

/* One parameter serves all four, so this frees into its caller's region. */
APART static long *first_part(void) {
  struct quartet *q = new_quartet();
  long *first = q->first;
  *first += *q->second + *q->third + *q->fourth + 1;
  free(q->second);
  free(q->third);
  free(q->fourth);
  free(q);
  return first;
}

APART static long borrowed(void) {
  long *first = first_part(), value = *first;
  free(first);
  return value;
}

int main(int argc, char **argv) {
  (void)argv;
  long rounds = 1000L * argc;
  printf("%ld %ld %ld\n", direct(argc), across_calls(rounds), repeated(rounds));
  for (long size = 0; size < 50000; size += 1 + size / 64)
    rounds += any_size(size) % 2 + any_size(size / 2) % 2;
  printf("%ld\n", borrowed() + freed_by_callee() + resized(rounds));
  return 0;
}
