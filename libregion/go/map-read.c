/* The entry points that look up and iterate over maps. They need no region, but
   libgo's make a call for every step through a bucket.
   SPDX-License-Identifier: MIT */
#include "map-keys.h"

enum {
  /* Comparing with every key of a lone bucket is quicker than hashing. */
  MAX_UNHASHED_STRING = 32,
  /* libgo's step is a preemption point, so it takes one in so many chains. */
  CHAINS_BETWEEN_POLLS = 64,
};

struct go_map_iterator {
  void *key, *element; /* NULL at the end */
  const struct go_map_type *type;
  struct go_map *map;
  char *table;  /* the map's, when the iteration began */
  char *bucket; /* NULL between chains */
  struct go_slice *kept, *old_kept;
  size_t first_chain;
  uint8_t first_slot; /* of every bucket */
  bool wrapped;
  uint8_t order;
  uint8_t slots_done;
  size_t next_chain;
  size_t filter; /* SIZE_MAX, unless the bucket is one of a growing map's old */
};

extern char go_zeros[] GO_NAME("zeroVal");

/* These may collect. */
struct go_found go_find(const struct go_map_type *type, struct go_map *map,
                        const void *key) GO_NAME("mapaccess2");
struct go_found go_find32(const struct go_map_type *type, struct go_map *map,
                          uint32_t key) GO_NAME("mapaccess2__fast32");
struct go_found go_find64(const struct go_map_type *type, struct go_map *map,
                          uint64_t key) GO_NAME("mapaccess2__fast64");
struct go_found go_find_string(const struct go_map_type *type,
                               struct go_map *map, struct go_string key)
    GO_NAME("mapaccess2__faststr");
void go_mapiternext(struct go_map_iterator *iterator) GO_NAME("mapiternext");

SPECIALISED bool is_worth_hashing(enum key_class class,
                                  const struct go_map *map, const void *key) {
  return class == KEY_ANY || map->order || map->overflows ||
         (class == KEY_STRING &&
          ((const struct go_string *)key)->length > MAX_UNHASHED_STRING);
}

SPECIALISED struct go_found ask_libgo(const struct go_map_type *type,
                                      enum key_class class, struct go_map *map,
                                      const void *key) {
  return class == KEY_ANY  ? go_find(type, map, key)
         : class == KEY_32 ? go_find32(type, map, *(const uint32_t *)key)
         : class == KEY_64
             ? go_find64(type, map, *(const uint64_t *)key)
             : go_find_string(type, map, *(const struct go_string *)key);
}

/* Even in an empty map, hashing a KEY_ANY may have to panic. */
SPECIALISED struct go_found find(const struct go_map_type *type,
                                 enum key_class class, struct go_map *map,
                                 const void *key) {
  if (class == KEY_ANY)
    allow_preemption();
  bool empty = !map || !map->count;
  if (empty ? class == KEY_ANY : !is_at_rest(type, class, map))
    return ask_libgo(type, class, map, key);
  struct slot slot;
  if (empty ||
      !(is_worth_hashing(class, map, key)
            ? search(type, class, map, key,
                     hash_of(type, class, key, map->seed), &slot)
            : search_bucket(type, class, map->table,
                            used_slots(tags_of(map->table)), key, &slot)))
    return (struct go_found){go_zeros, false};
  return (struct go_found){element_at(type, slot, size_of_key(type, class)),
                           true};
}

struct go_found rbmm_go_MapFind(const struct go_map_type *type,
                                struct go_map *map, const void *key) {
  return find(type, KEY_ANY, map, key);
}

struct go_found rbmm_go_MapFind32(const struct go_map_type *type,
                                  struct go_map *map, uint32_t key) {
  return find(type, KEY_32, map, &key);
}

struct go_found rbmm_go_MapFind64(const struct go_map_type *type,
                                  struct go_map *map, uint64_t key) {
  return find(type, KEY_64, map, &key);
}

struct go_found rbmm_go_MapFindString(const struct go_map_type *type,
                                      struct go_map *map,
                                      struct go_string key) {
  return find(type, KEY_STRING, map, &key);
}

void *rbmm_go_MapIndex(const struct go_map_type *type, struct go_map *map,
                       const void *key) {
  return find(type, KEY_ANY, map, key).element;
}

void *rbmm_go_MapIndex32(const struct go_map_type *type, struct go_map *map,
                         uint32_t key) {
  return find(type, KEY_32, map, &key).element;
}

void *rbmm_go_MapIndex64(const struct go_map_type *type, struct go_map *map,
                         uint64_t key) {
  return find(type, KEY_64, map, &key).element;
}

void *rbmm_go_MapIndexString(const struct go_map_type *type, struct go_map *map,
                             struct go_string key) {
  return find(type, KEY_STRING, map, &key).element;
}

/* Returns false if the iterator's bucket has no more entries. */
static inline bool step_in_bucket(struct go_map_iterator *at) {
  unsigned used = used_slots(tags_of(at->bucket));
  unsigned in_turn = (uint8_t)((used | used << SLOTS) >> at->first_slot);
  unsigned ahead = in_turn >> at->slots_done;
  if (!ahead)
    return false;
  unsigned turn = at->slots_done + (unsigned)__builtin_ctz(ahead);
  struct slot slot = {at->bucket, (at->first_slot + turn) % SLOTS};
  at->slots_done = (uint8_t)(turn + 1);
  GO_STORE(at->key, key_at(slot, at->type->key_size));
  GO_STORE(at->element, element_at(at->type, slot, at->type->key_size));
  return true;
}

/* Returns false if the step is left to libgo. */
static inline bool step(struct go_map_iterator *at) {
  if (!is_at_rest(at->type, KEY_ANY, at->map) || at->table != at->map->table ||
      at->filter != SIZE_MAX)
    return false;
  while (!at->bucket || !step_in_bucket(at)) {
    at->slots_done = 0;
    if (at->bucket) {
      GO_STORE(at->bucket, *link_of(at->type, at->bucket));
    } else if (at->wrapped && at->next_chain == at->first_chain) {
      GO_STORE(at->key, NULL);
      GO_STORE(at->element, NULL);
      break;
    } else if ((at->next_chain + 1) % CHAINS_BETWEEN_POLLS == 0) {
      return false;
    } else {
      GO_STORE(at->bucket, at->table + at->next_chain * at->type->bucket_size);
      at->next_chain = (at->next_chain + 1) & (((size_t)1 << at->order) - 1);
      at->wrapped |= !at->next_chain;
    }
  }
  return true;
}

void rbmm_go_MapNext(struct go_map_iterator *iterator) {
  if (!step(iterator))
    go_mapiternext(iterator);
}
