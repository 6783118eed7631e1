/* The entry points that put entries in maps.
   SPDX-License-Identifier: MIT */
#include "map-keys.h"

SPECIALISED void set_key(const struct go_map_type *type, enum key_class class,
                         struct slot slot, const void *key) {
  size_t size = size_of_key(type, class);
  if (class == KEY_STRING) {
    struct go_string *kept = (struct go_string *)key_at(slot, size);
    GO_STORE(kept->data, ((const struct go_string *)key)->data);
    kept->length = ((const struct go_string *)key)->length;
  } else {
    move_value(type->key, key_at(slot, size), key, size);
  }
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
  if (region->flags & RBMM_GLOBAL || !map || !is_at_rest(type, class, map))
    return NULL;
  uint64_t hash = hash_of(type, class, key, map->seed); /* may panic */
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

void *rbmm_go_MapAssign(rbmm_region *region, const struct go_map_type *type,
                        struct go_map *map, const void *key) {
  allow_preemption();
  void *element = assign(region, type, KEY_ANY, map, key);
  return element ? element : go_mapassign(type, map, key);
}

struct go_map *rbmm_go_ConstructMap(rbmm_region *region,
                                    const struct go_map_type *type,
                                    size_t count, size_t entry_size,
                                    size_t element_offset,
                                    const char *entries) {
  if (region->flags & RBMM_GLOBAL) {
    rbmm_count_allocation(NULL, sizeof(struct go_map));
    return go_construct_map(type, count, entry_size, element_offset, entries);
  }
  struct go_map *map = rbmm_go_MakeMap(region, type, (intptr_t)count, NULL);
  for (; count; count--, entries += entry_size) {
    void *element =
        has_string_keys(type) && !(type->flags & MAP_INDIRECT)
            ? rbmm_go_MapAssignString(region, type, map,
                                      *(const struct go_string *)entries)
            : rbmm_go_MapAssign(region, type, map, entries);
    move_value(type->element, element, entries + element_offset,
               type->element->size);
  }
  return map;
}
