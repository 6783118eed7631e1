/* Making maps, and growing their tables and chains.
   SPDX-License-Identifier: MIT */
#include "map-keys.h"

enum {
  MAX_TABLE = 2 << 20, /* bytes, before the spares */
  /* From this order on, libgo expects a spare for so many buckets: it clears
     them when it empties a map. */
  SPARES_ORDER = 4,
};

/* A region has few cursors, so all the small parts of all maps are one kind of
   object. Only its second word is not scanned. The collector ignores the counts
   in the others, which are far below any address. */
union part {
  struct go_map map;
  struct {
    struct go_slice kept;
    struct go_map_extra extra;
  } annex;
  /* Stands in for the array of a `kept` slice, which only has to lead to the
     overflow buckets. */
  struct {
    uintptr_t unused[2];
    void *pointers[2];
  } keeper;
};

static const uint8_t part_mask[] = {0x3d};
static const struct go_type part_type =
    GO_TYPE(sizeof(union part), sizeof(union part), part_mask, GO_KIND_STRUCT);

static void *new_storage(rbmm_region *region, const struct go_type *type,
                         size_t bytes) {
  void *memory = allocate(region, type, bytes);
  if (!memory)
    KEEPING_PLACES(memory = go_mallocgc(bytes, type, true));
  return memory;
}

static union part *new_part(rbmm_region *region) {
  return new_storage(region, &part_type, sizeof(union part));
}

static bool is_pointer_free(const struct go_map_type *type) {
  return !type->bucket->pointer_bytes;
}

static bool is_modest(const struct go_map_type *type, unsigned order) {
  return (size_t)type->bucket_size << order <= MAX_TABLE;
}

/* Without an empty `kept`, libgo would allocate one at the first iteration. */
static void renew_extra(rbmm_region *region, const struct go_map_type *type,
                        struct go_map *map, char *spare) {
  union part *part = new_part(region);
  struct go_map_extra *extra = &part->annex.extra;
  GO_STORE(extra->spare, spare);
  if (is_pointer_free(type))
    GO_STORE(extra->kept, &part->annex.kept);
  if (map->extra)
    GO_STORE(extra->old_kept, map->extra->kept);
  GO_STORE(map->extra, extra);
}

static void set_table(rbmm_region *region, const struct go_map_type *type,
                      struct go_map *map, unsigned order) {
  size_t size = type->bucket_size, plain = size << order, bytes = plain;
  if (order >= SPARES_ORDER)
    bytes = libgo_block_size(plain + (plain >> SPARES_ORDER)) / size * size;
  char *table = new_storage(region, type->bucket, bytes);
  if (bytes > plain)
    GO_STORE(*link_of(type, table + bytes - size), table);
  if (bytes > plain || is_pointer_free(type))
    renew_extra(region, type, map, bytes > plain ? table + plain : NULL);
  GO_STORE(map->table, table);
  map->order = (uint8_t)order;
  map->overflows = 0;
}

void rbmm_go_open_map(rbmm_region *region, const struct go_map_type *type,
                      struct go_map *map) {
  if (!map->table)
    set_table(region, type, map, 0);
  else if (is_pointer_free(type) && map->extra && !map->extra->kept &&
           !is_collectors(region))
    renew_extra(region, type, map, map->extra->spare); /* libgo emptied it */
}

struct go_map *rbmm_go_MakeSmallMap(rbmm_region *region) {
  struct go_map *map = &new_part(region)->map;
  map->seed = go_random();
  return map;
}

struct go_map *rbmm_go_MakeMap(rbmm_region *region,
                               const struct go_map_type *type, intptr_t hint,
                               struct go_map *given) {
  unsigned order = 0;
  while (hint > capacity_of(order) && is_modest(type, order))
    order++;
  if (given || hint < 0 || !is_modest(type, order) || is_collectors(region)) {
    rbmm_count_allocation(NULL, sizeof *given);
    return go_makemap(type, hint, given);
  }
  struct go_map *map = rbmm_go_MakeSmallMap(region);
  if (order)
    set_table(region, type, map, order);
  return map;
}

/* A spare is part of the table's allocation, so nothing else need keep it. */
static char *take_spare(const struct go_map_type *type,
                        struct go_map_extra *extra) {
  char *bucket = extra->spare, **link = link_of(type, bucket);
  GO_STORE(extra->spare, *link ? NULL : bucket + type->bucket_size);
  GO_STORE(*link, NULL);
  return bucket;
}

