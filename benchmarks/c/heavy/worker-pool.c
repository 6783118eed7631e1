/* Threads take jobs from a queue. A job is a series of readings, for which the
   worker builds a search tree and a Huffman tree, to find its compressed size.
   Usage: worker-pool [SCALE] */
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORKERS = 4, BACKLOG = 64 };

struct job {
  long number;
  int *readings;
  size_t count;
  struct job *next;
};

struct pool {
  pthread_mutex_t lock;
  pthread_cond_t has_work, has_room;
  struct job *first, *last;
  int waiting;
  bool closed;
  pthread_t threads[WORKERS];
  unsigned long bits, checksum;
};

struct tally {
  int reading;
  long count;
  struct tally *left, *right;
};

struct code {
  long weight;
  struct code *zero, *one;
};

struct forest {
  struct code **trees;
  size_t count, capacity;
};

static void *checked(void *block) {
  if (!block) {
    perror("worker-pool");
    exit(1);
  }
  return block;
}

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

static void tally_add(struct tally **link, int reading) {
  while (*link && (*link)->reading != reading)
    link = reading < (*link)->reading ? &(*link)->left : &(*link)->right;
  if (!*link) {
    *link = checked(calloc(1, sizeof **link));
    (*link)->reading = reading;
  }
  (*link)->count++;
}

static void tally_destroy(struct tally *tally) {
  if (!tally)
    return;
  tally_destroy(tally->left);
  tally_destroy(tally->right);
  free(tally);
}

static struct code *code_create(long weight, struct code *zero,
                                struct code *one) {
  struct code *code = checked(malloc(sizeof *code));
  *code = (struct code){weight, zero, one};
  return code;
}

static long code_bits(const struct code *code, int depth) {
  if (!code->zero)
    return code->weight * depth;
  return code_bits(code->zero, depth + 1) + code_bits(code->one, depth + 1);
}

static void code_destroy(struct code *code) {
  if (!code)
    return;
  code_destroy(code->zero);
  code_destroy(code->one);
  free(code);
}

/* Keeps the lightest tree last. */
static void forest_add(struct forest *forest, struct code *tree) {
  if (forest->count == forest->capacity) {
    forest->capacity = forest->capacity ? 2 * forest->capacity : 8;
    forest->trees = checked(
        realloc(forest->trees, forest->capacity * sizeof(struct code *)));
  }
  size_t low = 0, high = forest->count;
  while (low < high) {
    size_t middle = (low + high) / 2;
    if (forest->trees[middle]->weight < tree->weight)
      high = middle;
    else
      low = middle + 1;
  }
  memmove(forest->trees + low + 1, forest->trees + low,
          (forest->count++ - low) * sizeof(struct code *));
  forest->trees[low] = tree;
}

static void plant_leaves(struct forest *forest, const struct tally *tally) {
  if (!tally)
    return;
  plant_leaves(forest, tally->left);
  forest_add(forest, code_create(tally->count, NULL, NULL));
  plant_leaves(forest, tally->right);
}

static long compressed_bits(const struct job *job) {
  struct tally *tally = NULL;
  struct forest forest = {0};
  for (size_t i = 0; i < job->count; i++)
    tally_add(&tally, job->readings[i]);
  plant_leaves(&forest, tally);
  while (forest.count > 1) {
    struct code *a = forest.trees[--forest.count];
    struct code *b = forest.trees[--forest.count];
    forest_add(&forest, code_create(a->weight + b->weight, a, b));
  }
  long bits = 0;
  if (forest.count) {
    bits = code_bits(forest.trees[0], 0);
    code_destroy(forest.trees[0]);
  }
  free(forest.trees);
  tally_destroy(tally);
  return bits;
}

static struct job *job_create(long number) {
  struct job *job = checked(calloc(1, sizeof *job));
  job->number = number;
  job->count = 100 + random_below(700);
  job->readings = checked(malloc(job->count * sizeof *job->readings));
  for (size_t i = 0; i < job->count; i++)
    job->readings[i] = random_below(1 + random_below(1000));
  return job;
}

static void job_destroy(struct job *job) {
  free(job->readings);
  free(job);
}

/* Returns NULL once the pool is closed and no job is left. */
static struct job *pool_take(struct pool *pool) {
  pthread_mutex_lock(&pool->lock);
  while (!pool->first && !pool->closed)
    pthread_cond_wait(&pool->has_work, &pool->lock);
  struct job *job = pool->first;
  if (job) {
    pool->first = job->next;
    if (--pool->waiting == BACKLOG / 2)
      pthread_cond_signal(&pool->has_room);
  }
  pthread_mutex_unlock(&pool->lock);
  return job;
}

static void pool_submit(struct pool *pool, struct job *job) {
  pthread_mutex_lock(&pool->lock);
  while (pool->waiting == BACKLOG)
    pthread_cond_wait(&pool->has_room, &pool->lock);
  if (pool->first)
    pool->last->next = job;
  else
    pool->first = job;
  pool->last = job;
  pool->waiting++;
  pthread_cond_signal(&pool->has_work);
  pthread_mutex_unlock(&pool->lock);
}

static void *work(void *argument) {
  struct pool *pool = argument;
  for (struct job *job; (job = pool_take(pool)); job_destroy(job)) {
    long bits = compressed_bits(job);
    pthread_mutex_lock(&pool->lock);
    pool->bits += bits;
    pool->checksum += bits * job->number;
    pthread_mutex_unlock(&pool->lock);
  }
  return NULL;
}

static void pool_start(struct pool *pool) {
  for (int i = 0; i < WORKERS; i++) {
    int error = pthread_create(&pool->threads[i], NULL, work, pool);
    if (error) {
      fprintf(stderr, "worker-pool: %s\n", strerror(error));
      exit(1);
    }
  }
}

static void pool_finish(struct pool *pool) {
  pthread_mutex_lock(&pool->lock);
  pool->closed = true;
  pthread_cond_broadcast(&pool->has_work);
  pthread_mutex_unlock(&pool->lock);
  for (int i = 0; i < WORKERS; i++)
    pthread_join(pool->threads[i], NULL);
}

int main(int argc, char **argv) {
  long jobs = (long)(16000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (jobs < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  struct pool pool = {.lock = PTHREAD_MUTEX_INITIALIZER,
                      .has_work = PTHREAD_COND_INITIALIZER,
                      .has_room = PTHREAD_COND_INITIALIZER};
  pool_start(&pool);
  for (long i = 0; i < jobs; i++)
    pool_submit(&pool, job_create(i));
  pool_finish(&pool);
  printf("%ld jobs, %lu bits\nchecksum %lx\n", jobs, pool.bits, pool.checksum);
  return 0;
}
