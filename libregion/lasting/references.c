/* A region's table of outgoing references, which is at most half full.
   SPDX-License-Identifier: MIT */
#include <errno.h>

#include "lasting.h"

enum { FIRST_CAPACITY = 8, POLL_PERIOD = 256 };

static size_t home_of(uintptr_t slot, size_t capacity) {
  return slot * 0x9e3779b97f4a7c15 >> (64 - __builtin_ctzll(capacity));
}

/* SLOT's entry, or else the vacant one where it would go. */
static struct reference *find(struct reference *table, size_t capacity,
                              uintptr_t slot) {
  size_t i = home_of(slot, capacity);
  while (table[i].slot && table[i].slot != slot)
    i = (i + 1) & (capacity - 1);
  return &table[i];
}

static void fill(const struct lasting *region, struct reference *entry,
                 struct reference with) {
  entry->slot = with.slot;
  region->ops->write(&entry->value, with.value);
}

int rbmm_lasting_reserve(struct lasting *region, size_t count) {
  size_t wanted = 2 * (region->references + count), capacity = FIRST_CAPACITY;
  if (wanted <= region->capacity)
    return 0;
  while (capacity < wanted)
    capacity *= 2;
  struct reference *table = region->ops->new_table(capacity);
  if (!table)
    return ENOMEM;
  for (size_t i = 0; i < region->capacity; i++) {
    struct reference entry = region->table[i];
    if (entry.slot)
      fill(region, find(table, capacity, entry.slot), entry);
    if (region->ops->poll && i % POLL_PERIOD == 0)
      region->ops->poll();
  }
  region->ops->write(&region->table, table);
  region->capacity = capacity;
  return 0;
}

/* Later entries move up, so that no search stops short at the hole. */
static void vacate(struct lasting *region, size_t hole) {
  struct reference *table = region->table;
  size_t mask = region->capacity - 1;
  for (size_t i = (hole + 1) & mask; table[i].slot; i = (i + 1) & mask)
    if (((i - home_of(table[i].slot, region->capacity)) & mask) >=
        ((i - hole) & mask)) {
      fill(region, &table[hole], table[i]);
      hole = i;
    }
  fill(region, &table[hole], (struct reference){0});
  region->references--;
}

const void *rbmm_lasting_refer(struct lasting *region, const void *slot,
                               const void *value) {
  if (!value && !region->references)
    return NULL;
  struct reference *entry =
      find(region->table, region->capacity, (uintptr_t)slot);
  const void *old = entry->value;
  if (value) {
    region->references += !old;
    fill(region, entry, (struct reference){(uintptr_t)slot, value});
  } else if (old) {
    vacate(region, entry - region->table);
  }
  return old;
}

const void *rbmm_lasting_reference(const struct lasting *region,
                                   const void *slot) {
  return region->references
             ? find(region->table, region->capacity, (uintptr_t)slot)->value
             : NULL;
}
