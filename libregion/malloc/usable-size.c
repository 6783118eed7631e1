/* In an object file apart, for the same reason as aligned.c.
   SPDX-License-Identifier: MIT */
#include <malloc.h>

#include "body.h"

size_t rbmm_UsableSize(void *block) {
  unsigned mark = mark_at(block);
  return owner(block, mark) ? size_held(block, mark)
                            : malloc_usable_size(block);
}
