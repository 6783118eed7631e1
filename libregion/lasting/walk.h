/* Copying a structure into a compact region, without recursion.
   SPDX-License-Identifier: MIT

   Nothing tells where the object around a pointer begins or ends, and pointers
   of different types may overlap. So the first phase only marks the words that
   are reached. A run of them that some objects join is an extent, and moves as
   a whole. The second phase places the extents, in the order in which they were
   met, and copies them.

   The collector sees none of this state. The root keeps the original alive. */
#ifndef RBMM_LASTING_WALK_H
#define RBMM_LASTING_WALK_H

#include "lasting.h"

enum { PAGE_WORDS = 512, PAGE_MASKS = PAGE_WORDS / 64 };

/* What is known of 4 KB of the original. A word's number is its address divided
   by its size. */
struct source_page {
  uint64_t covered[PAGE_MASKS];
  uint64_t joined[PAGE_MASKS]; /* in one extent with the word before */
  uint64_t pointer[PAGE_MASKS];
  uint64_t followed[PAGE_MASKS]; /* is to point at the copy of its target */
  uintptr_t first_word;
  struct source_page *next;
  /* For the second phase: how far each extent that is in the page moves, or 0
     until it is placed; and how many of them begin before each mask. */
  uintptr_t *shifts;
  uint16_t ranks[PAGE_MASKS];
};

/* COUNT objects in a row. TYPE is the back end's, and NULL if they have nothing
   to follow. */
struct objects {
  const char *start;
  size_t count, size;
  const void *type;
};

struct map_entry {
  uintptr_t key[3]; /* the first is not 0 */
  uintptr_t value;
};

struct map {
  struct map_entry *entries;
  size_t count, capacity;
};

struct rbmm_walk {
  struct lasting *region;
  /* Calls rbmm_walk_follow for the pointers in an object. */
  void (*trace)(struct rbmm_walk *walk, const char *object, const void *type);
  /* If not NULL, it replaces a pointer to no bytes of an object that stays. */
  const void *nowhere;

  int error;
  unsigned steps;
  struct objects root;
  struct objects traced; /* the one object that `trace` has */
  struct map pages;      /* by their first word, plus 1 */
  struct source_page *first_page, *last_page, *recent_page;
  struct map rows; /* the earliest start of long rows with one end and type */
  struct objects *queue;
  size_t queue_head, queue_count, queue_capacity;
  uintptr_t *order; /* a word of each extent, breadth first */
  size_t order_count, order_capacity;
  struct scratch *scratch;
};

static inline bool has_bit(const uint64_t *masks, uintptr_t word) {
  return masks[word % PAGE_WORDS / 64] >> word % 64 & 1;
}

/* Long loops call this. */
static inline void take_step(struct rbmm_walk *walk) {
  enum { POLL_PERIOD = 256 };
  if (++walk->steps % POLL_PERIOD == 0 && walk->region->ops->poll)
    walk->region->ops->poll();
}

/* scratch.c. Those that allocate set the walk's error if they cannot. */

/* Returns zeroed memory that lasts as long as the walk, or NULL. */
RBMM_PRIVATE void *rbmm_walk_take(struct rbmm_walk *walk, size_t bytes);
/* Returns ARRAY with twice the *CAPACITY, or NULL. */
RBMM_PRIVATE void *rbmm_walk_grow(struct rbmm_walk *walk, void *array,
                                  size_t *capacity, size_t size);
/* The value for a key, which is 0 at first; or NULL. */
RBMM_PRIVATE uintptr_t *rbmm_walk_entry(struct rbmm_walk *walk, struct map *map,
                                        uintptr_t a, uintptr_t b, uintptr_t c);
RBMM_PRIVATE struct source_page *rbmm_walk_find_page(struct rbmm_walk *walk,
                                                     uintptr_t word);
RBMM_PRIVATE void rbmm_walk_free(struct rbmm_walk *walk);

/* The page of WORD, or NULL if nothing in it is covered. */
static inline struct source_page *page_of(struct rbmm_walk *walk,
                                          uintptr_t word) {
  struct source_page *page = walk->recent_page;
  return page && word - page->first_word < PAGE_WORDS
             ? page
             : rbmm_walk_find_page(walk, word);
}

/* discover.c */

RBMM_PRIVATE void rbmm_walk_discover(struct rbmm_walk *walk);
/* For `trace`: SLOT, in its object, holds a pointer. TARGET is what that points
   at, or has no start if it is not to be copied. */
void rbmm_walk_follow(struct rbmm_walk *walk, const void *slot,
                      struct objects target);

/* copy.c */

/* Returns the copy of ROOT, which is not empty, or NULL with the walk's error
   set. WALK has only its first three fields, and its region is entered. */
void *rbmm_walk_store(struct rbmm_walk *walk, struct objects root);

#endif
