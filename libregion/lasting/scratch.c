/* The memory of a walk, which is malloc's.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>

#include "walk.h"

enum { FIRST_BLOCK = 2048, LAST_BLOCK = 64 << 20, FIRST_ITEMS = 16 };

struct scratch {
  struct scratch *older;
  size_t bytes, used; /* with this header */
};

static void *checked(struct rbmm_walk *walk, void *memory) {
  if (!memory)
    walk->error = ENOMEM;
  return memory;
}

void *rbmm_walk_take(struct rbmm_walk *walk, size_t bytes) {
  struct scratch *block = walk->scratch;
  if (!block || block->bytes - block->used < bytes) {
    size_t total = !block                      ? FIRST_BLOCK
                   : block->bytes < LAST_BLOCK ? 2 * block->bytes
                                               : LAST_BLOCK;
    if (total < sizeof *block + bytes)
      total = sizeof *block + bytes;
    block = checked(walk, malloc(total));
    if (!block)
      return NULL;
    *block = (struct scratch){walk->scratch, total, sizeof *block};
    walk->scratch = block;
  }
  block->used += bytes;
  return memset((char *)block + block->used - bytes, 0, bytes);
}

void *rbmm_walk_grow(struct rbmm_walk *walk, void *array, size_t *capacity,
                     size_t size) {
  size_t doubled = *capacity ? 2 * *capacity : FIRST_ITEMS;
  void *grown = checked(walk, reallocarray(array, doubled, size));
  if (grown)
    *capacity = doubled;
  return grown;
}

/* The key's entry, or else the vacant one where it would go. */
static struct map_entry *find(const struct map *map, uintptr_t a, uintptr_t b,
                              uintptr_t c) {
  size_t i =
      (a + b + c) * 0x9e3779b97f4a7c15 >> (64 - __builtin_ctzll(map->capacity));
  for (;; i = (i + 1) & (map->capacity - 1)) {
    struct map_entry *entry = &map->entries[i];
    if (!entry->key[0] ||
        (entry->key[0] == a && entry->key[1] == b && entry->key[2] == c))
      return entry;
  }
}

static bool grow_map(struct rbmm_walk *walk, struct map *map) {
  struct map grown = {NULL, map->count,
                      map->capacity ? 2 * map->capacity : FIRST_ITEMS};
  grown.entries = checked(walk, calloc(grown.capacity, sizeof *grown.entries));
  if (!grown.entries)
    return false;
  for (size_t i = 0; i < map->capacity; i++) {
    const uintptr_t *key = map->entries[i].key;
    if (key[0])
      *find(&grown, key[0], key[1], key[2]) = map->entries[i];
    take_step(walk);
  }
  free(map->entries);
  *map = grown;
  return true;
}

uintptr_t *rbmm_walk_entry(struct rbmm_walk *walk, struct map *map, uintptr_t a,
                           uintptr_t b, uintptr_t c) {
  if (2 * map->count >= map->capacity && !grow_map(walk, map))
    return NULL;
  struct map_entry *entry = find(map, a, b, c);
  if (!entry->key[0]) {
    *entry = (struct map_entry){{a, b, c}, 0};
    map->count++;
  }
  return &entry->value;
}

struct source_page *rbmm_walk_find_page(struct rbmm_walk *walk,
                                        uintptr_t word) {
  if (!walk->pages.count)
    return NULL;
  struct source_page *page =
      (void *)find(&walk->pages, word - word % PAGE_WORDS + 1, 0, 0)->value;
  if (page)
    walk->recent_page = page;
  return page;
}

void rbmm_walk_free(struct rbmm_walk *walk) {
  while (walk->scratch) {
    struct scratch *block = walk->scratch;
    walk->scratch = block->older;
    free(block);
  }
  free(walk->pages.entries);
  free(walk->rows.entries);
  free(walk->queue);
  free(walk->order);
}
