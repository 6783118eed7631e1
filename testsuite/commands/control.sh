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
      threads-stress.o "$root"/*.c "$root"/malloc/*.c "$root"/profile/*.c
    limited setarch -R ./a.out >actual
    same <(./stock) actual
  done
}

# agrees FILE: with stock at both levels in check mode, leaving `dump`.
agrees() {
  local level
  gcc -w "$1" -o stock 2>/dev/null
  outcome expected limited ./stock
  contains expected '^exit status 0$'
  for level in -O0 -O2; do
    rbmm-gcc -w "$level" -I"$SUITE/c" -fchecking -fplugin-arg-rbmm-check -fdump-ipa-rbmm=dump "$1"
    outcome actual limited ./a.out
    same expected actual
  done
}

test_nested_functions() {
  cp "$SUITE/c/list.h" .
  cat >nested.c <<'END'
#include "list.h"
static struct item *kept;
static NOINLINE void call(void (*f)(int)) { f(4); }
static NOINLINE long direct(void) {
  struct item *list = NULL;
  NOINLINE void fill(int n) { list = build(n); }
  fill(3);
  return sum(build(50)) + sum(list);
}
static NOINLINE long by_trampoline(void) {
  struct item *list = build(5);
  void keep(int n) { kept = list; list = build(n); }
  call(keep);
  return sum(build(50)) + sum(list);
}
static NOINLINE long by_goto(void) {
  __label__ out;
  struct item *volatile list = NULL;
  NOINLINE void leave(void) { list = build(6); if (sum(build(9))) goto out; }
  leave();
out:
  return sum(build(50)) + sum(list);
}
int main(void) {
  printf("%ld %ld %ld", direct(), by_trampoline(), by_goto());
  return printf(" %ld\n", sum(kept)) < 0;
}
END
  agrees nested.c
  contains dump 'nested.c:7 fill.*: region'
  contains dump 'nested.c:11 build: global'
}
