/* What long-lived regions ask of libgo's collector.
   SPDX-License-Identifier: MIT

   A chunk is allocated as a type whose pointers end with its header. To have it
   scanned, its own pointer bits are written to the heap's bitmap. Chunks take
   whole bytes of that, so no thread shares one. */
#include "lasting-go.h"

enum {
  SCAN_ALL = 0xf0,
  HEADER_POINTERS = 1 << offsetof(struct chunk, region) / WORD_BYTES |
                    1 << offsetof(struct chunk, next) / WORD_BYTES,
  BITS_SHARE = 8 * WORD_BYTES,
  CACHE_BINS = 32,
};

/* Chunks of freed regions, by the logarithm of their size, eager ones apart,
   chained through `own`. The collector does not see them, so they are good only
   until it next starts. The lock is never held across a call that collects. */
static struct {
  struct chunk *bins[2][CACHE_BINS];
  uint32_t epoch;
} cache;
static pthread_mutex_t cache_lock = PTHREAD_MUTEX_INITIALIZER;

static int lock(struct lasting *region) {
  go_semacquire(&region->semaphore);
  return 0;
}

static void unlock(struct lasting *region) {
  go_semrelease(&region->semaphore);
}

static void write_word(void *slot, const void *value) {
  GO_STORE(*(const void **)slot, value);
}

static void write_heap_bits(const struct chunk *chunk, size_t bytes) {
  const uint8_t *bits = (const uint8_t *)pointer_bits(chunk);
  uint8_t *to = NULL;
  for (size_t i = 0; i * BITMAP_UNIT < bytes; i++) {
    const char *at = (const char *)chunk + i * BITMAP_UNIT;
    if (!to || (uintptr_t)at % (1 << ARENA_SHIFT) == 0)
      to = heap_byte(at);
    *to++ = SCAN_ALL | (bits[i / 2] >> i % 2 * 4 & 0xf);
  }
}

void rbmm_go_expose_pointer(const void *slot) {
  *heap_byte(slot) |= 1 << (uintptr_t)slot % BITMAP_UNIT / WORD_BYTES;
}

static void expose(struct chunk *chunk) {
  size_t masks = (chunk->limit / WORD_BYTES + 63) / 64;
  while (!pointer_bits(chunk)[masks - 1])
    masks--;
  size_t bytes = masks * 64 * WORD_BYTES;
  write_heap_bits(chunk, bytes < chunk->limit ? bytes : chunk->limit);
  rbmm_go_Poll();
}

static size_t limit_for(size_t bytes) {
  return bytes - rbmm_go_round((bytes + BITS_SHARE - 1) / BITS_SHARE);
}

/* NULL if chunks of that size are not cached, or none is now. */
static struct chunk **cache_bin(const struct lasting *region, size_t bytes) {
  if (go_barrier_on || bytes > LARGEST_CHUNK || bytes & (bytes - 1))
    return NULL;
  if (cache.epoch != go_memstats.collections)
    memset(cache.bins, 0, sizeof cache.bins);
  cache.epoch = go_memstats.collections;
  return &cache.bins[region->kind == LASTING_EAGER][__builtin_ctzll(bytes)];
}

void rbmm_go_cache_chunks(struct lasting *region) {
  if (go_barrier_on)
    return;
  pthread_mutex_lock(&cache_lock);
  for (struct chunk *chunk = region->chunks, *next; chunk; chunk = next) {
    next = chunk->next;
    struct chunk **bin = cache_bin(region, go_span_in_use(chunk)->object_bytes);
    *chunk = (struct chunk){.own = bin ? (uintptr_t)*bin : 0};
    if (bin)
      *bin = chunk;
  }
  pthread_mutex_unlock(&cache_lock);
  region->chunks = region->current = NULL;
  region->table = NULL;
}

