/* One field that is global leaves the others, and their structure, alone. */
#include "list.h"

#include <string.h>

static struct item *kept;

struct record {
  struct item *shared, *own;
  const char *name;
  char label[12];
  long number;
};

static NOINLINE void fill(struct record *record, int number) {
  record->shared = build(3); /* rbmm: global (variable 'kept') */
  record->own = build(4);    /* rbmm: region */
  record->name = getenv("PATH");
  record->number = number;
  snprintf(record->label, sizeof record->label, "#%d", number % 100);
  kept = record->shared;
}

static NOINLINE void show(const struct record *record, int column) {
  printf("%ld %c %ld %d\n", sum(record->own), record->label[column],
         record->number * 7, record->name != NULL);
}

static NOINLINE void in_an_array(int count) {
  struct record *all = malloc(count * sizeof *all);    /* rbmm: region */
  struct record *copies = malloc(count * sizeof *all); /* rbmm: region */
  for (int i = 0; i < count; i++)
    fill(&all[i], i); /* rbmm: region */
  memcpy(copies, all, count * sizeof *all);
  free(all);
  for (int i = 0; i < count; i++)
    show(&copies[i], count % 2);
}

struct message {
  struct message *next;
  unsigned char body[];
};

static NOINLINE void with_flexible_member(int length) {
  struct message *list = NULL;
  for (int i = 0; i < 3; i++) {
    struct message *m = malloc(sizeof *m + length); /* rbmm: region */
    memset(m->body, 'a' + i, length);
    m->next = list;
    list = m;
  }
  for (; list; list = list->next)
    printf("%d\n", list->body[length - 1]);
}

/* Either string may be printed, but only the environment's is outside ours. */
static NOINLINE void beside_a_foreign_string(int copy) {
  const char *text = copy ? strdup("copy") : getenv("PATH"); /* rbmm: region */
  puts(text);
}

int main(int argc, char **argv) {
  (void)argv;
  in_an_array(argc + 4);
  with_flexible_member(argc + 8);
  beside_a_foreign_string(argc);
  printf("%ld\n", sum(kept));
  return 0;
}
