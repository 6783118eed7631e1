/* GCC's built-in functions that are in no library.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "libc.h"

// clang-format off
static const struct model rows[] = {
  {"__atomic_clear", "..", RESULT_NONE, 0, NULL},
  {"__atomic_is_lock_free", "..", RESULT_NONE, 0, NULL},
  {"__atomic_signal_fence", ".", RESULT_NONE, 0, NULL},
  {"__atomic_test_and_set", "..", RESULT_NONE, 0, NULL},
  {"__atomic_thread_fence", ".", RESULT_NONE, 0, NULL},
  {"__builtin_alloca_with_align", "..", RESULT_NEW, 0, NULL},
  {"__builtin_assume_aligned", "..", RESULT_FIRST, 0, NULL},
  {"__builtin_bswap128", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_bswap16", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_bswap32", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_bswap64", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clrsb", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clrsbl", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clrsbll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clz", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clzl", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clzll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_constant_p", ".", RESULT_NONE, 0, NULL},
  {"__builtin_ctz", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_ctzl", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_ctzll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_dwarf_cfa", "", RESULT_FOREIGN, 0, NULL},
  {"__builtin_dynamic_object_size", "..", RESULT_NONE, 0, NULL},
  {"__builtin_expect", "..", RESULT_FIRST, 0, NULL},
  {"__builtin_expect_with_probability", "...", RESULT_FIRST, 0, NULL},
  {"__builtin_ia32_pause", "", RESULT_NONE, 0, NULL},
  {"__builtin_ia32_rdtsc", "", RESULT_NONE, 0, NULL},
  {"__builtin_object_size", "..", RESULT_NONE, 0, NULL},
  {"__builtin_parity", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_parityl", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_parityll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_popcount", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_popcountl", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_popcountll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_prefetch", "...", RESULT_NONE, 0, NULL},
  {"__builtin_return_address", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_stack_restore", ".", RESULT_NONE, 0, NULL},
  {"__builtin_stack_save", "", RESULT_NONE, 0, NULL},
  {"__builtin_trap", "", RESULT_NONE, MODEL_FATAL, NULL},
  {"__builtin_unreachable", "", RESULT_NONE, MODEL_FATAL, NULL},
  {"__sync_synchronize", "", RESULT_NONE, 0, NULL},
  {"alloca", ".", RESULT_NEW, MODEL_UNRESERVED, NULL},
};
// clang-format on

const struct model_table builtin_models = {rows, sizeof rows / sizeof *rows};
