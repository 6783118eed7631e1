/* The libgo back end's entry points. Whatever is unusual (a panic, nothing to
   allocate, no room in the region) is left to the libgo function itself.
   SPDX-License-Identifier: MIT */
#include <string.h>

#include "body.h"
#include "region-go.h"
#include "stats.h"

enum {
  STRING_BUFFER = 32, /* libgo's tmpBuf */
  /* Keeps every size computed here far from overflow. */
  MAX_ELEMENTS = 1 << 24,
};

struct shared {
  struct rbmm_shared common;
  uint32_t semaphore; /* a lock that parks the goroutine, not its thread */
};

static inline bool is_collectors(const rbmm_region *region) {
  return region->body == RBMM_EMPTY
             ? region->flags & RBMM_GLOBAL
             : ((const struct body *)region->body)->dissolved;
}

static RBMM_NOINLINE void *refill(rbmm_region *region,
                                  const struct go_type *kind, size_t bytes) {
  if (!(region->flags & RBMM_SHARED))
    return rbmm_go_refill(region, kind, bytes);
  struct shared *shared = (struct shared *)region;
  go_semacquire(&shared->semaphore);
  void *memory = rbmm_go_refill(&shared->common.inner, kind, bytes);
  go_semrelease(&shared->semaphore);
  return memory;
}

/* Returns BYTES (not 0) zeroed bytes for objects of TYPE (NULL for plain
   bytes), or NULL if they must come from the collector. */
static inline void *allocate(rbmm_region *region, const struct go_type *type,
                             size_t bytes) {
  const struct go_type *kind = type && type->pointer_bytes ? type : NULL;
  struct rbmm_cursor *cursor = (struct rbmm_cursor *)(region->body + 1) +
                               (kind ? rbmm_go_home(kind->hash) : 0);
  size_t rounded = rbmm_go_round(bytes);
  void *memory = (void *)cursor->next;
  if (cursor->kind == kind && cursor->next + rounded <= cursor->limit)
    cursor->next += rounded;
  else
    memory = is_collectors(region) ? NULL : refill(region, kind, rounded);
  rbmm_count_allocation(memory != NULL, bytes);
  return memory;
}

static bool is_ordinary(const struct go_type *type, intptr_t count) {
  return count > 0 && count <= MAX_ELEMENTS && type->size > 0 &&
         type->size <= MAX_ELEMENTS;
}

static void count_unusual(const struct go_type *type, intptr_t count) {
  if (count && type->size)
    rbmm_count_allocation(false, (size_t)count * type->size);
}

static RBMM_NOINLINE void *new_object(rbmm_region *region,
                                      const struct go_type *type) {
  void *object = type->size ? allocate(region, type, type->size) : NULL;
  return object ? object : go_mallocgc(type->size, type, true);
}

/* A dissolved region comes here for every object, so this has no frame. */
void *rbmm_go_AllocFromRegion(rbmm_region *region, const struct go_type *type) {
  return is_collectors(region) && !rbmm_stats.on
             ? go_mallocgc(type->size, type, true)
             : new_object(region, type);
}

void *rbmm_go_MakeSlice(rbmm_region *region, const struct go_type *type,
                        intptr_t length, intptr_t capacity) {
  bool ordinary =
      length >= 0 && length <= capacity && is_ordinary(type, capacity);
  void *data =
      ordinary ? allocate(region, type, (size_t)capacity * type->size) : NULL;
  if (!data)
    data = go_makeslice(type, length, capacity);
  if (!ordinary)
    count_unusual(type, capacity);
  return data;
}

/* A program can see capacities, so they are rounded up as libgo's are. */
static size_t libgo_block_size(size_t bytes) {
  if (bytes <= 1016)
    return go_class_sizes[go_classes_by_8[(bytes + 7) / 8]];
  if (bytes < 32768)
    return go_class_sizes[go_classes_by_128[(bytes + 127 - 1024) / 128]];
  return (bytes + 8191) / 8192 * 8192;
}

static intptr_t grown_capacity(size_t size, intptr_t capacity,
                               intptr_t needed) {
  if (needed > 2 * capacity)
    capacity = needed;
  else if (capacity < 256)
    capacity *= 2;
  while (capacity < needed)
    capacity += (capacity + 768) / 4;
  return (intptr_t)(libgo_block_size((size_t)capacity * size) / size);
}

struct go_slice rbmm_go_GrowSlice(rbmm_region *region,
                                  const struct go_type *type, void *data,
                                  intptr_t length, intptr_t capacity,
                                  intptr_t needed) {
  if (needed < capacity || !is_ordinary(type, needed)) {
    struct go_slice slice = go_growslice(type, data, length, capacity, needed);
    count_unusual(type, slice.capacity);
    return slice;
  }
  intptr_t grown = grown_capacity(type->size, capacity, needed);
  void *copy = allocate(region, type, (size_t)grown * type->size);
  if (!copy)
    return go_growslice(type, data, length, capacity, needed);
  if (type->pointer_bytes && go_barrier_on)
    go_copy_slice(type, copy, length, data, length);
  else if (length)
    memcpy(copy, data, (size_t)length * type->size);
  return (struct go_slice){copy, needed, grown};
}

static bool fits(const void *buffer, size_t length) {
  return length == 0 || (buffer && length <= STRING_BUFFER);
}

struct go_string rbmm_go_ConcatStrings(rbmm_region *region, void *buffer,
                                       const struct go_string *parts,
                                       intptr_t count) {
  size_t length = 0;
  for (intptr_t i = 0; i < count; i++)
    length += (size_t)parts[i].length;
  char *text = fits(buffer, length) ? NULL : allocate(region, NULL, length);
  if (!text)
    return go_concatstrings(buffer, parts, count);
  char *end = text;
  for (intptr_t i = 0; i < count; i++)
    if (parts[i].length)
      end = mempcpy(end, parts[i].data, (size_t)parts[i].length);
  return (struct go_string){text, (intptr_t)length};
}

struct go_string rbmm_go_SliceByteToString(rbmm_region *region, void *buffer,
                                           const char *bytes, intptr_t length) {
  char *text = length == 1 || fits(buffer, (size_t)length)
                   ? NULL
                   : allocate(region, NULL, (size_t)length);
  if (!text)
    return go_slicebytetostring(buffer, bytes, length);
  return (struct go_string){memcpy(text, bytes, (size_t)length), length};
}

struct go_slice rbmm_go_StringToSliceByte(rbmm_region *region, void *buffer,
                                          struct go_string text) {
  size_t length = (size_t)text.length;
  size_t capacity = libgo_block_size(length);
  char *bytes = fits(buffer, length) ? NULL : allocate(region, NULL, capacity);
  if (!bytes)
    return go_stringtoslicebyte(buffer, text);
  return (struct go_slice){memcpy(bytes, text.data, length), text.length,
                           (intptr_t)capacity};
}

rbmm_region *rbmm_go_CreateSharedRegion(const char *site) {
  enum { BODY_WORD = offsetof(struct rbmm_shared, inner.body) / 8 };
  static const uint8_t mask[] = {1 << BODY_WORD};
  static const struct go_type type =
      GO_TYPE(sizeof(struct shared), (BODY_WORD + 1) * sizeof(void *), mask,
              GO_KIND_STRUCT);
  struct shared *shared = go_mallocgc(sizeof *shared, &type, true);
  rbmm_init_shared(&shared->common, &rbmm_go_back_end, site);
  shared->semaphore = 1;
  return &shared->common.handle;
}
