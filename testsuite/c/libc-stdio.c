/* Streams and formats, in pairs that differ by what libc keeps or brings in. */
#define _GNU_SOURCE
#include "list.h"

#include <stdarg.h>
#include <string.h>

struct reader {
  FILE *file;
  char *line;
  size_t room;
  struct item *items;
};

static NOINLINE FILE *with_buffer(void) {
  char *text = strdup("one\ntwo, which is longer\n"); /* rbmm: region */
  char *buffer = malloc(BUFSIZ); /* rbmm: global (setvbuf) */
  FILE *file = tmpfile();
  setvbuf(file, buffer, _IOFBF, BUFSIZ);
  fputs_unlocked(text, file);
  return file;
}

static NOINLINE void by_lines(FILE *file) {
  struct reader *reader = malloc(sizeof *reader); /* rbmm: region */
  reader->items = build(3);                       /* rbmm: region */
  reader->line = malloc(2);                       /* rbmm: global (get) */
  reader->room = 2;
  reader->file = file;
  rewind(reader->file);
  while (getline(&reader->line, &reader->room, reader->file) > 0)
    printf("%ld %s", sum(reader->items), reader->line);
  fclose(reader->file);
  free(reader->line);
}

static NOINLINE void by_allocating_format(int which) {
  char **slot = malloc(sizeof *slot); /* rbmm: region */
  char *word = strdup("word");        /* rbmm: region */
  if (which > 1)
    *slot = strdup("ours"); /* rbmm: region */
  else if (asprintf(slot, "%s!", word) < 0)
    abort();
  puts(*slot);
  free(*slot);
  if (sscanf(word, "%ms", slot) == 1)
    puts(*slot);
  free(*slot);
}

static NOINLINE void print_address(char *text, size_t room) {
  int *count = malloc(sizeof *count); /* rbmm: region */
  struct item *list = build(4);       /* rbmm: global (snprintf) */
  snprintf(text, room, "%p%n %m", (void *)list, count);
  printf("%d\n", *count > 0);
}

struct scanned {
  int number;
  char word[4];
  struct item *list;
};

static NOINLINE void scan_numbers(void) {
  struct item spare = {0};
  struct scanned *into = malloc(sizeof *into); /* rbmm: region */
  into->list = &spare;
  if (sscanf("12 abc", "%d %3s", &into->number, into->word) == 2)
    into->list->next = build(5); /* rbmm: region */
  printf("%d %s %ld\n", into->number, into->word, sum(into->list));
}

static NOINLINE struct item *scan_address(const char *text) {
  void *address = NULL;
  return sscanf(text, "%p", &address) == 1 ? address : NULL;
}

static NOINLINE void extend(const char *text) {
  scan_address(text)->next = build(6); /* rbmm: global (sscanf) */
}

static NOINLINE void say(char *text, size_t room, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, room, format, arguments);
  va_end(arguments);
}

static NOINLINE void by_list(void) {
  char *text = malloc(32);      /* rbmm: region */
  struct item *list = build(7); /* rbmm: global */
  say(text, 32, "%p", (void *)list);
  printf("%ld\n", sum(scan_address(text)));
}

static NOINLINE struct item *read_address(FILE *file) {
  struct item *list = NULL;
  char line[2];
  rewind(file);
  for (size_t i = 0; i < sizeof(void *) && fgets(line, sizeof line, file); i++)
    ((char *)&list)[i] = line[0];
  return list;
}

static NOINLINE void extend_from(FILE *file) {
  read_address(file)->next = build(8); /* rbmm: global (fgets) */
}

static NOINLINE void by_binary_lines(void) {
  FILE *file = tmpfile();
  struct item *list = build(9); /* rbmm: global (fwrite) */
  fwrite(&list, sizeof(void *), 1, file);
  extend_from(file);
  printf("%ld\n", sum(list));
  fclose(file);
}

int main(int argc, char **argv) {
  (void)argv;
  char text[96];
  by_lines(with_buffer());
  by_allocating_format(argc);
  print_address(text, sizeof text);
  scan_numbers();
  extend(text);
  printf("%ld\n", sum(scan_address(text)));
  by_list();
  by_binary_lines();
  return 0;
}
