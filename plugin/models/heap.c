/* C's allocators, and the other functions that the plugin replaces or follows
   into the program. SPDX-License-Identifier: GPL-3.0-or-later */
#include <string.h>

#include "kernel.h"
#include "model.h"

// clang-format off
const struct model heap_models[] = {
  {"GC_free", "f", RESULT_NONE, MODEL_COLLECTOR, "Free"},
  {"GC_malloc", "n", RESULT_NEW, MODEL_COLLECTOR | MODEL_BUMPS | MODEL_ZEROES, "Zeroed"},
  {"GC_malloc_atomic", "n", RESULT_NEW, MODEL_COLLECTOR, "Atomic"},
  {"GC_pthread_create", "..HH", RESULT_NONE, MODEL_COLLECTOR | MODEL_STARTS, NULL},
  {"GC_realloc", "fn", RESULT_NEW, MODEL_COLLECTOR, "ReallocZeroed"},
  {"GC_strdup", ".", RESULT_NEW, MODEL_COLLECTOR, "Strdup"},
  {"GC_strndup", "..", RESULT_NEW, MODEL_COLLECTOR, "Strndup"},
  {"__builtin_va_copy", "GG", RESULT_NONE, 0, NULL},
  {"__builtin_va_end", ".", RESULT_NONE, 0, NULL},
  {"__builtin_va_start", "G.", RESULT_NONE, 0, NULL},
  {"__strdup", ".", RESULT_NEW, 0, "Strdup"},
  {"__strndup", "..", RESULT_NEW, 0, "Strndup"},
  {"aligned_alloc", ".n", RESULT_NEW, 0, "AlignedAlloc"},
  {"bsearch", "HH..H", RESULT_FOREIGN, MODEL_COMPARES, NULL},
  {"calloc", "nn", RESULT_NEW, MODEL_BUMPS | MODEL_ZEROES, "Calloc"},
  {"free", "f", RESULT_NONE, 0, "Free"},
  {"malloc", "n", RESULT_NEW, MODEL_BUMPS, "AllocFromRegion"},
  {"malloc_usable_size", "f", RESULT_SIZE, MODEL_UNRESERVED, "UsableSize"},
  {"posix_memalign", "N.n", RESULT_STATUS, MODEL_UNRESERVED, "PosixMemalign"},
  {"pthread_create", "..HH", RESULT_NONE, MODEL_STARTS, NULL},
  {"pthread_sigmask", "...", RESULT_NONE, 0, NULL},
  {"qsort", "H..H", RESULT_NONE, MODEL_COMPARES, NULL},
  {"qsort_r", "H..HH", RESULT_NONE, MODEL_COMPARES | MODEL_UNRESERVED, NULL},
  {"rbmm_AllocFromCollected", "o.", RESULT_OBJECT, MODEL_COLLECTOR, NULL},
  {"rbmm_AllocFromCompact", "G.", RESULT_FOREIGN, MODEL_COLLECTOR, NULL},
  {"rbmm_CreateCollected", "", RESULT_NEW, MODEL_COLLECTOR, "CreateCollected"},
  {"rbmm_CreateCompact", "", RESULT_FOREIGN, MODEL_COLLECTOR, NULL},
  {"rbmm_CreateEager", "", RESULT_NEW, MODEL_COLLECTOR, "CreateEager"},
  {"rbmm_DissolveCompact", "G", RESULT_NONE, MODEL_COLLECTOR, NULL},
  {"rbmm_SetInCollected", ".xG", RESULT_NONE, MODEL_COLLECTOR, NULL},
  {"rbmm_SetInCompact", "GGG", RESULT_NONE, MODEL_COLLECTOR, NULL},
  {"rbmm_StoreInCompact", "GG.H", RESULT_FOREIGN, MODEL_COLLECTOR, NULL},
  {"realloc", "fn", RESULT_NEW, 0, "Realloc"},
  {"reallocarray", "fnn", RESULT_NEW, MODEL_UNRESERVED, "Reallocarray"},
  {"sigprocmask", "...", RESULT_NONE, MODEL_UNRESERVED, NULL},
  {"strdup", ".", RESULT_NEW, MODEL_UNRESERVED, "Strdup"},
  {"strndup", "..", RESULT_NEW, MODEL_UNRESERVED, "Strndup"},
  {"thrd_create", ".HH", RESULT_NONE, MODEL_STARTS, NULL},
};
// clang-format on

const size_t heap_model_count = sizeof heap_models / sizeof *heap_models;

bool is_wrapped_for_collector(const char *name) {
  static const char *const names[] = {
      "dlclose",      "dlopen",          "pthread_create", "pthread_exit",
      "pthread_join", "pthread_sigmask", "qsort",          "qsort_r",
      "sigfillset",   "sigprocmask",     "thrd_create"};
  for (size_t i = 0; i < sizeof names / sizeof *names; i++)
    if (strcmp(name, names[i]) == 0)
      return true;
  return needs_wrapper_for_generations(name);
}
