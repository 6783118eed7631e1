/* The C library and GCC's built-in functions.
   SPDX-License-Identifier: GPL-3.0-or-later

   Text ends at a zero byte and every pointer contains one, so the functions on
   text move no pointers. To become text, a pointer must go through printf or
   through arithmetic, and either makes it global. */
#include "libc.h"

#include <string.h>

// clang-format off
const struct model libc_models[] = {
  {"_Exit", "G", RESULT_NONE, MODEL_FATAL, NULL},
  {"__assert_fail", "....", RESULT_NONE, MODEL_FATAL, NULL},
  {"__atomic_add_fetch_4", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_add_fetch_8", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_and_fetch_1", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_compare_exchange_4", "xxG...", RESULT_NONE, MODEL_SIZED, NULL},
  {"__atomic_compare_exchange_8", "xxG...", RESULT_NONE, MODEL_SIZED, NULL},
  {"__atomic_exchange_4", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_exchange_8", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_load_1", "x.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_load_4", "x.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_load_8", "x.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_or_fetch_1", "xG.", RESULT_FOREIGN, MODEL_SIZED, NULL},
  {"__atomic_store_1", "xG.", RESULT_NONE, MODEL_SIZED, NULL},
  {"__atomic_store_4", "xG.", RESULT_NONE, MODEL_SIZED, NULL},
  {"__atomic_store_8", "xG.", RESULT_NONE, MODEL_SIZED, NULL},
  {"__builtin_alloca_with_align", "..", RESULT_NEW, 0, NULL},
  {"__builtin_assume_aligned", "..", RESULT_FIRST, 0, NULL},
  {"__builtin_bswap16", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_bswap32", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_bswap64", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clz", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_clzll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_constant_p", ".", RESULT_NONE, 0, NULL},
  {"__builtin_ctz", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_ctzll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_dwarf_cfa", "", RESULT_FOREIGN, 0, NULL},
  {"__builtin_dynamic_object_size", "..", RESULT_NONE, 0, NULL},
  {"__builtin_expect", "..", RESULT_FIRST, 0, NULL},
  {"__builtin_object_size", "..", RESULT_NONE, 0, NULL},
  {"__builtin_popcount", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_popcountll", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_prefetch", "...", RESULT_NONE, 0, NULL},
  {"__builtin_return_address", "G", RESULT_FOREIGN, 0, NULL},
  {"__builtin_trap", "", RESULT_NONE, MODEL_FATAL, NULL},
  {"__builtin_unreachable", "", RESULT_NONE, MODEL_FATAL, NULL},
  {"__fprintf_chk", "G.p", RESULT_NONE, 0, NULL},
  {"__memcpy_chk", "dsn.", RESULT_FIRST, 0, NULL},
  {"__memmove_chk", "dsn.", RESULT_FIRST, 0, NULL},
  {"__memset_chk", "dvn.", RESULT_FIRST, 0, NULL},
  {"__printf_chk", ".p", RESULT_NONE, 0, NULL},
  {"__snprintf_chk", "....p", RESULT_NONE, 0, NULL},
  {"__sprintf_chk", "...p", RESULT_NONE, 0, NULL},
  {"__strcat_chk", "...", RESULT_FIRST, 0, NULL},
  {"__strcpy_chk", "...", RESULT_FIRST, 0, NULL},
  {"__strncat_chk", "....", RESULT_FIRST, 0, NULL},
  {"__strncpy_chk", "....", RESULT_FIRST, 0, NULL},
  {"abort", "", RESULT_NONE, MODEL_FATAL, NULL},
  {"alloca", ".", RESULT_NEW, MODEL_UNRESERVED, NULL},
  {"atof", ".", RESULT_FOREIGN, 0, NULL},
  {"atoi", ".", RESULT_FOREIGN, 0, NULL},
  {"atol", ".", RESULT_FOREIGN, 0, NULL},
  {"atoll", ".", RESULT_FOREIGN, 0, NULL},
  {"exit", "G", RESULT_NONE, MODEL_FATAL, NULL},
  {"fgets", "..G", RESULT_FIRST, 0, NULL},
  {"fopen", "..", RESULT_FOREIGN, 0, NULL},
  {"fprintf", "Gp", RESULT_NONE, 0, NULL},
  {"fputs", ".G", RESULT_NONE, 0, NULL},
  {"fread", "xnnG", RESULT_NONE, 0, NULL},
  {"fwrite", "xnnG", RESULT_NONE, 0, NULL},
  {"memchr", "...", RESULT_INTERIOR, 0, NULL},
  {"memcmp", "...", RESULT_NONE, 0, NULL},
  {"memcpy", "dsn", RESULT_FIRST, 0, NULL},
  {"memmove", "dsn", RESULT_FIRST, 0, NULL},
  {"mempcpy", "dsn", RESULT_INTERIOR, MODEL_UNRESERVED, NULL},
  {"memset", "dvn", RESULT_FIRST, 0, NULL},
  {"perror", ".", RESULT_NONE, 0, NULL},
  {"printf", "p", RESULT_NONE, 0, NULL},
  {"puts", ".", RESULT_NONE, 0, NULL},
  {"read", ".xn", RESULT_NONE, MODEL_UNRESERVED, NULL},
  {"snprintf", "..p", RESULT_NONE, 0, NULL},
  {"sprintf", ".p", RESULT_NONE, 0, NULL},
  {"stpcpy", "..", RESULT_INTERIOR, MODEL_UNRESERVED, NULL},
  {"strcasecmp", "..", RESULT_NONE, MODEL_UNRESERVED, NULL},
  {"strcat", "..", RESULT_FIRST, 0, NULL},
  {"strchr", "..", RESULT_INTERIOR, 0, NULL},
  {"strcmp", "..", RESULT_NONE, 0, NULL},
  {"strcpy", "..", RESULT_FIRST, 0, NULL},
  {"strcspn", "..", RESULT_NONE, 0, NULL},
  {"strlen", ".", RESULT_NONE, 0, NULL},
  {"strncasecmp", "...", RESULT_NONE, MODEL_UNRESERVED, NULL},
  {"strncat", "...", RESULT_FIRST, 0, NULL},
  {"strncmp", "...", RESULT_NONE, 0, NULL},
  {"strncpy", "...", RESULT_FIRST, 0, NULL},
  {"strnlen", "..", RESULT_NONE, MODEL_UNRESERVED, NULL},
  {"strpbrk", "..", RESULT_INTERIOR, 0, NULL},
  {"strrchr", "..", RESULT_INTERIOR, 0, NULL},
  {"strspn", "..", RESULT_NONE, 0, NULL},
  {"strstr", "..", RESULT_INTERIOR, 0, NULL},
  {"strtod", ".e", RESULT_FOREIGN, 0, NULL},
  {"strtol", ".e.", RESULT_FOREIGN, 0, NULL},
  {"strtoll", ".e.", RESULT_FOREIGN, 0, NULL},
  {"strtoul", ".e.", RESULT_FOREIGN, 0, NULL},
  {"strtoull", ".e.", RESULT_FOREIGN, 0, NULL},
  {"write", ".xn", RESULT_NONE, MODEL_UNRESERVED, NULL},
};
// clang-format on

const size_t libc_model_count = sizeof libc_models / sizeof *libc_models;

const struct model *find_libc_model(const char *name) {
  return search_models(libc_models, libc_model_count, name);
}

size_t format_roles(const char *format, char *roles, size_t room) {
  size_t count = 0;
  for (const char *at = strchr(format, '%'); at; at = strchr(at + 1, '%')) {
    for (at++; *at && strchr("#0123456789-+ '.*hlLjzt", *at); at++)
      if (*at == '*' && count < room)
        roles[count++] = ROLE_GLOBAL;
    if (*at == '%')
      continue;
    if (count == room || !*at || !strchr("diouxXeEfFgGaAcsp", *at))
      break;
    roles[count++] = *at == 's' ? ROLE_NONE : ROLE_GLOBAL;
  }
  return count;
}
