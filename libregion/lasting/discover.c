/* The first phase of a walk: marks what the root reaches, breadth first. An
   object may be traced again, but each slot is followed once.
   SPDX-License-Identifier: MIT */
#include <errno.h>

#include "walk.h"

/* Rows longer than this are remembered, so that many slices of one array cost
   no more than the array. */
enum { LONG_ROW = 256 };

static struct source_page *add_page(struct rbmm_walk *walk, uintptr_t word) {
  uintptr_t first = word - word % PAGE_WORDS;
  struct source_page *page = rbmm_walk_take(walk, sizeof *page);
  uintptr_t *entry = rbmm_walk_entry(walk, &walk->pages, first + 1, 0, 0);
  if (!page || !entry)
    return NULL;
  *entry = (uintptr_t)page;
  page->first_word = first;
  *(walk->last_page ? &walk->last_page->next : &walk->first_page) = page;
  return walk->recent_page = walk->last_page = page;
}

static void add_to_order(struct rbmm_walk *walk, uintptr_t word) {
  if (walk->order_count == walk->order_capacity) {
    uintptr_t *grown =
        rbmm_walk_grow(walk, walk->order, &walk->order_capacity, sizeof word);
    if (!grown)
      return;
    walk->order = grown;
  }
  walk->order[walk->order_count++] = word;
}

static void cover(struct rbmm_walk *walk, uintptr_t start, uintptr_t end) {
  uintptr_t first = start / WORD_BYTES, last = (end - 1) / WORD_BYTES;
  for (uintptr_t word = first; word <= last; word = (word | 63) + 1) {
    struct source_page *page = page_of(walk, word);
    if (!page && !(page = add_page(walk, word)))
      return;
    uint64_t mask = UINT64_MAX << word % 64;
    if (last / 64 == word / 64)
      mask &= UINT64_MAX >> (63 - last % 64);
    if (word == first && !has_bit(page->covered, word))
      add_to_order(walk, word);
    size_t i = word % PAGE_WORDS / 64;
    page->covered[i] |= mask;
    page->joined[i] |= word == first ? mask & (mask - 1) : mask;
    take_step(walk);
  }
}

/* The queue is a ring. When it grows, what had wrapped round moves up. */
static void enqueue(struct rbmm_walk *walk, struct objects row) {
  if (walk->queue_count == walk->queue_capacity) {
    struct objects *grown =
        rbmm_walk_grow(walk, walk->queue, &walk->queue_capacity, sizeof row);
    if (!grown)
      return;
    memcpy(grown + walk->queue_count, grown, walk->queue_head * sizeof row);
    walk->queue = grown;
  }
  walk->queue[(walk->queue_head + walk->queue_count++) &
              (walk->queue_capacity - 1)] = row;
}

static void visit(struct rbmm_walk *walk, struct objects row) {
  uintptr_t start = (uintptr_t)row.start, end = 0;
  if (__builtin_mul_overflow(row.count, row.size, &end) ||
      end > PTRDIFF_MAX / 2 || __builtin_add_overflow(start, end, &end)) {
    walk->error = EINVAL;
    return;
  }
  if (end - start > LONG_ROW) {
    uintptr_t *earliest = rbmm_walk_entry(
        walk, &walk->rows, end, (uintptr_t)row.type, row.type ? row.size : 0);
    if (!earliest || (*earliest && *earliest <= start))
      return;
    if (*earliest) {
      row.count = (*earliest - start) / row.size;
      end = *earliest + 1; /* which joins the two parts */
    }
    *earliest = start;
  }
  if (start == end)
    return;
  cover(walk, start, end);
  if (row.type)
    enqueue(walk, row);
}

void rbmm_walk_follow(struct rbmm_walk *walk, const void *slot,
                      struct objects target) {
  if (walk->error)
    return;
  uintptr_t word = (uintptr_t)slot / WORD_BYTES;
  struct source_page *page = page_of(walk, word);
  size_t i = word % PAGE_WORDS / 64;
  uint64_t bit = (uint64_t)1 << word % 64;
  page->pointer[i] |= bit;
  take_step(walk);
  if (!target.start || page->followed[i] & bit ||
      is_inside(walk->region, target.start))
    return;
  page->followed[i] |= bit;
  visit(walk, target);
}

void rbmm_walk_discover(struct rbmm_walk *walk) {
  visit(walk, walk->root);
  while (walk->queue_count && !walk->error) {
    struct objects row = walk->queue[walk->queue_head];
    walk->queue_head = (walk->queue_head + 1) & (walk->queue_capacity - 1);
    walk->queue_count--;
    for (size_t i = 0; i < row.count && !walk->error; i++) {
      const char *object = row.start + i * row.size;
      walk->traced = (struct objects){object, 1, row.size, row.type};
      walk->trace(walk, object, row.type);
    }
  }
}
