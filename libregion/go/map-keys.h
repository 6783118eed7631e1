/* Finding a key in a map.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_MAP_KEYS_H
#define RBMM_GO_MAP_KEYS_H

#include "map.h"

/* gccgo has entry points for each. */
enum key_class { KEY_ANY, KEY_32, KEY_64, KEY_POINTER, KEY_STRING };

/* Each caller has its own copy, with a constant key_class. */
#define SPECIALISED static inline __attribute__((always_inline))

SPECIALISED size_t size_of_key(const struct go_map_type *type,
                               enum key_class class) {
  return class == KEY_ANY      ? type->key_size
         : class == KEY_32     ? sizeof(uint32_t)
         : class == KEY_STRING ? sizeof(struct go_string)
                               : sizeof(uint64_t);
}

static inline bool has_string_keys(const struct go_map_type *type) {
  return (type->key->kind & GO_KIND_MASK) == GO_KIND_STRING;
}

/* A string's hash function reaches the same code, but through two more calls.
 */
SPECIALISED uint64_t hash_of(const struct go_map_type *type,
                             enum key_class class, const void *key,
                             uint32_t seed) {
  typedef uint64_t hasher(const void *, uint64_t);
  static const struct go_slice keys = {go_aes_keys, sizeof go_aes_keys,
                                       sizeof go_aes_keys};
  const struct go_string *text = key;
  if (class == KEY_STRING && go_uses_aes)
    return go_aes_hash(text->data, seed, (size_t)text->length, keys);
  return __builtin_call_with_static_chain(
      ((hasher *)type->hash->code)(key, seed), type->hash);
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
          (x->data[x->length - 1] == y->data[x->length - 1] &&
           !memcmp(x->data, y->data, (size_t)x->length)));
}

/* Returns whether KEY is in one of the CANDIDATES of BUCKET, and if so sets
 *SLOT. */
SPECIALISED bool search_bucket(const struct go_map_type *type,
                               enum key_class class, char *bucket,
                               unsigned candidates, const void *key,
                               struct slot *slot) {
  for (; candidates; candidates &= candidates - 1) {
    struct slot at = {bucket, (size_t)__builtin_ctz(candidates)};
    if (is_same_key(type, class, key, key_at(at, size_of_key(type, class)))) {
      *slot = at;
      return true;
    }
  }
  return false;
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
    if (search_bucket(type, class, bucket, slots_tagged(tags, tag_of(hash)),
                      key, slot))
      return true;
    unsigned room = free_slots(tags);
    if (room && !slot->bucket)
      *slot = (struct slot){bucket, (size_t)__builtin_ctz(room)};
    bucket = tags >> 56 == TAG_UNUSED ? NULL : *link_of(type, bucket);
  } while (bucket);
  return false;
}

/* Whether MAP, which is not nil, is in a state that we deal with. */
SPECIALISED bool is_at_rest(const struct go_map_type *type,
                            enum key_class class, const struct go_map *map) {
  return !(map->flags & MAP_WRITING) && !map->old_table &&
         !(class == KEY_ANY && type->flags & MAP_INDIRECT);
}

/* libgo's functions for KEY_ANY are preemption points, which a loop may count
   on. So is its search of the nil map, and that allocates nothing. */
static inline void allow_preemption(void) {
  enum { PERIOD = 32 };
  static const struct go_map_type any_type;
  static _Thread_local unsigned calls;
  if (++calls % PERIOD == 0)
    go_mapaccess(&any_type, NULL, NULL);
}

#endif