static struct chunk *cached_chunk(const struct lasting *region, size_t bytes) {
  pthread_mutex_lock(&cache_lock);
  struct chunk **bin = cache_bin(region, bytes);
  struct chunk *chunk = bin ? *bin : NULL;
  if (chunk)
    *bin = (struct chunk *)chunk->own;
  pthread_mutex_unlock(&cache_lock);
  return chunk ? memset(chunk, 0, bytes) : NULL;
}

static size_t chunk_bytes(const struct lasting *region, size_t bytes,
                          size_t needed) {
  size_t least = sizeof(struct chunk) + needed;
  least += least / (BITS_SHARE - 1) + 2 * WORD_BYTES;
  if (region->kind != LASTING_COMPACT)
    while (bytes < least && bytes < LARGEST_CHUNK)
      bytes *= 2;
  if (limit_for(bytes) < sizeof(struct chunk) + needed + WORD_BYTES)
    bytes = least;
  return libgo_block_size((bytes + BITMAP_UNIT - 1) / BITMAP_UNIT *
                          BITMAP_UNIT);
}

/* `own` tells a chunk from any other object that starts with a handle. */
static struct chunk *new_chunk(const struct lasting *region, size_t bytes,
                               size_t needed) {
  static const uint8_t mask[] = {HEADER_POINTERS};
  bytes = chunk_bytes(region, bytes, needed);
  struct go_type type =
      GO_TYPE(bytes, offsetof(struct chunk, limit), mask, GO_KIND_STRUCT);
  struct chunk *chunk =
      region->kind == LASTING_COMPACT ? NULL : cached_chunk(region, bytes);
  if (!chunk)
    chunk = go_mallocgc(bytes, &type, true);
  chunk->own = ~(uintptr_t)chunk;
  chunk->limit = limit_for(bytes);
  pointer_bits(chunk)[0] = HEADER_POINTERS;
  if (region->kind == LASTING_EAGER)
    write_heap_bits(chunk, chunk->limit);
  return chunk;
}

static struct reference *new_table(size_t capacity) {
  static const uint8_t mask[] = {1 << offsetof(struct reference, value) /
                                          WORD_BYTES};
  static const struct go_type type = GO_TYPE(
      sizeof(struct reference), sizeof(struct reference), mask, GO_KIND_STRUCT);
  return go_mallocgc(capacity * type.size, &type, true);
}

static bool is_heap(const void *address) { return go_span_in_use(address); }

static struct chunk *chunk_at(const void *address) {
  const struct go_span *span = go_span_in_use(address);
  if (!span || span->span_class & 1 ||
      span->object_bytes <= sizeof(struct chunk))
    return NULL;
  struct chunk *chunk =
      (struct chunk *)(span->start +
                       go_object_index(span, address) * span->object_bytes);
  return chunk->own == ~(uintptr_t)chunk ? chunk : NULL;
}

static const struct lasting_ops ops = {.align = RBMM_GO_ALIGN,
                                       .lock = lock,
                                       .unlock = unlock,
                                       .new_chunk = new_chunk,
                                       .new_table = new_table,
                                       .write = write_word,
                                       .is_heap = is_heap,
                                       .chunk_at = chunk_at,
                                       .expose = expose,
                                       .poll = rbmm_go_Poll,
                                       .precise = true};

struct lasting *rbmm_go_new_lasting(enum lasting_kind kind) {
  enum { SCANNED = offsetof(struct lasting, references) };
  static const uint8_t mask[] = {(1 << SCANNED / WORD_BYTES) - 1};
  static const struct go_type type =
      GO_TYPE(sizeof(struct lasting), SCANNED, mask, GO_KIND_STRUCT);
  struct lasting *region = go_mallocgc(sizeof *region, &type, true);
  GO_STORE(region->self, region);
  region->ops = &ops;
  region->kind = kind;
  region->semaphore = 1;
  if (rbmm_lasting_checked && kind != LASTING_EAGER)
    rbmm_go_watch(region);
  return region;
}
