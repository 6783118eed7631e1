/* Check mode: objects lie in chunks outside the collector's heap, which the
   body has scanned, and which are inaccessible once the region is removed.
   SPDX-License-Identifier: MIT

   Dead objects in a chunk cannot be collected. So regions share a budget, each
   may hold no more than is left of it, and one that wants more leaves its later
   objects to the collector. */
#include <limits.h>
#include <stdlib.h>

#include "body.h"
#include "check.h"

enum {
  BUDGET = 32 << 20,
  SYSTEM_PAGE = 4096,
  LAST_CHUNK = 64 << 10,
  LEAF_SHIFT = 32,
  LEAF_PAGES = ((uint64_t)1 << LEAF_SHIFT) / SYSTEM_PAGE,
};

struct checked_chunk {
  _Alignas(RBMM_C_ALIGN) struct checked_chunk *next;
  size_t bytes, used; /* with this header */
};

/* A bit for each system page that is or was in a chunk. */
struct leaf {
  struct leaf *next;
  uintptr_t number;
  atomic_uchar bits[LEAF_PAGES / CHAR_BIT];
};

static _Atomic(struct leaf *) leaves;
static atomic_size_t charged;

static struct leaf *find_leaf(struct leaf *leaf, uintptr_t address) {
  while (leaf && leaf->number != address >> LEAF_SHIFT)
    leaf = leaf->next;
  return leaf;
}

static bool record_page(uintptr_t address) {
  struct leaf *first = leaves, *leaf = NULL;
  while (!(leaf = find_leaf(first, address))) {
    leaf = calloc(1, sizeof *leaf);
    if (!leaf)
      return false;
    leaf->next = first;
    leaf->number = address >> LEAF_SHIFT;
    if (atomic_compare_exchange_strong(&leaves, &first, leaf))
      break;
    free(leaf);
  }
  size_t page = address / SYSTEM_PAGE % LEAF_PAGES;
  leaf->bits[page / CHAR_BIT] |= 1 << page % CHAR_BIT;
  return true;
}

bool rbmm_gc_is_checked(const void *block) {
  struct leaf *leaf = find_leaf(leaves, (uintptr_t)block);
  size_t page = (uintptr_t)block / SYSTEM_PAGE % LEAF_PAGES;
  return leaf && leaf->bits[page / CHAR_BIT] >> page % CHAR_BIT & 1;
}

void rbmm_gc_mark_chunks(const struct body *body, struct marker *marker) {
  for (const struct checked_chunk *chunk = body->chunks; chunk;
       chunk = chunk->next) {
    void *const *words = (void *const *)chunk;
    for (size_t i = 0; i < chunk->used / sizeof *words; i++)
      mark(marker, words[i]);
  }
}

void rbmm_gc_retire_chunks(struct body *body) {
  struct checked_chunk *chunk = body->chunks;
  body->chunks = NULL;
  fence();
  for (struct checked_chunk *next = NULL; chunk; chunk = next) {
    next = chunk->next;
    charged -= chunk->bytes;
    count_pages(body, -1, -(int64_t)chunk->bytes);
    rbmm_check_retire(chunk, chunk->bytes);
  }
}

static size_t round_up(size_t bytes, size_t unit) {
  return (bytes + unit - 1) / unit * unit;
}

static bool add_chunk(struct body *body, size_t needed, const char *site) {
  size_t bytes = round_up(sizeof(struct checked_chunk) + needed, SYSTEM_PAGE);
  if (bytes < body->bytes && bytes < LAST_CHUNK)
    bytes = body->bytes < LAST_CHUNK ? body->bytes : LAST_CHUNK;
  if (charged + body->bytes + bytes > BUDGET) {
    rbmm_gc_count_dissolved(body);
    return false;
  }
  struct checked_chunk *chunk = rbmm_check_take(bytes, site);
  if (!chunk)
    return false;
  for (size_t offset = 0; offset < bytes; offset += SYSTEM_PAGE)
    if (!record_page((uintptr_t)chunk + offset))
      return false;
  rbmm_gc_finalize_later(body);
  *chunk = (struct checked_chunk){body->chunks, bytes, sizeof *chunk};
  fence();
  body->chunks = chunk;
  charged += bytes;
  count_pages(body, 1, (int64_t)bytes);
  return true;
}

void *rbmm_gc_checked_alloc(struct body *body, size_t size, const char *site) {
  if (GC_is_incremental_mode() && !rbmm_gc_collector->generational)
    return NULL; /* it would not notice writes to a chunk */
  size_t needed = sizeof(struct prefix) + round_up(size + 1, RBMM_C_ALIGN);
  struct checked_chunk *chunk = body->chunks;
  if ((!chunk || chunk->bytes - chunk->used < needed) &&
      !add_chunk(body, needed, site))
    return NULL;
  chunk = body->chunks;
  struct prefix *prefix = (struct prefix *)((char *)chunk + chunk->used);
  chunk->used += needed;
  prefix->index = size;
  return prefix + 1;
}
