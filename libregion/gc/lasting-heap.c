/* What long-lived regions ask of the Boehm collector.
   SPDX-License-Identifier: MIT

   Chunks are a kind of object whose second word says how many of their bytes
   the collector scans. */
#include "lasting.h"

_Static_assert(offsetof(struct chunk, own) == CHUNK_DESCRIPTOR,
               "the collector looks here");
_Static_assert(sizeof(struct chunk) % RBMM_C_ALIGN == 0, "objects are aligned");

static int lock(struct lasting *region) {
  return pthread_mutex_lock(&region->mutex);
}

static void unlock(struct lasting *region) {
  pthread_mutex_unlock(&region->mutex);
}

static void write_word(void *slot, const void *value) {
  __atomic_store_n((const void **)slot, value, __ATOMIC_RELEASE);
  GC_end_stubborn_change(slot); /* if the program reports its own writes */
}

static void expose(struct chunk *chunk) {
  write_word(&chunk->own, (void *)(chunk->limit | GC_DS_LENGTH));
}

/* The last word is spare, so a pointer just past an object keeps its chunk. */
static struct chunk *new_chunk(const struct lasting *region, size_t bytes,
                               size_t needed) {
  size_t least = sizeof(struct chunk) + needed + WORD_BYTES;
  if (bytes > RBMM_GC_BLOCK)
    bytes -= bytes % RBMM_GC_BLOCK;
  struct chunk *chunk = rbmm_gc_new((bytes > least ? bytes : least) - 1,
                                    rbmm_gc_collector->chunk_kind);
  if (!chunk)
    return NULL;
  chunk->limit = GC_size(chunk) - WORD_BYTES;
  chunk->own = region->kind == LASTING_EAGER ? chunk->limit
                                             : offsetof(struct chunk, limit);
  return chunk;
}

static struct reference *new_table(size_t capacity) {
  return rbmm_gc_new(capacity * sizeof(struct reference), GC_I_NORMAL);
}

/* A number may point at a free block, which another thread may be changing. */
static bool is_heap(const void *address) {
  return GC_is_heap_ptr(address) &&
         GC_call_with_alloc_lock(GC_base, (void *)address);
}

static struct chunk *chunk_at(const void *address) {
  void *object = GC_base((void *)address);
  return object && GC_get_kind_and_size(object, NULL) ==
                       rbmm_gc_collector->chunk_kind
             ? object
             : NULL;
}

static const struct lasting_ops ops = {.align = RBMM_C_ALIGN,
                                       .lock = lock,
                                       .unlock = unlock,
                                       .new_chunk = new_chunk,
                                       .new_table = new_table,
                                       .write = write_word,
                                       .is_heap = is_heap,
                                       .chunk_at = chunk_at,
                                       .expose = expose};

struct lasting *rbmm_gc_new_lasting(enum lasting_kind kind) {
  this_thread();
  rbmm_gc_grow_upwards();
  struct lasting *region = rbmm_gc_new(sizeof *region, GC_I_NORMAL);
  if (!region)
    return NULL;
  region->ops = &ops;
  region->kind = kind;
  /* A tracer that uses its own region gets an error. */
  region->mutex = (pthread_mutex_t)PTHREAD_ERRORCHECK_MUTEX_INITIALIZER_NP;
  if (rbmm_lasting_checked && kind != LASTING_EAGER)
    rbmm_gc_watch(region);
  return region;
}
