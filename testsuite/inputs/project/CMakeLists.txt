cmake_minimum_required(VERSION 3.13)
project(chain C)

include(CheckCSourceCompiles)
include(CheckSymbolExists)
include(CheckTypeSize)
check_symbol_exists(strdup string.h HAVE_STRDUP)
check_c_source_compiles(
  "int absent(void); int unused(void) { return absent(); } int main(void) {}"
  HAVE_ABSENT)
check_type_size(long LONG_SIZE LANGUAGE C BUILTIN_TYPES_ONLY)
message(STATUS "probes: '${HAVE_STRDUP}' '${HAVE_ABSENT}' '${LONG_SIZE}'")

add_library(chain STATIC chain.c)
add_executable(main main.c)
target_link_libraries(main chain)
