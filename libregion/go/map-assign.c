/* The entry points that put entries in maps.
   SPDX-License-Identifier: MIT */
#include "map.h"

enum { POLL_PERIOD = 32 };

/* gccgo has an entry point for each. */
enum key_class { KEY_ANY, KEY_32, KEY_64, KEY_POINTER, KEY_STRING };

/* Each entry point has its own copy, with a constant key_class. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED size_t size_of_key(const struct go_map_type *type,
                               enum key_class class) {
  return class == KEY_ANY      ? type->key_size
         : class == KEY_32     ? sizeof(uint32_t)
         : class == KEY_STRING ? sizeof(struct go_string)
                               : sizeof(uint64_t);
}

SPECIALISED bool is_same_key(const struct go_map_type *type,
                             enum key_class class, const void *a,
                             const void *b) {
  if (class == KEY_ANY) {
    typedef bool comparer(const void *, const void *);
    const struct go_func *equal = type->key->equal;
    return __builtin_call_with_static_chain(((comparer *)equal->code)(a, b),
                                            equal);
  }
  if (class != KEY_STRING)
    return !memcmp(a, b, size_of_key(type, class));
  const struct go_string *x = a, *y = b;
  return x->length == y->length &&
         (x->data == y->data || !x->length ||
          !memcmp(x->data, y->data, (size_t)x->length));
}

SPECIALISED void set_key(const struct go_map_type *type, enum key_class class,
                         struct slot slot, const void *key) {
  size_t size = size_of_key(type, class);
  if (class == KEY_32 || class == KEY_64)
    memcpy(key_at(slot, size), key, size);
  else
    move_value(type->key, key_at(slot, size), key, size);
}

/* Returns whether KEY is in *SLOT. If not, that is a free one, or has no
   bucket. */
SPECIALISED bool search(const struct go_map_type *type, enum key_class class,
                        const struct go_map *map, const void *key,
                        uint64_t hash, struct slot *slot) {
  *slot = (struct slot){NULL, 0};
  char *bucket = chain_of(type, map, hash);
  do {
    uint64_t tags = tags_of(bucket);
    for (unsigned rest = slots_tagged(tags, tag_of(hash)); rest;
         rest &= rest - 1) {
      struct slot at = {bucket, (size_t)__builtin_ctz(rest)};
      if (is_same_key(type, class, key, key_at(at, size_of_key(type, class)))) {
        *slot = at;
        return true;
      }
    }
    unsigned room = free_slots(tags);
    if (room && !slot->bucket)
      *slot = (struct slot){bucket, (size_t)__builtin_ctz(room)};
    bucket = tags >> 56 == TAG_UNUSED ? NULL : *link_of(type, bucket);
  } while (bucket);
  return false;
}

static inline void stop_writing(struct go_map *map) {
  static const char race[] = "concurrent map writes";
  uint8_t flags = map->flags;
  if (!(flags & MAP_WRITING))
    go_throw((struct go_string){race, sizeof race - 1});
  map->flags = flags & (uint8_t)~MAP_WRITING;
}

/* Returns the key's element, or NULL if the assignment is left to libgo. */
SPECIALISED void *assign(rbmm_region *region, const struct go_map_type *type,
                         enum key_class class, struct go_map *map,
                         const void *key) {
  if (region->flags & RBMM_GLOBAL || !map || map->flags & MAP_WRITING ||
      map->old_table || (class == KEY_ANY && type->flags & MAP_INDIRECT))
    return NULL;
  uint64_t hash = hash_of(type, key, map->seed); /* may panic */
  map->flags ^= MAP_WRITING;
  if (!map->count)
    rbmm_go_open_map(region, type, map);
  struct slot slot;
  if (search(type, class, map, key, hash, &slot)) {
    /* Equal keys can differ, in a zero's sign or in what they keep alive. */
    if (class == KEY_STRING ||
        (class == KEY_ANY && type->flags & MAP_UPDATES_KEYS))
      set_key(type, class, slot, key);
  } else {
    if (!slot.bucket || needs_new_table(map))
      slot = rbmm_go_make_room(region, type, map, hash);
    if (!slot.bucket) {
      stop_writing(map);
      return NULL;
    }
    set_key(type, class, slot, key);
    set_tag(slot, tag_of(hash));
    map->count++;
  }
  stop_writing(map);
  return element_at(type, slot, size_of_key(type, class));
}

void *rbmm_go_MapAssign32(rbmm_region *region, const struct go_map_type *type,
                          struct go_map *map, uint32_t key) {
  void *element = assign(region, type, KEY_32, map, &key);
  return element ? element : go_mapassign32(type, map, key);
}

void *rbmm_go_MapAssign64(rbmm_region *region, const struct go_map_type *type,
                          struct go_map *map, uint64_t key) {
  void *element = assign(region, type, KEY_64, map, &key);
  return element ? element : go_mapassign64(type, map, key);
}

void *rbmm_go_MapAssignPointer(rbmm_region *region,
                               const struct go_map_type *type,
                               struct go_map *map, void *key) {
  void *element = assign(region, type, KEY_POINTER, map, (const void *)&key);
  return element ? element : go_mapassign_pointer(type, map, key);
}

void *rbmm_go_MapAssignString(rbmm_region *region,
                              const struct go_map_type *type,
                              struct go_map *map, struct go_string key) {
  void *element = assign(region, type, KEY_STRING, map, &key);
  return element ? element : go_mapassign_string(type, map, key);
}

/* libgo's function is a preemption point, which a loop may count on. So is a
   search of the nil map, and that allocates nothing. */
void *rbmm_go_MapAssign(rbmm_region *region, const struct go_map_type *type,
                        struct go_map *map, const void *key) {
  static _Thread_local unsigned calls;
  if (++calls % POLL_PERIOD == 0 && map)
    go_mapaccess(type, NULL, key);
  void *element = assign(region, type, KEY_ANY, map, key);
  return element ? element : go_mapassign(type, map, key);
}

struct go_map *rbmm_go_ConstructMap(rbmm_region *region,
                                    const struct go_map_type *type,
                                    size_t count, size_t entry_size,
                                    size_t element_offset,
                                    const char *entries) {
  if (region->flags & RBMM_GLOBAL) {
    rbmm_count_allocation(false, sizeof(struct go_map));
    return go_construct_map(type, count, entry_size, element_offset, entries);
  }
  struct go_map *map = rbmm_go_MakeMap(region, type, (intptr_t)count, NULL);
  for (; count; count--, entries += entry_size)
    move_value(type->element, rbmm_go_MapAssign(region, type, map, entries),
               entries + element_offset, type->element->size);
  return map;
}
