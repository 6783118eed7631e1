/* The atomic built-in functions, without the size that ends their names. Each
   is a load, a store or both, so it makes nothing global by itself.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "libc.h"

// clang-format off
static const struct model rows[] = {
  {"__atomic_add_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_and_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_compare_exchange", "aqw...", RESULT_NONE, 0, NULL},
  {"__atomic_exchange", "aw.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_add", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_and", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_nand", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_or", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_sub", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_fetch_xor", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_load", "a.", RESULT_NONE, 0, NULL},
  {"__atomic_nand_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_or_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_store", "aw.", RESULT_NONE, 0, NULL},
  {"__atomic_sub_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__atomic_xor_fetch", "a+.", RESULT_NONE, 0, NULL},
  {"__sync_add_and_fetch", "a+", RESULT_NONE, 0, NULL},
  {"__sync_and_and_fetch", "a+", RESULT_NONE, 0, NULL},
  {"__sync_bool_compare_and_swap", "a.w", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_add", "a+", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_and", "a+", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_nand", "a+", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_or", "a+", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_sub", "a+", RESULT_NONE, 0, NULL},
  {"__sync_fetch_and_xor", "a+", RESULT_NONE, 0, NULL},
  {"__sync_lock_release", ".", RESULT_NONE, 0, NULL},
  {"__sync_lock_test_and_set", "aw", RESULT_NONE, 0, NULL},
  {"__sync_nand_and_fetch", "a+", RESULT_NONE, 0, NULL},
  {"__sync_or_and_fetch", "a+", RESULT_NONE, 0, NULL},
  {"__sync_sub_and_fetch", "a+", RESULT_NONE, 0, NULL},
  {"__sync_val_compare_and_swap", "a.w", RESULT_NONE, 0, NULL},
  {"__sync_xor_and_fetch", "a+", RESULT_NONE, 0, NULL},
};
// clang-format on

const struct model_table atomic_models = {rows, sizeof rows / sizeof *rows};
