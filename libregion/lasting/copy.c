/* The second phase of a walk: places the extents, then copies them. A word is
   written only once it is valid, so a failure leaves nothing but unused room.
   SPDX-License-Identifier: MIT */
#include <errno.h>

#include "walk.h"

/* The words at which an extent, or this page's part of one, begins. */
static uint64_t starts_in(const struct source_page *page, size_t mask) {
  return page->covered[mask] & (~page->joined[mask] | (mask == 0));
}

/* Returns a bound on the bytes that the copy takes. */
static size_t count_extents(struct rbmm_walk *walk) {
  size_t bytes = 0, padding = walk->region->ops->align - WORD_BYTES;
  for (struct source_page *page = walk->first_page; page; page = page->next) {
    size_t count = 0;
    for (size_t i = 0; i < PAGE_MASKS; i++) {
      page->ranks[i] = (uint16_t)count;
      if (!page->covered[i])
        continue;
      count += __builtin_popcountll(starts_in(page, i));
      bytes += __builtin_popcountll(page->covered[i]) * WORD_BYTES;
    }
    bytes += count * padding;
    page->shifts = rbmm_walk_take(walk, count * sizeof *page->shifts);
    take_step(walk);
  }
  return bytes;
}

/* NULL if WORD is not covered. */
static uintptr_t *shift_of(struct rbmm_walk *walk, uintptr_t word) {
  const struct source_page *page = page_of(walk, word);
  if (!page || !has_bit(page->covered, word))
    return NULL;
  size_t i = word % PAGE_WORDS / 64;
  uint64_t up_to = starts_in(page, i) << (63 - word % 64);
  return &page->shifts[page->ranks[i] + __builtin_popcountll(up_to) - 1];
}

static bool is_joined(struct rbmm_walk *walk, uintptr_t word) {
  const struct source_page *page = page_of(walk, word);
  take_step(walk);
  return page && has_bit(page->joined, word);
}

static void place(struct rbmm_walk *walk, uintptr_t word) {
  uintptr_t first = word, end = word + 1;
  while (is_joined(walk, first))
    first--;
  while (is_joined(walk, end))
    end++;
  void *copy =
      rbmm_lasting_allocate(walk->region, (end - first) * WORD_BYTES,
                            first * WORD_BYTES % walk->region->ops->align);
  if (!copy) {
    walk->error = ENOMEM;
    return;
  }
  for (word = first; word < end; word = (word | (PAGE_WORDS - 1)) + 1)
    *shift_of(walk, word) = (uintptr_t)copy - first * WORD_BYTES;
}

/* What shares a chunk with the start of a structure would, after dissolving,
   keep its end too, and so whatever starts there. */
static void place_all(struct rbmm_walk *walk) {
  struct lasting *region = walk->region;
  size_t bytes = count_extents(walk);
  if (region->current && region->used + bytes > region->current->limit)
    region->current = NULL;
  for (size_t i = 0; i < walk->order_count && !walk->error; i++)
    if (!*shift_of(walk, walk->order[i]))
      place(walk, walk->order[i]);
}

/* The address of the copy, or NULL. An empty target may be the end of an
   extent. */
static const char *translate(struct rbmm_walk *walk, const char *address) {
  const uintptr_t *shift = shift_of(walk, (uintptr_t)address / WORD_BYTES);
  if (!shift && !walk->nowhere)
    shift = shift_of(walk, ((uintptr_t)address - 1) / WORD_BYTES);
  return shift ? (const char *)((uintptr_t)address + *shift) : NULL;
}

/* What the pointer VALUE becomes at SLOT. */
static const void *adopt(struct rbmm_walk *walk, const void *slot,
                         const void *value, bool followed) {
  struct lasting *region = walk->region;
  const void *copy = followed ? translate(walk, value) : NULL;
  if (copy || !is_outgoing(region, value))
    return copy ? copy : value;
  if (followed && walk->nowhere)
    return walk->nowhere;
  if (rbmm_lasting_reserve(region, 1) != 0) {
    walk->error = ENOMEM;
    return NULL;
  }
  rbmm_lasting_refer(region, slot, value);
  return value;
}

static void copy_page(struct rbmm_walk *walk, const struct source_page *page) {
  typedef const void *__attribute__((may_alias)) any_word;
  const struct lasting_ops *ops = walk->region->ops;
  size_t extents = 0;
  struct chunk *chunk = NULL;
  for (size_t i = 0; i < PAGE_MASKS; i++) {
    uint64_t starts = starts_in(page, i);
    for (uint64_t rest = page->covered[i]; rest; rest &= rest - 1) {
      uint64_t bit = rest & -rest;
      if (starts & bit) {
        extents++;
        chunk = NULL;
      }
      uintptr_t from =
          (page->first_word + 64 * i + __builtin_ctzll(rest)) * WORD_BYTES;
      any_word *to = (any_word *)(from + page->shifts[extents - 1]);
      const void *value = *(any_word *)from;
      bool is_pointer = page->pointer[i] & bit;
      if (is_pointer && ops->precise)
        note_pointer(chunk = chunk ? chunk : ops->chunk_at(to), to);
      if (value && (is_pointer || !ops->precise))
        value = adopt(walk, to, value, page->followed[i] & bit);
      *to = value;
      take_step(walk);
    }
  }
}

void *rbmm_walk_store(struct rbmm_walk *walk, struct objects root) {
  if (is_inside(walk->region, root.start))
    return (void *)root.start;
  walk->root = root;
  rbmm_walk_discover(walk);
  if (!walk->error)
    place_all(walk);
  for (const struct source_page *page = walk->first_page; page && !walk->error;
       page = page->next)
    copy_page(walk, page);
  void *copy = walk->error ? NULL : (void *)translate(walk, root.start);
  rbmm_walk_free(walk);
  keep_alive(root.start);
  return copy;
}
