/* A long-lived region's lock, its growth and its dissolution.
   SPDX-License-Identifier: MIT */
#include <errno.h>

#include "lasting.h"

enum {
  /* After dissolving, a survivor keeps its chunk and all that this points at.
     So a compact region's chunks are a small share of what came before. */
  FIRST_COMPACT_CHUNK = 128,
  COMPACT_SHARE = 128,
  /* The others' are powers of two, which a later region can use again. */
  FIRST_CHUNK = 512,
  SHARE = 4,
};

static void set_busy(struct lasting *region, bool busy) {
  atomic_signal_fence(memory_order_seq_cst);
  region->busy = busy;
  atomic_signal_fence(memory_order_seq_cst);
}

int rbmm_lasting_enter(struct lasting *region) {
  if (region->state == LASTING_FREED)
    rbmm_die("use of a collected region", " that was freed");
  int error = region->ops->lock(region);
  if (!error)
    set_busy(region, true);
  return error;
}

void rbmm_lasting_leave(struct lasting *region) {
  set_busy(region, false);
  region->ops->unlock(region);
}

static size_t next_chunk_bytes(const struct lasting *region) {
  if (region->kind == LASTING_COMPACT) {
    size_t bytes = region->bytes / COMPACT_SHARE;
    return bytes < FIRST_COMPACT_CHUNK ? FIRST_COMPACT_CHUNK
           : bytes > LARGEST_CHUNK     ? LARGEST_CHUNK
                                       : bytes;
  }
  size_t bytes = FIRST_CHUNK;
  while (bytes < LARGEST_CHUNK && bytes < region->bytes / SHARE)
    bytes *= 2;
  return bytes;
}

/* A large object's chunk is not the one to go on filling. */
static void *allocate_in_new_chunk(struct lasting *region, size_t bytes,
                                   size_t skew) {
  const struct lasting_ops *ops = region->ops;
  struct chunk *chunk =
      ops->new_chunk(region, next_chunk_bytes(region), skew + bytes);
  if (!chunk)
    return NULL;
  ops->write(&chunk->region, region);
  ops->write(&chunk->next, region->chunks);
  ops->write(&region->chunks, chunk);
  region->bytes += chunk->limit;
  size_t used = sizeof *chunk + skew + bytes;
  if (!region->current ||
      chunk->limit - used >= region->current->limit - region->used) {
    region->current = chunk;
    region->used = used;
  }
  return (char *)(chunk + 1) + skew;
}

void *rbmm_lasting_allocate(struct lasting *region, size_t bytes, size_t skew) {
  if (bytes > PTRDIFF_MAX / 2)
    return NULL;
  size_t start =
      region->used + ((skew - region->used) & (region->ops->align - 1));
  if (!region->current || start + bytes > region->current->limit)
    return allocate_in_new_chunk(region, bytes, skew);
  region->used = start + bytes;
  return (char *)region->current + start;
}

bool rbmm_lasting_holds(const struct lasting *region, const void *slot,
                        size_t bytes) {
  const struct chunk *chunk = region->ops->chunk_at(slot);
  if (!chunk || chunk->region != region)
    return false;
  size_t offset = (const char *)slot - (const char *)chunk;
  return offset >= sizeof *chunk && offset + bytes <= chunk->limit;
}

/* Every chunk is scanned before any stops keeping the others. A collection that
   has seen only a chunk's header is told of each link that is cut. */
void rbmm_lasting_dissolve(struct lasting *region) {
  const struct lasting_ops *ops = region->ops;
  if (region->state == LASTING_DISSOLVED)
    return;
  if (rbmm_lasting_checked)
    rbmm_lasting_verify(region, ops->is_heap);
  for (struct chunk *chunk = region->chunks; chunk; chunk = chunk->next)
    ops->expose(chunk);
  region->state = LASTING_DISSOLVED;
  region->current = NULL;
  while (region->chunks) {
    struct chunk *chunk = region->chunks;
    ops->write(&region->chunks, chunk->next);
    ops->write(&chunk->next, NULL);
    ops->write(&chunk->region, NULL);
  }
  ops->write(&region->table, NULL);
  region->references = region->capacity = region->bytes = 0;
}
