/* Gives the collector the room that regions leave unused.
   SPDX-License-Identifier: MIT

   A collection empties the page cache and may dissolve regions, and libgo
   starts one for every few megabytes while the heap is small. It lets the heap
   grow by as much as is live, so blocks that are live but never touched put
   collections off. There are as many as keep the rest of the heap near a fixed
   size, and none once it is larger than that by itself. */
#include <stdlib.h>

#include "body.h"

enum {
  GOAL = 16 << 20,
  BLOCK = 2 << 20,
  MOST_BLOCKS = 6,
  /* A program that seldom collects has nothing to gain. */
  FIRST_COLLECTION = 4,
};

static void *blocks[MOST_BLOCKS];
static unsigned wanted; /* changes with the world stopped */
static bool chosen;     /* the user has set the collector's pace */
atomic_bool rbmm_go_headroom_due;

__attribute__((constructor(101))) static void start(void) {
  static const uint8_t mask[] = {(1 << MOST_BLOCKS) - 1};
  static struct go_root_list list = {
      NULL, 1, {blocks, sizeof blocks, sizeof blocks, mask}};
  go_register_roots(&list);
  chosen = getenv("GOGC");
}

uint64_t rbmm_go_headroom_bytes(void) {
  uint64_t bytes = 0;
  for (unsigned i = 0; i < MOST_BLOCKS; i++)
    bytes += blocks[i] ? BLOCK : 0;
  return bytes;
}

void rbmm_go_plan_headroom(void) {
  if (chosen || go_memstats.collections - go_memstats.forced < FIRST_COLLECTION)
    return;
  int64_t held = (int64_t)rbmm_go_headroom_bytes() / BLOCK;
  int64_t spare = GOAL - ((int64_t)go_memstats.heap_inuse - held * BLOCK);
  int64_t count = held + spare / BLOCK;
  wanted = count < 0 ? 0 : count > MOST_BLOCKS ? MOST_BLOCKS : (unsigned)count;
  for (unsigned i = wanted; i < MOST_BLOCKS; i++)
    GO_STORE(blocks[i], NULL);
  rbmm_go_headroom_due = wanted > held;
}

/* Two goroutines may fill one slot, and then a block is garbage. */
void rbmm_go_add_headroom(void) {
  if (!atomic_exchange(&rbmm_go_headroom_due, false))
    return;
  for (unsigned i = 0; i < wanted; i++)
    if (!blocks[i]) {
      void *block = go_mallocgc(BLOCK, NULL, false);
      GO_STORE(blocks[i], block);
    }
}
