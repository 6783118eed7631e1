/* Go's maps, with their storage in a region.
   SPDX-License-Identifier: MIT

   A map here is an ordinary one of libgo's, which may do any operation on it.
   So its storage may be partly the region's and partly the collector's.

   A *table* is an array of buckets. A bucket has a *tag* byte for each of its
   slots, then the keys, then the elements, then a link to an overflow bucket.
   libgo moves entries to a new table a few at a time. We move them all at once,
   and leave to libgo the tables for which that would be a long pause. */
#ifndef RBMM_GO_MAP_H
#define RBMM_GO_MAP_H

#include <emmintrin.h>
#include <string.h>

#include "allocate.h"

enum {
  SLOTS = 8,
  /* Tags. A slot in use has the top byte of its key's hash, or more. */
  TAG_UNUSED = 0, /* and so are all the later slots of the chain */
  TAG_DELETED = 1,
  TAG_MOVED = 2, /* an iterator must look the key up in the present table */
  TAG_MOVED_NOTHING = 4,
  LEAST_HASH_TAG = 5,
  /* go_map.flags */
  MAP_ITERATED = 1 << 0,
  MAP_OLD_ITERATED = 1 << 1,
  MAP_WRITING = 1 << 2,
  /* go_map_type.flags */
  MAP_INDIRECT = 3, /* its keys or elements are too large for a bucket */
  MAP_UPDATES_KEYS = 1 << 3,
  /* In a larger table, libgo counts only a sample of the overflow buckets. */
  MAX_COUNTED_ORDER = 15,
};

struct go_map_type {
  struct go_type type;
  const struct go_type *key, *element, *bucket;
  const struct go_func *hash;
  uint8_t key_size, element_size;
  uint16_t bucket_size;
  uint32_t flags;
};

struct go_map_extra {
  /* The collector does not scan the links of pointer-free buckets. It finds
     their overflow buckets through these, which iterators copy. */
  struct go_slice *kept, *old_kept;
  /* The next of the buckets past the table's end. The last has a link. */
  char *spare;
};

struct go_map {
  intptr_t count;
  volatile uint8_t flags; /* other goroutines look, to report a race */
  uint8_t order;          /* the table has 1 << order buckets */
  uint16_t overflows;
  uint32_t seed;
  char *table, *old_table;
  uintptr_t old_progress;
  struct go_map_extra *extra;
};

struct slot {
  char *bucket;
  size_t index;
};

extern bool go_uses_aes GO_NAME("useAeshash");
extern uint8_t go_aes_keys[128] GO_NAME("aeskeysched");

/* These may collect. */
struct go_map *go_makemap(const struct go_map_type *type, intptr_t hint,
                          struct go_map *map) GO_NAME("makemap");
struct go_map *
go_construct_map(const struct go_map_type *type, size_t count,
                 size_t entry_size, size_t element_offset,
                 const char *entries) __asm__("__go_construct_map");
void *go_mapassign(const struct go_map_type *type, struct go_map *map,
                   const void *key) GO_NAME("mapassign");
void *go_mapassign32(const struct go_map_type *type, struct go_map *map,
                     uint32_t key) GO_NAME("mapassign__fast32");
void *go_mapassign64(const struct go_map_type *type, struct go_map *map,
                     uint64_t key) GO_NAME("mapassign__fast64");
void *go_mapassign_pointer(const struct go_map_type *type, struct go_map *map,
                           void *key) GO_NAME("mapassign__fast64ptr");
void *go_mapassign_string(const struct go_map_type *type, struct go_map *map,
                          struct go_string key) GO_NAME("mapassign__faststr");
void *go_mapaccess(const struct go_map_type *type, struct go_map *map,
                   const void *key) GO_NAME("mapaccess1");
char *go_new_overflow(struct go_map *map, const struct go_map_type *type,
                      char *last) GO_NAME("hmap.newoverflow");

