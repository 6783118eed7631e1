/* Aligned blocks. A static program with a malloc of its own may lack libc's
   function for them, so they are in an object file apart.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>

#include "body.h"
#include "stats.h"

/* A block is aligned to whatever divides both its class's size and the page's
   header. NULL if REGION cannot serve the request. */
static void *aligned_in(rbmm_region *region, size_t alignment, size_t size) {
  if (region->flags & RBMM_GLOBAL || alignment > MAX_ALIGNMENT)
    return NULL;
  struct body *body = region->body == RBMM_EMPTY ? rbmm_attach_body(region)
                                                 : (struct body *)region->body;
  if (!body)
    return NULL;
  return alignment <= sizeof(struct page) && size <= RBMM_C_MAX_SMALL
             ? rbmm_from_body(body, ((size + !size - 1) | (alignment - 1)) + 1)
             : rbmm_large_aligned(body, size, alignment);
}

void *rbmm_AlignedAlloc(rbmm_region *region, size_t alignment, size_t size) {
  bool usual = alignment && !(alignment & (alignment - 1));
  if (usual && alignment <= RBMM_C_ALIGN)
    return rbmm_AllocFromRegion(region, size);
  void *block = usual ? aligned_in(region, alignment, size) : NULL;
  if (!block) {
    spill(region);
    block = aligned_alloc(alignment, size);
  }
  if (block)
    count_block(block, size);
  return block;
}

int rbmm_PosixMemalign(rbmm_region *region, void **result, size_t alignment,
                       size_t size) {
  if (alignment < sizeof(void *) || alignment & (alignment - 1))
    return EINVAL;
  void *block = rbmm_AlignedAlloc(region, alignment, size);
  if (block)
    *result = block;
  return block ? 0 : ENOMEM;
}
