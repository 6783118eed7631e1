/* C's allocators, and the other functions that the plugin replaces or follows
   into the program. SPDX-License-Identifier: GPL-3.0-or-later */
#include "model.h"

// clang-format off
const struct model heap_models[] = {
  {"aligned_alloc", "..", RESULT_NEW, 0, NULL},
  {"calloc", "nn", RESULT_NEW, MODEL_BUMPS | MODEL_ZEROES, "rbmm_Calloc"},
  {"free", "f", RESULT_NONE, 0, "rbmm_Free"},
  {"malloc", "n", RESULT_NEW, MODEL_BUMPS, "rbmm_AllocFromRegion"},
  {"realloc", "fn", RESULT_NEW, 0, "rbmm_Realloc"},
  {"strdup", ".", RESULT_NEW, MODEL_UNRESERVED, "rbmm_Strdup"},
  {"strndup", "..", RESULT_NEW, MODEL_UNRESERVED, "rbmm_Strndup"},
};
// clang-format on

const size_t heap_model_count = sizeof heap_models / sizeof *heap_models;