/* These do not. */
uint64_t go_aes_hash(const void *bytes, uint64_t seed, size_t size,
                     struct go_slice keys) GO_NAME("aeshashbody");
uint32_t go_random(void) GO_NAME("fastrand");
void go_typed_move(const struct go_type *type, void *to, const void *from)
    GO_NAME("typedmemmove");
_Noreturn void go_throw(struct go_string message) GO_NAME("throw");

/* map-storage.c */

/* Gives an empty map what its first entry, and iterating over that, need. */
RBMM_PRIVATE void rbmm_go_open_map(rbmm_region *region,
                                   const struct go_map_type *type,
                                   struct go_map *map);
/* Returns a slot for a new key, after growing the table or a chain. It has no
   bucket if libgo must grow the table. */
RBMM_PRIVATE struct slot rbmm_go_make_room(rbmm_region *region,
                                           const struct go_map_type *type,
                                           struct go_map *map, uint64_t hash);

static inline uint8_t tag_of(uint64_t hash) {
  uint8_t tag = (uint8_t)(hash >> 56);
  return tag < LEAST_HASH_TAG ? tag + LEAST_HASH_TAG : tag;
}

static inline char *chain_of(const struct go_map_type *type,
                             const struct go_map *map, uint64_t hash) {
  return map->table +
         (hash & (((size_t)1 << map->order) - 1)) * type->bucket_size;
}

static inline char **link_of(const struct go_map_type *type, char *bucket) {
  return (char **)(bucket + type->bucket_size) - 1;
}

static inline uint64_t tags_of(const char *bucket) {
  uint64_t tags;
  memcpy(&tags, bucket, sizeof tags);
  return tags;
}

/* Storing just the byte would stall the next load of them all. */
static inline void set_tag(struct slot slot, uint8_t tag) {
  uint64_t tags = tags_of(slot.bucket) & ~((uint64_t)0xff << slot.index * 8);
  tags |= (uint64_t)tag << slot.index * 8;
  memcpy(slot.bucket, &tags, sizeof tags);
}

/* These return a bit for each slot. */
static inline unsigned slots_tagged(uint64_t tags, uint8_t tag) {
  uint64_t differences = tags ^ (uint64_t)tag * 0x0101010101010101;
  return (uint8_t)_mm_movemask_epi8(_mm_cmpeq_epi8(
      _mm_cvtsi64_si128((int64_t)differences), _mm_setzero_si128()));
}

static inline unsigned free_slots(uint64_t tags) {
  return slots_tagged(tags | 0x0101010101010101, TAG_DELETED);
}

static inline unsigned used_slots(uint64_t tags) {
  return (uint8_t)~free_slots(tags);
}

static inline char *key_at(struct slot slot, size_t key_size) {
  return slot.bucket + SLOTS + slot.index * key_size;
}

static inline char *element_at(const struct go_map_type *type, struct slot slot,
                               size_t key_size) {
  return slot.bucket + SLOTS + SLOTS * key_size +
         slot.index * type->element_size;
}

/* The most entries that a table may have: 13 for every two buckets. */
static inline intptr_t capacity_of(unsigned order) {
  return order ? (intptr_t)13 << (order - 1) : SLOTS;
}

/* Deletions can leave long chains in a table that is far from full. */
static inline bool needs_new_table(const struct go_map *map) {
  unsigned order = map->order;
  return map->count >= capacity_of(order) ||
         map->overflows >>
             (order < MAX_COUNTED_ORDER ? order : MAX_COUNTED_ORDER);
}

static inline void move_value(const struct go_type *type, void *to,
                              const void *from, size_t size) {
  if (go_barrier_on && type->pointer_bytes)
    go_typed_move(type, to, from);
  else if (size == 8)
    memcpy(to, from, 8);
  else if (size == 16)
    memcpy(to, from, 16);
  else if (size == 4)
    memcpy(to, from, 4);
  else if (size == 1)
    memcpy(to, from, 1);
  else if (size)
    memcpy(to, from, size);
}

#endif
