/* A full collection over a tree of named records, before and after it is stored
   in a compact region. Usage: index MEGABYTES [shuffled]
   The records lie in the tree's order, which is the collector's best case, or
   shuffled, as if their keys had come at random.
   Prints both times and the store's, in ms, and then the resident MB before
   storing, once compact, and after dropping the region. */
#define GC_THREADS
#include <gc/gc.h>
#include <pthread.h>
#include <region.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

/* A record and its name, as the collector rounds them. */
enum { NAME_BYTES = 15, RECORD_BYTES = 64, COLLECTIONS = 5 };

struct record {
  struct record *left, *right, *twin;
  char *name;
  long key;
};

static struct record *root;
static long count;
static bool is_shuffled;
static struct record **shuffled; /* by key, while the tree is built */
static double store_time;

static void *checked(void *memory) {
  if (!memory) {
    perror("index");
    exit(1);
  }
  return memory;
}

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec * 1e3 + (double)time.tv_nsec / 1e6;
}

static struct record *build(long first, long end) {
  if (first == end)
    return NULL;
  long key = first + (end - first) / 2;
  struct record *r = shuffled ? shuffled[key] : checked(GC_MALLOC(sizeof *r));
  r->key = key;
  r->name = checked(GC_MALLOC_ATOMIC(NAME_BYTES));
  snprintf(r->name, NAME_BYTES, "%014u", (unsigned)r->key);
  r->left = build(first, r->key);
  r->right = build(r->key + 1, end);
  if (r->left)
    r->left->twin = r->right;
  return r;
}

static long verify(const struct record *r) {
  return r ? verify(r->left) + verify(r->right) +
                 (strtol(r->name, NULL, 10) == r->key &&
                  (!r->left || r->left->twin == r->right))
           : 0;
}

static void trace(rbmm_walk *walk, const void *object) {
  const struct record *r = object;
  rbmm_Follow(walk, &r->left, sizeof *r, trace);
  rbmm_Follow(walk, &r->right, sizeof *r, trace);
  rbmm_Follow(walk, &r->twin, sizeof *r, trace);
  rbmm_FollowString(walk, &r->name);
}

static void shuffle(void) {
  shuffled = checked(GC_MALLOC_UNCOLLECTABLE(count * sizeof(void *)));
  for (long i = 0; i < count; i++) {
    long other = lrand48() % (i + 1);
    shuffled[i] = shuffled[other];
    shuffled[other] = checked(GC_MALLOC(sizeof(struct record)));
  }
}

static void *build_all(void *unused) {
  if (is_shuffled)
    shuffle();
  root = build(0, count);
  GC_FREE(shuffled);
  shuffled = NULL;
  return unused;
}

static void *store_all(void *unused) {
  double start = now();
  root = checked(
      rbmm_StoreInCompact(rbmm_CreateCompact(), root, sizeof *root, trace));
  store_time = now() - start;
  return unused;
}

static void *verify_and_drop(void *unused) {
  if (verify(root) != count)
    abort();
  root = NULL;
  return unused;
}

/* A stale word on this thread's stack would keep the data. */
static void apart(void *(*run)(void *)) {
  pthread_t thread;
  if (pthread_create(&thread, NULL, run, NULL) != 0)
    abort();
  pthread_join(thread, NULL);
}

static int compare(const void *a, const void *b) {
  return (*(const double *)a > *(const double *)b) -
         (*(const double *)a < *(const double *)b);
}

static double collection_time(void) {
  double times[COLLECTIONS];
  for (int i = 0; i < COLLECTIONS; i++) {
    double start = now();
    GC_gcollect();
    times[i] = now() - start;
  }
  qsort(times, COLLECTIONS, sizeof *times, compare);
  return times[COLLECTIONS / 2];
}

/* So would one that the last collection left where the next has its frames. */
static __attribute__((noinline)) void clear_stack(void) {
  char below[1 << 16];
  explicit_bzero(below, sizeof below);
}

static double resident(void) {
  for (int i = 0; i < 3; i++) {
    clear_stack();
    GC_gcollect_and_unmap();
  }
  char line[128] = "", *second = line;
  FILE *statm = checked(fopen("/proc/self/statm", "r"));
  strtol(checked(fgets(line, sizeof line, statm)), &second, 10);
  fclose(statm);
  return strtod(second, NULL) * getpagesize() / (1 << 20);
}

int main(int argc, char **argv) {
  GC_INIT();
  is_shuffled = argc == 3 && strcmp(argv[2], "shuffled") == 0;
  if (argc != 2 + is_shuffled)
    return 2;
  count = (strtol(argv[1], NULL, 10) << 20) / RECORD_BYTES;
  apart(build_all);
  double plain_memory = resident(), before = collection_time();
  apart(store_all);
  double compact_memory = resident(), after = collection_time();
  apart(verify_and_drop);
  printf("%.3f %.3f %.0f %.0f %.0f %.0f\n", before, after, store_time,
         plain_memory, compact_memory, resident());
}
