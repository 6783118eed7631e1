#include "stress.h"

#include <pthread.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdlib.h>
#include <string.h>

#include "region.h"

enum { MOST_THREADS = 64, OWN_REGIONS = 3, SLOTS = 300, MAILBOXES = 32 };

/* A block starts with its size, and the rest is that size's low byte. */
struct block {
  size_t size;
  unsigned char bytes[];
};

struct worker {
  unsigned long random;
  int steps;
  rbmm_region *shared;
  rbmm_region own[OWN_REGIONS];
  struct block *slots[OWN_REGIONS][SLOTS];
};

/* Each holds a block, and one count on the shared region that the block is in.
 */
static struct mailbox {
  pthread_mutex_t lock;
  rbmm_region *region;
  struct block *block;
} mailboxes[MAILBOXES];

static atomic_int damaged;

static size_t pick(struct worker *w, size_t bound) {
  w->random = w->random * 6364136223846793005UL + 1442695040888963407UL;
  return (w->random >> 33) % bound;
}

static size_t pick_size(struct worker *w) {
  const size_t bounds[] = {40, 40, 40, 300, 1100, 9000};
  return sizeof(struct block) + pick(w, bounds[pick(w, 6)]);
}

static struct block *stamp(struct block *block, size_t size) {
  if (!block)
    abort();
  block->size = size;
  memset(block->bytes, (int)size, size - sizeof *block);
  return block;
}

static void verify(const struct block *block, size_t most) {
  size_t size = !block ? 0 : block->size < most ? block->size : most;
  for (size_t i = 0; i + sizeof *block < size; i++)
    if (block->bytes[i] != (unsigned char)block->size) {
      damaged++;
      return;
    }
}

static void renew(struct worker *w, rbmm_region *region, struct block **slot) {
  size_t size = pick_size(w);
  verify(*slot, SIZE_MAX);
  if (pick(w, 4) == 0) {
    bool existed = *slot;
    *slot = rbmm_Realloc(region, *slot, size);
    if (existed)
      verify(*slot, size);
  } else {
    rbmm_Free(*slot);
    *slot = pick(w, 2) ? rbmm_AllocFromRegion(region, size)
                       : rbmm_Calloc(region, 1, size);
  }
  stamp(*slot, size);
}

static void clear(struct worker *w, size_t which, bool remove) {
  for (int i = 0; i < SLOTS; i++) {
    verify(w->slots[which][i], SIZE_MAX);
    w->slots[which][i] = NULL;
  }
  (remove ? rbmm_RemoveRegion : rbmm_ResetRegion)(&w->own[which]);
}

/* Swaps a block of REGION, which may be NULL, for another thread's. */
static void exchange(struct mailbox *box, rbmm_region *region, size_t size) {
  struct block *block = NULL;
  if (region) {
    block = stamp(rbmm_AllocFromRegion(region, size), size);
    rbmm_IncrThreadCnt(region);
  }
  pthread_mutex_lock(&box->lock);
  rbmm_region *theirs = box->region;
  struct block *received = box->block;
  box->region = region;
  box->block = block;
  pthread_mutex_unlock(&box->lock);
  if (!theirs)
    return;
  verify(received, SIZE_MAX);
  received = stamp(rbmm_Realloc(theirs, received, size), size);
  if (size % 2)
    rbmm_Free(received);
  rbmm_DecrThreadCnt(theirs);
}

static void *work(void *argument) {
  struct worker *w = argument;
  for (int i = 0; i < OWN_REGIONS; i++)
    rbmm_CreateRegion(&w->own[i]);
  for (int step = 0; step < w->steps; step++) {
    size_t action = pick(w, 2000), which = pick(w, OWN_REGIONS);
    if (action < 2) {
      clear(w, which, action);
    } else if (action < 10) {
      rbmm_DecrThreadCnt(w->shared);
      w->shared = rbmm_CreateSharedRegion(NULL);
    } else if (action < 600) {
      exchange(&mailboxes[pick(w, MAILBOXES)], w->shared, pick_size(w));
    } else {
      renew(w, &w->own[which], &w->slots[which][pick(w, SLOTS)]);
    }
  }
  for (size_t i = 0; i < OWN_REGIONS; i++)
    clear(w, i, true);
  rbmm_DecrThreadCnt(w->shared);
  return NULL;
}

int stress(unsigned long seed, int threads, int steps) {
  static struct worker workers[MOST_THREADS];
  pthread_t handles[MOST_THREADS];
  for (int i = 0; i < MAILBOXES; i++)
    pthread_mutex_init(&mailboxes[i].lock, NULL);
  rbmm_region *first = rbmm_CreateSharedRegion(NULL);
  for (int i = 0; i < threads; i++) {
    workers[i] = (struct worker){.random = seed * MOST_THREADS + (unsigned)i,
                                 .steps = steps,
                                 .shared = first};
    rbmm_IncrThreadCnt(first);
    if (pthread_create(&handles[i], NULL, work, &workers[i]) != 0)
      abort();
  }
  rbmm_DecrThreadCnt(first);
  for (int i = 0; i < threads; i++)
    pthread_join(handles[i], NULL);
  for (int i = 0; i < MAILBOXES; i++)
    exchange(&mailboxes[i], NULL, sizeof(struct block));
  return damaged;
}
