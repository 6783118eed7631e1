# shellcheck shell=bash
# C's ways to leave a function other than by returning, and its threads' memory.

# stays_small KIND COUNT: and regions serve `stats.json`.
stays_small() {
  local source=$SUITE/inputs/left-behind.c
  gcc -O2 "$source" -o stock
  rbmm-gcc -O2 -fplugin-arg-rbmm-stats "$source" -o regions
  limited /usr/bin/time -f %M -o stock.peak ./stock "$@" >expected
  RBMM_STATS=stats.json limited /usr/bin/time -f %M -o peak ./regions "$@" >actual
  same expected actual
  (($(<peak) <= $(<stock.peak) + 4096)) || fail "peaks of $(<peak) and $(<stock.peak) KB"
}

test_ten_million_longjmps() {
  stays_small longjmp 10000000
  expect_statistic stats.json region_allocations '>' 29000000
}

test_pthread_exit() {
  stays_small pthread_exit 10000
  expect_statistic stats.json region_allocations == 30000
}

test_a_chain_of_threads() {
  stays_small chain 10000
  expect_statistic stats.json region_allocations '>' 10
}

# The plugin leaves sanitized code alone, so only libregion is built that way.
test_threads_under_sanitizers() {
  local kind root=$SUITE/../libregion
  rbmm-gcc -O2 -fno-lto -c "$SUITE/c/threads-stress.c"
  gcc -O2 "$SUITE/c/threads-stress.c" -o stock
  for kind in thread address,undefined; do
    gcc -O1 -g -D_GNU_SOURCE "-fsanitize=$kind" -fno-sanitize-recover=all -I"$root" \
      threads-stress.o "$root"/*.c "$root"/malloc/*.c
    limited setarch -R ./a.out >actual
    same <(./stock) actual
  done
}
