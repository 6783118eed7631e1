/* 64 threads pass messages of every size through one queue, so most blocks are
   grown and freed by a thread that did not make them. */
/* rbmm-peak-mb: 48 */
/* rbmm-stats: global_allocations == 0 */
#include "list.h"

#include <pthread.h>
#include <string.h>

enum { THREADS = 64, ROUNDS = 3, MESSAGES = 1500, BACKLOG = 500 };

struct message {
  struct message *next;
  size_t size;
  char *text;
};

struct queue {
  pthread_mutex_t lock;
  struct message *first, *last;
  long length, seeds, bytes;
};

static NOINLINE struct message *exchange(struct queue *queue,
                                         struct message *message) {
  pthread_mutex_lock(&queue->lock);
  if (queue->last)
    queue->last->next = message;
  else
    queue->first = message;
  queue->last = message;
  message = NULL;
  if (++queue->length > BACKLOG) {
    message = queue->first;
    queue->first = message->next;
  }
  pthread_mutex_unlock(&queue->lock);
  return message;
}

static NOINLINE long consume(struct message *message) {
  long size = (long)message->size;
  char *text = realloc(message->text, size * 2); /* rbmm: region */
  if (text[0] != (char)size || text[size - 1] != (char)size)
    abort();
  free(text);
  free(message);
  return size;
}

static void *run(void *data) {
  struct queue *queue = data;
  unsigned long seed = __atomic_add_fetch(&queue->seeds, 1, __ATOMIC_RELAXED);
  for (int i = 0; i < MESSAGES; i++) {
    seed = seed * 6364136223846793005 + 1442695040888963407;
    size_t size = 1 + (seed >> 40) % (i % 50 ? 100 : 3000);
    struct message *message = malloc(sizeof *message); /* rbmm: region */
    *message = (struct message){NULL, size, malloc(size)};
    memset(message->text, (char)size, size);
    if ((message = exchange(queue, message)))
      __atomic_add_fetch(&queue->bytes, consume(message), __ATOMIC_RELAXED);
  }
  return NULL;
}

static NOINLINE long one_round(void) {
  struct queue queue = {.lock = PTHREAD_MUTEX_INITIALIZER};
  pthread_t threads[THREADS];
  for (int i = 0; i < THREADS; i++)
    pthread_create(&threads[i], NULL, run, &queue);
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
  for (struct message *at = queue.first, *next; at; at = next) {
    next = at->next;
    queue.bytes += consume(at);
  }
  return queue.bytes;
}

int main(void) {
  for (int i = 0; i < ROUNDS; i++)
    printf("%ld\n", one_round());
  return 0;
}
