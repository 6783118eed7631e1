/* Stock, this leaks 150 MB. Temporaries go to regions and point at collected
   objects, and a queue's region dissolves.
   rbmm-peak-mb: 32
   rbmm-stats: region_allocations > 2000000
   rbmm-stats: global_allocations >= 20000
   rbmm-stats: regions_dissolved >= 1
   rbmm-stats: collections > 5 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

struct cell {
  struct cell *next;
  const char *text;
};

static char *latest;

static NOINLINE char *publish(int number) {
  latest = malloc(2000); /* rbmm: global */
  snprintf(latest, 2000, "%d", number);
  return latest;
}

static NOINLINE struct cell *cons(const char *text, struct cell *next) {
  struct cell *cell = malloc(sizeof *cell); /* rbmm: region */
  *cell = (struct cell){next, text};
  return cell;
}

/* Only the region's cells keep most of the texts alive. */
static NOINLINE long batch(int first) {
  struct cell *list = NULL;
  for (int i = 0; i < 10000; i++)
    list = cons(i % 50 ? "1" : publish(first + i), list);
  long sum = 0;
  for (; list; list = list->next)
    sum += strtol(list->text, NULL, 10);
  return sum;
}

static NOINLINE size_t pass_through_queue(void) {
  struct cell *head = cons("", NULL), *tail = head;
  size_t length = 0;
  for (int i = 0; i < 2500000; i++) {
    tail = tail->next = cons(&"queue"[i % 5], NULL);
    if (i > 100) {
      length += strlen(head->text);
      head = head->next;
    }
  }
  return length;
}

int main(void) {
  long sum = 0;
  for (int i = 0; i < 100; i++)
    sum += batch(i);
  printf("%ld %zu\n", sum, pass_through_queue());
  return 0;
}
