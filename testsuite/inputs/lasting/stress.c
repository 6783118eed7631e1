/* Threads use regions of all three kinds, some of them shared, while another
   collects without pause. Usage: stress COLLECTIONS */
#include <pthread.h>
#include <stdatomic.h>

#include "common.h"

enum { THREADS = 3, SLOTS = 16, LENGTH = 60 };

static atomic_bool done;
static _Atomic(rbmm_compact *) shared;
static rbmm_collected *board;
static _Atomic(long *) *notes; /* in the board */

static void decorate(rbmm_compact *region, struct node *node) {
  if (!node)
    return;
  EXPECT(rbmm_SetInCompact(region, &node->extra, new_number(node->value)) == 0);
  decorate(region, node->left);
}

static void verify_tree(const struct node *node) {
  EXPECT(!node || is_tree(node, (int)node->value));
  for (; node; node = node->left)
    EXPECT(*node->extra == node->value);
}

/* Another thread may dissolve the region at any time. */
static struct node *use_compact(unsigned *seed) {
  rbmm_compact *region = shared;
  struct node *tree = store(region, new_tree(1 + rand_r(seed) % 7));
  EXPECT(tree || errno == ESTALE);
  decorate(region, tree);
  if (rand_r(seed) % 20 == 0) {
    shared = rbmm_CreateCompact();
    rbmm_DissolveCompact(region);
  }
  decorate(region, tree);
  return tree && rand_r(seed) % 2 ? tree->left : tree;
}

static inline __attribute__((always_inline)) struct node *new_list(int eager) {
  rbmm_collected *region = eager ? rbmm_CreateEager() : rbmm_CreateCollected();
  struct node *list = NULL;
  for (long i = 0; i < LENGTH; i++) {
    struct node *node = rbmm_AllocFromCollected(region, sizeof *node + i * 8);
    EXPECT(!node->left && !node->extra && !node->value);
    node->left = list;
    node->value = i;
    if (eager)
      node->extra = new_number(i);
    else
      rbmm_SetInCollected(region, &node->extra, new_number(i));
    list = node;
  }
  return list;
}

static void verify_list(const struct node *node) {
  for (long i = LENGTH - 1; node; node = node->left, i--)
    EXPECT(node->value == i && *node->extra == i);
}

static void use_board(unsigned *seed) {
  long slot = rand_r(seed) % SLOTS;
  rbmm_SetInCollected(board, &notes[slot], new_number(slot));
  for (slot = 0; slot < SLOTS; slot++) {
    const long *note = notes[slot];
    EXPECT(!note || *note == slot);
  }
}

static void *work(void *number) {
  static struct node *volatile all_lists[THREADS][SLOTS];
  unsigned seed = (uintptr_t)number;
  struct node *trees[SLOTS] = {0}, *volatile *lists = all_lists[seed];
  do {
    int i = rand_r(&seed) % SLOTS;
    verify_tree(trees[i]);
    verify_list(lists[i]);
    trees[i] = use_compact(&seed);
    lists[i] = new_list(i % 2);
    verify_list(new_list(i % 2)); /* under global=gc, it is freed at once */
    use_board(&seed);
  } while (!done);
  return NULL;
}

int main(int argc, char **argv) {
  GC_INIT();
  EXPECT(argc == 2);
  shared = rbmm_CreateCompact();
  board = rbmm_CreateCollected();
  notes = rbmm_AllocFromCollected(board, SLOTS * sizeof *notes);
  pthread_t threads[THREADS];
  for (uintptr_t i = 0; i < THREADS; i++)
    EXPECT(pthread_create(&threads[i], NULL, work, (void *)i) == 0);
  for (long i = strtol(argv[1], NULL, 10); i > 0; i--) {
    while (GC_get_bytes_since_gc() < 100000)
      sched_yield();
    if (GC_is_incremental_mode() && i % 8) {
      GC_start_incremental_collection();
      while (GC_collect_a_little())
        sched_yield();
    } else {
      GC_gcollect();
    }
  }
  done = 1;
  for (int i = 0; i < THREADS; i++)
    pthread_join(threads[i], NULL);
}
