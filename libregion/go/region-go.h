/* The libgo back end's entry points. Each takes a region, then the arguments
   of the libgo function that it stands in for, and behaves as that one does.
   They must be called from a goroutine. The other region operations are those
   of region.h.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_REGION_GO_H
#define RBMM_REGION_GO_H

#include "libgo.h"
#include "region.h"

/* runtime.newobject */
void *rbmm_go_AllocFromRegion(rbmm_region *region, const struct go_type *type);

void *rbmm_go_MakeSlice(rbmm_region *region, const struct go_type *type,
                        intptr_t length, intptr_t capacity);

struct go_slice rbmm_go_GrowSlice(rbmm_region *region,
                                  const struct go_type *type, void *data,
                                  intptr_t length, intptr_t capacity,
                                  intptr_t needed);

struct go_string rbmm_go_ConcatStrings(rbmm_region *region, void *buffer,
                                       const struct go_string *parts,
                                       intptr_t count);

struct go_string rbmm_go_SliceByteToString(rbmm_region *region, void *buffer,
                                           const char *bytes, intptr_t length);

struct go_slice rbmm_go_StringToSliceByte(rbmm_region *region, void *buffer,
                                          struct go_string text);

struct go_slice rbmm_go_StringToSliceRune(rbmm_region *region, void *buffer,
                                          struct go_string text);

struct go_string rbmm_go_SliceRuneToString(rbmm_region *region, void *buffer,
                                           struct go_slice slice);

struct go_string rbmm_go_IntString(rbmm_region *region, void *buffer,
                                   int64_t rune);

/* An assignment takes any new storage from REGION, so that must last as long as
   the map does. */
struct go_map;
struct go_map_type;
struct go_map *rbmm_go_MakeSmallMap(rbmm_region *region);
struct go_map *rbmm_go_MakeMap(rbmm_region *region,
                               const struct go_map_type *type, intptr_t hint,
                               struct go_map *given);
struct go_map *rbmm_go_ConstructMap(rbmm_region *region,
                                    const struct go_map_type *type,
                                    size_t count, size_t entry_size,
                                    size_t element_offset, const char *entries);
void *rbmm_go_MapAssign(rbmm_region *region, const struct go_map_type *type,
                        struct go_map *map, const void *key);
void *rbmm_go_MapAssign32(rbmm_region *region, const struct go_map_type *type,
                          struct go_map *map, uint32_t key);
void *rbmm_go_MapAssign64(rbmm_region *region, const struct go_map_type *type,
                          struct go_map *map, uint64_t key);
void *rbmm_go_MapAssignPointer(rbmm_region *region,
                               const struct go_map_type *type,
                               struct go_map *map, void *key);
void *rbmm_go_MapAssignString(rbmm_region *region,
                              const struct go_map_type *type,
                              struct go_map *map, struct go_string key);

/* These read any map, and take no region. */
struct go_map_iterator;
struct go_found {
  void *element;
  bool present;
};
struct go_found rbmm_go_MapFind(const struct go_map_type *type,
                                struct go_map *map, const void *key);
struct go_found rbmm_go_MapFind32(const struct go_map_type *type,
                                  struct go_map *map, uint32_t key);
struct go_found rbmm_go_MapFind64(const struct go_map_type *type,
                                  struct go_map *map, uint64_t key);
struct go_found rbmm_go_MapFindString(const struct go_map_type *type,
                                      struct go_map *map, struct go_string key);
void *rbmm_go_MapIndex(const struct go_map_type *type, struct go_map *map,
                       const void *key);
void *rbmm_go_MapIndex32(const struct go_map_type *type, struct go_map *map,
                         uint32_t key);
void *rbmm_go_MapIndex64(const struct go_map_type *type, struct go_map *map,
                         uint64_t key);
void *rbmm_go_MapIndexString(const struct go_map_type *type, struct go_map *map,
                             struct go_string key);
void rbmm_go_MapNext(struct go_map_iterator *iterator);

/* As rbmm_CreateSharedRegion, for goroutines. */
rbmm_region *rbmm_go_CreateSharedRegion(const char *site);

#endif
