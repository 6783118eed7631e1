/* Ships logs through four threads joined by bounded queues: one writes chunks
   of lines, one parses them into records, one filters and formats the records,
   and one digests the result. A stage frees the messages that it receives.
   Usage: pipeline [SCALE] */
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { QUEUE_SIZE = 16, LINES_PER_CHUNK = 100, LONGEST_LINE = 128 };

/* A null message ends the stream. */
struct queue {
  pthread_mutex_t lock;
  pthread_cond_t changed;
  void *messages[QUEUE_SIZE];
  size_t head, count;
};

struct pipeline {
  long chunks;
  struct queue *raw, *parsed, *formatted;
};

struct field {
  char *name, *value;
  struct field *next;
};

struct record {
  struct field *fields;
  struct record *next;
};

struct lines {
  char **items;
  size_t count, capacity;
};

static void *checked(void *block) {
  if (!block) {
    perror("pipeline");
    exit(1);
  }
  return block;
}

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

static uint32_t hash_text(const char *text) {
  uint32_t hash = 2166136261U;
  for (; *text; text++)
    hash = (hash ^ (unsigned char)*text) * 16777619U;
  return hash;
}

static struct queue *queue_create(void) {
  struct queue *queue = checked(calloc(1, sizeof *queue));
  pthread_mutex_init(&queue->lock, NULL);
  pthread_cond_init(&queue->changed, NULL);
  return queue;
}

static void queue_destroy(struct queue *queue) {
  pthread_cond_destroy(&queue->changed);
  pthread_mutex_destroy(&queue->lock);
  free(queue);
}

static void queue_put(struct queue *queue, void *message) {
  pthread_mutex_lock(&queue->lock);
  while (queue->count == QUEUE_SIZE)
    pthread_cond_wait(&queue->changed, &queue->lock);
  queue->messages[(queue->head + queue->count++) % QUEUE_SIZE] = message;
  pthread_cond_signal(&queue->changed);
  pthread_mutex_unlock(&queue->lock);
}

static void *queue_take(struct queue *queue) {
  pthread_mutex_lock(&queue->lock);
  while (!queue->count)
    pthread_cond_wait(&queue->changed, &queue->lock);
  void *message = queue->messages[queue->head];
  queue->head = (queue->head + 1) % QUEUE_SIZE;
  queue->count--;
  pthread_cond_signal(&queue->changed);
  pthread_mutex_unlock(&queue->lock);
  return message;
}

static void *produce(void *argument) {
  static const char *const levels[] = {"debug", "info", "info", "error"};
  struct pipeline *pipeline = argument;
  for (long i = 0; i < pipeline->chunks; i++) {
    char *chunk = checked(malloc(LINES_PER_CHUNK * LONGEST_LINE)), *end = chunk;
    for (int line = 0; line < LINES_PER_CHUNK; line++) {
      unsigned event = random_below(1000000);
      end += snprintf(
          end, LONGEST_LINE,
          "level=%s service=orders user=u%u path=/items/%u status=ok\n",
          levels[event % 4], event / 100, event % 977);
    }
    queue_put(pipeline->raw, chunk);
  }
  queue_put(pipeline->raw, NULL);
  return NULL;
}

/* Moves *text past the line. */
static struct record *parse_record(const char **text) {
  struct record *record = checked(calloc(1, sizeof *record));
  struct field **tail = &record->fields;
  const char *end;
  do {
    const char *equals = *text + strcspn(*text, "=");
    end = equals + strcspn(equals, " \n");
    struct field *field = checked(malloc(sizeof *field));
    field->name = checked(strndup(*text, equals - *text));
    field->value = checked(strndup(equals + 1, end - equals - 1));
    field->next = NULL;
    *tail = field;
    tail = &field->next;
    *text = end + 1;
  } while (*end == ' ');
  return record;
}

static void record_destroy(struct record *record) {
  for (struct field *field = record->fields, *next; field; field = next) {
    next = field->next;
    free(field->name);
    free(field->value);
    free(field);
  }
  free(record);
}

static void *parse(void *argument) {
  struct pipeline *pipeline = argument;
  for (char *chunk; (chunk = queue_take(pipeline->raw)); free(chunk)) {
    struct record *records = NULL, **tail = &records;
    for (const char *text = chunk; *text; tail = &(*tail)->next)
      *tail = parse_record(&text);
    queue_put(pipeline->parsed, records);
  }
  queue_put(pipeline->parsed, NULL);
  return NULL;
}

static const char *record_get(const struct record *record, const char *name) {
  for (const struct field *field = record->fields; field; field = field->next)
    if (strcmp(field->name, name) == 0)
      return field->value;
  return "";
}

static char *format_record(const struct record *record) {
  size_t size = 1;
  for (const struct field *field = record->fields; field; field = field->next)
    size += strlen(field->value) + 1;
  char *line = checked(malloc(size)), *end = line;
  *end = '\0';
  for (const struct field *field = record->fields; field; field = field->next)
    end = stpcpy(stpcpy(end, field->value), field->next ? "," : "\n");
  return line;
}

static void lines_add(struct lines *lines, char *line) {
  if (lines->count == lines->capacity) {
    lines->capacity = lines->capacity ? 2 * lines->capacity : 8;
    lines->items =
        checked(realloc(lines->items, lines->capacity * sizeof *lines->items));
  }
  lines->items[lines->count++] = line;
}

static void lines_destroy(struct lines *lines) {
  for (size_t i = 0; i < lines->count; i++)
    free(lines->items[i]);
  free(lines->items);
  free(lines);
}

static void *format(void *argument) {
  struct pipeline *pipeline = argument;
  for (struct record *record; (record = queue_take(pipeline->parsed));) {
    struct lines *lines = checked(calloc(1, sizeof *lines));
    for (struct record *next; record; record = next) {
      next = record->next;
      if (strcmp(record_get(record, "level"), "debug") != 0)
        lines_add(lines, format_record(record));
      record_destroy(record);
    }
    queue_put(pipeline->formatted, lines);
  }
  queue_put(pipeline->formatted, NULL);
  return NULL;
}

static pthread_t start(void *(*stage)(void *), struct pipeline *pipeline) {
  pthread_t thread;
  int error = pthread_create(&thread, NULL, stage, pipeline);
  if (error) {
    fprintf(stderr, "pipeline: %s\n", strerror(error));
    exit(1);
  }
  return thread;
}

int main(int argc, char **argv) {
  long chunks = (long)(9000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (chunks < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  struct pipeline pipeline = {chunks, queue_create(), queue_create(),
                              queue_create()};
  pthread_t threads[] = {start(produce, &pipeline), start(parse, &pipeline),
                         start(format, &pipeline)};
  unsigned long shipped = 0, checksum = 0;
  for (struct lines *lines; (lines = queue_take(pipeline.formatted));) {
    for (size_t i = 0; i < lines->count; i++)
      checksum = checksum * 31 + hash_text(lines->items[i]);
    shipped += lines->count;
    lines_destroy(lines);
  }
  for (size_t i = 0; i < sizeof threads / sizeof *threads; i++)
    pthread_join(threads[i], NULL);
  queue_destroy(pipeline.raw);
  queue_destroy(pipeline.parsed);
  queue_destroy(pipeline.formatted);
  printf("%ld chunks, %lu lines shipped\n", chunks, shipped);
  printf("checksum %lx\n", checksum);
  return 0;
}
