/* glibc sorts by way of a block of malloc's, which the collector does not scan,
   and may have a pointer only there while another thread collects.
   SPDX-License-Identifier: MIT */
#include <stdlib.h>
#include <string.h>
#include <sys/single_threaded.h>

#include "collector.h"
#include "region-gc.h"

void rbmm_gc_qsort_r(void *array, size_t count, size_t size,
                     int (*compare)(const void *, const void *, void *),
                     void *context) {
  bool at_risk = !__libc_single_threaded && size >= sizeof(void *) && count > 1;
  void *volatile copy =
      at_risk ? rbmm_gc_AllocFromRegion(&rbmm_GlobalRegion, count * size)
              : NULL;
  if (copy)
    memcpy(copy, array, count * size);
  else if (at_risk)
    GC_disable();
  qsort_r(array, count, size, compare, context);
  if (copy)
    rbmm_gc_Free(copy);
  else if (at_risk)
    GC_enable();
}

/* COMPARE ignores a third argument, as it does in glibc's own qsort. */
void rbmm_gc_qsort(void *array, size_t count, size_t size,
                   int (*compare)(const void *, const void *)) {
  rbmm_gc_qsort_r(
      array, count, size,
      (int (*)(const void *, const void *, void *))(void (*)(void))compare,
      NULL);
}
