/* The entry points that allocate and free, which keep the contract of C's. All
   memory that may hold pointers is zero when it is handed out.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>

#include "body.h"

/* A block that realloc has to move grows by at least this fraction, as the
   collector cannot extend it. */
enum { GROWTH_SHARE = 4 };

static void *no_memory(void) {
  errno = ENOMEM;
  return NULL;
}

static void *counted(void *block, struct rbmm_body *body, size_t size) {
  if (block)
    rbmm_count_allocation(body, size);
  return block;
}

static inline void *bump(struct rbmm_body *header, unsigned size_class) {
  struct rbmm_cursor *cursor = (struct rbmm_cursor *)(header + 1) + size_class;
  uintptr_t block = cursor->next;
  if (block + rbmm_c_class_size(size_class) > cursor->limit)
    return NULL;
  cursor->next = block + rbmm_c_class_size(size_class);
  return (void *)block;
}

static inline void *pop(void **list) {
  void *block = *list;
  *list = GC_NEXT(block);
  GC_NEXT(block) = NULL;
  return block;
}

static RBMM_NOINLINE void *from_collector(size_t size, int kind) {
  struct thread *thread = this_thread();
  if (!thread || size > PTRDIFF_MAX)
    return no_memory();
  if (size < RBMM_C_MAX_SMALL && kind == GC_I_NORMAL) {
    void **list = &thread->free_lists[class_of(size)];
    if (!*list)
      rbmm_gc_new_list(class_of(size), kind, list);
    if (*list)
      return pop(list);
  }
  return rbmm_gc_new(size, kind);
}

static void *from_region(rbmm_region *region, size_t size) {
  if (fits_in_frame(region, size))
    return take_from_frame(region, size, true);
  struct body *body = region->body == RBMM_EMPTY ? rbmm_gc_attach(region)
                                                 : (struct body *)region->body;
  if (!body || size > PTRDIFF_MAX)
    return NULL;
  if (region->site)
    return rbmm_gc_checked_alloc(body, size, region->site);
  if (size >= RBMM_C_MAX_SMALL)
    return body->closed ? rbmm_gc_closed_alloc(body, size)
                        : rbmm_gc_large_alloc(body, size);
  unsigned size_class = class_of(size);
  void *block = bump(&body->header, size_class);
  if (!block && (body->closed ? rbmm_gc_turn_closed(body, size_class)
                              : rbmm_gc_turn_page(body, size_class)))
    block = bump(&body->header, size_class);
  return block;
}

static RBMM_NOINLINE void *allocate(rbmm_region *region, size_t size) {
  void *block = region->flags & RBMM_GLOBAL ? NULL : from_region(region, size);
  if (!block && region->flags & RBMM_CLOSED) {
    region->flags &= ~RBMM_CLOSED;
    if (region->body != RBMM_EMPTY)
      rbmm_gc_open((struct body *)region->body);
  }
  /* A free is surer than a conservative collection. */
  if (!(region->flags & RBMM_GLOBAL) &&
      (!block || (region->body != RBMM_EMPTY &&
                  ((struct body *)region->body)->dissolved)))
    region->flags |= RBMM_SPILLED;
  return block ? counted(block, region->body, size)
               : counted(from_collector(size, GC_I_NORMAL), NULL, size);
}

void *rbmm_gc_AllocFromRegion(rbmm_region *region, size_t size) {
  if (size >= RBMM_C_MAX_SMALL)
    return allocate(region, size);
  unsigned size_class = class_of(size);
  if (region->flags & RBMM_GLOBAL) {
    struct thread *thread = rbmm_gc_thread;
    if (thread && thread->free_lists[size_class])
      return counted(pop(&thread->free_lists[size_class]), NULL, size);
  }
  void *block = bump(region->body, size_class);
  return block ? counted(block, region->body, size) : allocate(region, size);
}

void *rbmm_gc_Zeroed(rbmm_region *region, size_t size) {
  return rbmm_gc_AllocFromRegion(region, size);
}

/* Regions scan all that they have, which is too dear for large blocks. */
void *rbmm_gc_Atomic(rbmm_region *region, size_t size) {
  return size < RBMM_C_MAX_SMALL && !(region->flags & RBMM_GLOBAL)
             ? rbmm_gc_AllocFromRegion(region, size)
             : counted(from_collector(size, GC_I_PTRFREE), NULL, size);
}

void *rbmm_gc_Calloc(rbmm_region *region, size_t count, size_t size) {
  size_t total = 0;
  return __builtin_mul_overflow(count, size, &total)
             ? no_memory()
             : rbmm_gc_AllocFromRegion(region, total);
}

static char *copy_text(rbmm_region *region, const char *text, size_t length) {
  char *copy = rbmm_gc_AllocFromRegion(region, length + 1);
  return copy ? memcpy(copy, text, length) : NULL;
}

char *rbmm_gc_Strdup(rbmm_region *region, const char *text) {
  return copy_text(region, text, strlen(text));
}

char *rbmm_gc_Strndup(rbmm_region *region, const char *text, size_t most) {
  return copy_text(region, text, strnlen(text, most));
}