/* NULL if the region has none to give. */
static char *new_bucket(rbmm_region *region, const struct go_map_type *type,
                        const struct go_map_extra *extra) {
  if (!is_pointer_free(type))
    return allocate(region, type->bucket, type->bucket_size);
  char *bucket = extra && extra->kept
                     ? allocate(region, type->bucket, type->bucket_size)
                     : NULL;
  if (bucket) {
    void **pointers = new_part(region)->keeper.pointers;
    GO_STORE(pointers[0], extra->kept->data);
    GO_STORE(pointers[1], bucket);
    GO_STORE(extra->kept->data, pointers);
    extra->kept->length = extra->kept->capacity = 2;
  }
  return bucket;
}

static RBMM_NOINLINE char *extend_chain(rbmm_region *region,
                                        const struct go_map_type *type,
                                        struct go_map *map, char *last) {
  char *bucket = map->order > MAX_COUNTED_ORDER ? NULL
                 : map->extra && map->extra->spare
                     ? take_spare(type, map->extra)
                     : new_bucket(region, type, map->extra);
  if (!bucket)
    return go_new_overflow(map, type, last);
  map->overflows++;
  GO_STORE(*link_of(type, last), bucket);
  return bucket;
}

static inline struct slot find_room(rbmm_region *region,
                                    const struct go_map_type *type,
                                    struct go_map *map, uint64_t hash) {
  for (char *bucket = chain_of(type, map, hash);;) {
    unsigned room = free_slots(tags_of(bucket));
    if (room)
      return (struct slot){bucket, (size_t)__builtin_ctz(room)};
    char *next = *link_of(type, bucket);
    bucket = next ? next : extend_chain(region, type, map, bucket);
  }
}

static inline void copy_entry(rbmm_region *region,
                              const struct go_map_type *type,
                              struct go_map *map, struct slot from) {
  size_t key_size = type->key_size;
  const char *key = key_at(from, key_size);
  uint64_t hash = has_string_keys(type)
                      ? hash_of(type, KEY_STRING, key, map->seed)
                      : hash_of(type, KEY_ANY, key, map->seed);
  struct slot to = find_room(region, type, map, hash);
  set_tag(to, tag_of(hash));
  move_value(type->key, key_at(to, key_size), key, key_size);
  move_value(type->element, element_at(type, to, key_size),
             element_at(type, from, key_size), type->element_size);
}

/* An iterator may go on through an old bucket. If there is none, the bucket
   must not keep its entries alive for as long as its page lives. */
static void abandon(const struct go_map_type *type, char *bucket, unsigned used,
                    bool iterated) {
  if (iterated)
    for (unsigned i = 0; i < SLOTS; i++)
      bucket[i] = used >> i & 1 ? TAG_MOVED : TAG_MOVED_NOTHING;
  else if (is_pointer_free(type))
    return;
  else if (go_barrier_on)
    go_clear_pointers(bucket, type->bucket_size);
  else
    memset(bucket, 0, type->bucket_size);
}

static void replace_table(rbmm_region *region, const struct go_map_type *type,
                          struct go_map *map, unsigned order) {
  char *old = map->table;
  size_t chains = (size_t)1 << map->order;
  bool iterated = map->flags & MAP_ITERATED;
  set_table(region, type, map, order);
  for (size_t i = 0; i < chains; i++)
    for (char *bucket = old + i * type->bucket_size, *next; bucket;
         bucket = next) {
      unsigned used = used_slots(tags_of(bucket));
      for (unsigned rest = used; rest; rest &= rest - 1)
        copy_entry(region, type, map,
                   (struct slot){bucket, (size_t)__builtin_ctz(rest)});
      next = *link_of(type, bucket);
      abandon(type, bucket, used, iterated);
    }
  if (map->extra)
    GO_STORE(map->extra->old_kept, NULL);
  map->flags &= (uint8_t) ~(MAP_ITERATED | MAP_OLD_ITERATED);
}

struct slot rbmm_go_make_room(rbmm_region *region,
                              const struct go_map_type *type,
                              struct go_map *map, uint64_t hash) {
  if (needs_new_table(map)) {
    unsigned order = map->order + (map->count >= capacity_of(map->order));
    if (!is_modest(type, order))
      return (struct slot){NULL, 0};
    replace_table(region, type, map, order);
  }
  return find_room(region, type, map, hash);
}
