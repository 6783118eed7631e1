/* libregion: the region operations.
   SPDX-License-Identifier: MIT

   The rbmm plugin emits calls to these; C programs may also call them by hand.
   A region belongs to one thread at a time unless it was created shared. */
#ifndef RBMM_REGION_H
#define RBMM_REGION_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A region's descriptor. It lives in its creator's frame and must not be
   copied. The fields are private. */
typedef struct rbmm_region {
  struct rbmm_body *body;
  uint32_t protection;
  uint32_t flags;
  const char *site;
} rbmm_region;

/* The global region: allocating from it is calling the stock allocator, and
   every other operation on it does nothing. */
extern rbmm_region rbmm_GlobalRegion;

/* Makes REGION an empty region. It takes no memory until first used. */
void rbmm_CreateRegion(rbmm_region *region);

/* As rbmm_CreateRegion, in check mode: touching the region's memory after its
   removal aborts the program with a message that names SITE, a string that
   must last as long as the program. */
void rbmm_CreateCheckedRegion(rbmm_region *region, const char *site);

/* Frees all of REGION's objects, unless it is protected or shared. The region
   is then as if just created, so removing it again is harmless. */
void rbmm_RemoveRegion(rbmm_region *region);

/* As rbmm_RemoveRegion, but REGION keeps a page of each kind for its next
   objects, so it must still be removed. */
void rbmm_ResetRegion(rbmm_region *region);

/* While the increments outnumber the decrements, REGION is protected. */
void rbmm_IncrProtection(rbmm_region *region);
void rbmm_DecrProtection(rbmm_region *region);

/* Returns a region that several threads may use at once, with a thread count
   of one, or NULL with errno set. SITE is NULL, or selects check mode. */
rbmm_region *rbmm_CreateSharedRegion(const char *site);

/* The parent increments before it hands a shared region to a new thread. Each
   thread decrements when done; the last frees the objects and the region. */
void rbmm_IncrThreadCnt(rbmm_region *region);
void rbmm_DecrThreadCnt(rbmm_region *region);

/* malloc, calloc, strdup and strndup, with the result in REGION. */
void *rbmm_AllocFromRegion(rbmm_region *region, size_t size);
void *rbmm_Calloc(rbmm_region *region, size_t count, size_t size);
char *rbmm_Strdup(rbmm_region *region, const char *text);
char *rbmm_Strndup(rbmm_region *region, const char *text, size_t most);

/* realloc, reallocarray, free and malloc_usable_size, for blocks from any
   region or from malloc. A block stays in the region it is in; REGION is used
   when BLOCK is NULL. */
void *rbmm_Realloc(rbmm_region *region, void *block, size_t size);
void *rbmm_Reallocarray(rbmm_region *region, void *block, size_t count,
                        size_t size);
void rbmm_Free(void *block);
size_t rbmm_UsableSize(void *block);

/* Regions for long-lived data, in programs that use the Boehm collector.

   One lives as long as its handle or any pointer into it. The collector does
   not look inside, unless it is eager or dissolved; so a pointer to any other
   collected object must be written there by its setter.

   Any thread may call these. They fail with NULL or -1, and set errno:
     EINVAL   a null or wrong handle, or another bad argument
     EFAULT   a slot outside the region, or outside the object being traced
     ESTALE   storing or allocating in a dissolved region
     EDEADLK  a tracer's use of the region that is being stored in
     ENOMEM   no memory */
typedef struct rbmm_compact rbmm_compact;
typedef struct rbmm_collected rbmm_collected;

rbmm_compact *rbmm_CreateCompact(void);
/* Under global=gc, one of these that does not escape is freed at once. */
rbmm_collected *rbmm_CreateCollected(void);
rbmm_collected *rbmm_CreateEager(void);

/* Each returns SIZE zeroed bytes, aligned as malloc's are. */
void *rbmm_AllocFromCompact(rbmm_compact *region, size_t size);
void *rbmm_AllocFromCollected(rbmm_collected *region, size_t size);

/* Each writes VALUE to the pointer at SLOT, in REGION, and keeps it alive until
   that slot is set again. After dissolving, the first only writes. */
int rbmm_SetInCompact(rbmm_compact *region, void *slot, const void *value);
int rbmm_SetInCollected(rbmm_collected *region, void *slot, const void *value);

/* A tracer calls a follow function for each pointer in OBJECT whose target is
   to be copied. It must return, and may be called again for the same object. */
typedef struct rbmm_walk rbmm_walk;
typedef void rbmm_tracer(rbmm_walk *walk, const void *object);

/* Copies the SIZE bytes at OBJECT, and all that TRACE leads to, into REGION,
   with the same sharing and cycles. TRACE is NULL if there is nothing to
   follow. What the other words point at is kept alive. */
void *rbmm_StoreInCompact(rbmm_compact *region, const void *object, size_t size,
                          rbmm_tracer *trace);

/* SLOT is the address of a pointer, which may be null. With no bytes to copy,
   it moves if it points into, or just past, something else that is copied. */
void rbmm_Follow(rbmm_walk *walk, const void *slot, size_t size,
                 rbmm_tracer *trace);
void rbmm_FollowArray(rbmm_walk *walk, const void *slot, size_t count,
                      size_t size, rbmm_tracer *trace);
void rbmm_FollowString(rbmm_walk *walk, const void *slot);

/* Leaves REGION's objects to the collector where they lie. Those that are still
   reachable stay valid. A second call does nothing. */
int rbmm_DissolveCompact(rbmm_compact *region);

#ifdef __cplusplus
}
#endif

#endif