/* As glibc, which raises the alignment to a power of two. */
void *rbmm_gc_AlignedAlloc(rbmm_region *region, size_t alignment, size_t size) {
  if (alignment <= RBMM_C_ALIGN)
    return rbmm_gc_AllocFromRegion(region, size);
  if (alignment > SIZE_MAX / 2 + 1) {
    errno = EINVAL;
    return NULL;
  }
  size_t mask = SIZE_MAX >> __builtin_clzll(alignment - 1), padded = 0;
  if (__builtin_add_overflow(size, mask + 1 - RBMM_C_ALIGN, &padded))
    return no_memory();
  char *object = counted(from_collector(padded, GC_I_NORMAL), NULL, size);
  return object ? object + (-(uintptr_t)object & mask) : NULL;
}

int rbmm_gc_PosixMemalign(rbmm_region *region, void **result, size_t alignment,
                          size_t size) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1))
    return EINVAL;
  void *block = rbmm_gc_AlignedAlloc(region, alignment, size);
  if (!block)
    return ENOMEM;
  *result = block;
  return 0;
}

enum owner { MALLOC, COLLECTOR, PAGE, LARGE, CHECKED, LASTING };

struct origin {
  enum owner owner;
  int kind;      /* the collector's */
  void *object;  /* the collector's, which has the block in it */
  size_t usable; /* unless the block is malloc's */
};

static inline struct origin origin_of(void *block) {
  struct origin origin = {MALLOC, GC_I_NORMAL, GC_base(block), 0};
  if (origin.object) {
    size_t size = 0, offset = (char *)block - (char *)origin.object;
    origin.kind = GC_get_kind_and_size(origin.object, &size);
    origin.usable = size - offset - 1;
    origin.owner = origin.kind != rbmm_gc_collector->region_kind ? COLLECTOR
                   : offset                                      ? LARGE
                                                                 : PAGE;
    if (origin.kind == rbmm_gc_collector->chunk_kind)
      origin.owner = LASTING; /* its size is unknown: `usable` is a bound */
  } else if (rbmm_gc_is_checked(block)) {
    origin.owner = CHECKED;
    origin.usable = ((struct prefix *)block)[-1].index;
  }
  return origin;
}

/* A block that waits for its region or a collection is cleared, so that a
   dangling pointer to it keeps nothing else alive. */
static inline void release(void *block, struct origin origin) {
  switch (origin.owner) {
  case MALLOC:
    free(block);
    break;
  case COLLECTOR:
    rbmm_gc_delete(origin.object);
    break;
  case LARGE:
    rbmm_gc_large_free(origin.object);
    break;
  case PAGE:
  case CHECKED:
    memset(block, 0, origin.usable);
    break;
  case LASTING:
    break;
  }
}

void rbmm_gc_Free(void *block) {
  if (!block)
    return;
  this_thread();
  release(block, origin_of(block));
}

size_t rbmm_gc_UsableSize(void *block) {
  this_thread();
  struct origin origin = origin_of(block);
  if (origin.owner == LASTING)
    return 0;
  return origin.owner == MALLOC ? malloc_usable_size(block) : origin.usable;
}

static void *move(rbmm_region *region, void *block, struct origin origin,
                  size_t size) {
  void *moved = rbmm_gc_AllocFromRegion(region, size);
  if (!moved)
    return NULL;
  memcpy(moved, block, size < origin.usable ? size : origin.usable);
  release(block, origin);
  return moved;
}

/* With ZERO, as GC_realloc, the block is zero from SIZE on. */
static void *resize(rbmm_region *region, void *block, size_t size, bool zero) {
  if (!block)
    return rbmm_gc_AllocFromRegion(region, size);
  this_thread();
  struct origin origin = origin_of(block);
  if (size == 0) { /* as glibc and the collector */
    release(block, origin);
    return NULL;
  }
  if (origin.owner == MALLOC)
    return counted(realloc(block, size), NULL, size);
  if (origin.owner == LASTING)
    return move(region, block, origin, size);
  if (origin.owner == COLLECTOR) {
    if (origin.kind != GC_I_NORMAL && block == origin.object) {
      void *resized = counted(GC_realloc(block, size), NULL, size);
      return resized ? resized : no_memory();
    }
    region = &rbmm_GlobalRegion;
  }
  int saved = errno;
  void *moved = NULL;
  size_t roomy = origin.usable + origin.usable / GROWTH_SHARE;
  if (size > origin.usable && size < roomy && !zero)
    moved = move(region, block, origin, roomy);
  if (!moved &&
      (size > origin.usable || size + RBMM_C_ALIGN < origin.usable / 2))
    moved = move(region, block, origin, size);
  if (!moved && size > origin.usable)
    return NULL;
  errno = saved;
  if (moved)
    return moved;
  if (zero)
    memset((char *)block + size, 0, origin.usable - size);
  return counted(block, origin.owner == COLLECTOR ? NULL : RBMM_EMPTY, size);
}

void *rbmm_gc_Realloc(rbmm_region *region, void *block, size_t size) {
  return resize(region, block, size, false);
}

void *rbmm_gc_Reallocarray(rbmm_region *region, void *block, size_t count,
                           size_t size) {
  size_t total = 0;
  return __builtin_mul_overflow(count, size, &total)
             ? no_memory()
             : resize(region, block, total, false);
}

void *rbmm_gc_ReallocZeroed(rbmm_region *region, void *block, size_t size) {
  return resize(region, block, size, true);
}
