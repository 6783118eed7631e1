# shellcheck shell=bash
# Whole programs under global=gc with the option generational.

# shellcheck source=testsuite/support/program.sh
. "$SUITE/support/program.sh"
need_gc

mode=(-fplugin-arg-rbmm-{global=gc,generational})

# stock_outcome FILE-OR-FLAG...: sets what behaves_as_stock expects.
stock_outcome() {
  gcc "$@" -o stock 2>stock.err
  outcome expected limited ./stock
  contains expected '^exit status 0$'
}

# minor_collections PROGRAM: runs it, and prints their number.
minor_collections() {
  rm -f gc.log
  GC_PRINT_STATS=1 GC_LOG_FILE=gc.log limited "$1" >/dev/null || fail "$1 fails"
  echo $(($(grep -c 'Marking for collection' gc.log) - $(grep -cE 'Full mark|Initiating full' gc.log)))
}

# collects_as_stock NAME FLAG...: inputs/generations-NAME.c, none of whose
# annotated allocations may be left to malloc.
collects_as_stock() {
  local source=$SUITE/inputs/generations-$1.c line
  local -a words=("$source" -D_GNU_SOURCE -pthread "${@:2}" -lgc)
  [[ -f expected ]] || stock_outcome "$source" -D_GNU_SOURCE -pthread -lgc
  behaves_as_stock gcc "${words[@]}" "${mode[@]}" -fdump-ipa-rbmm=dump
  check_verdicts "$source" -O2
  while IFS=: read -r line _; do
    lacks dump "generations-$1\.c:$line\b.*left to malloc"
  done < <(grep -n 'rbmm: ' "$source")
  (($(minor_collections ./regions) >= 10)) || fail "too few minor collections"
}

test_old_objects_keep_young_ones() {
  local -a often=()
  collect_often often
  collects_as_stock writes -O0
  collects_as_stock writes -O2 "${often[@]}"
  collects_as_stock writes -O2 -fplugin-arg-rbmm-check
  GC_MARKERS=2 outcome actual limited ./regions
  same expected actual
}

test_system_calls() {
  collects_as_stock calls -O0 -fexceptions
  collects_as_stock calls -O2 -D_FORTIFY_SOURCE=2 -D_FILE_OFFSET_BITS=64 -w
  GC_ENABLE_INCREMENTAL=1 outcome actual limited ./regions
  same expected actual
}

test_signals() {
  local end
  ulimit -c 0 -s 4096
  collects_as_stock signals -O0 -fplugin-arg-rbmm-check
  collects_as_stock signals -O2
  for end in fault bus jump; do
    outcome expected ./stock "$end"
    outcome actual limited ./regions "$end"
    lacks expected '^exit status 0$'
    same expected actual
  done
}

# In ISO C, signal is another symbol, and its handler runs once.
test_a_handler_of_iso_c() {
  echo '#include <gc/gc.h>
    #include <signal.h>
    #include <stdlib.h>
    static volatile int *count;
    static void handle(int number) { ++*count; }
    int main(void) {
      count = calloc(1, sizeof *count);
      signal(SIGSEGV, handle);
      GC_start_incremental_collection();
      raise(SIGSEGV);
      return *count != 1 || signal(SIGSEGV, SIG_DFL) != SIG_DFL;
    }' >iso.c
  rbmm-gcc "${mode[@]}" -std=c11 iso.c -lgc
  (($(minor_collections ./a.out) == 1))
}

test_safety_with_frequent_collections() {
  local source minor=0
  local -a flags often=()
  collect_often often
  for source in "$SUITE"/c/safety/*.c; do
    read -ra flags <<<"-pthread $(directives "$source" flags)"
    stock_outcome "$source" "${flags[@]}"
    behaves_as_stock gcc "$source" -O2 "${flags[@]}" "${often[@]}" "${mode[@]}"
    minor=$((minor + $(minor_collections ./regions)))
  done
  ((minor > 100)) || fail "only $minor minor collections"
}

# A dead node that is old keeps every later one until a major collection.
test_a_queue_stays_small() {
  local source=$SUITE/inputs/gc-never-freed.c
  stock_outcome "$source" -O2
  behaves_as_stock gcc "$source" -O2 "${mode[@]}"
  check_peak "$source"
  (($(minor_collections ./regions) > 0))
  sed 's/MESSAGES = [0-9]*/MESSAGES = 1000000/' "$SUITE/../benchmarks/space/fifo-queue.c" >queue.c
  echo '/* rbmm-peak-mb: 32 */' >>queue.c
  stock_outcome queue.c -O2
  behaves_as_stock gcc queue.c -O2 -include "$SUITE/../benchmarks/no-free.h" "${mode[@]}"
  check_peak queue.c
}

# Opening every other page by itself would take more mappings than Linux allows.
test_scattered_writes_to_a_large_heap() {
  echo '#include <gc/gc.h>
    #include <stdlib.h>
    enum { SIZE = 320 << 20 };
    static volatile char *block;
    int main(void) {
      block = malloc(SIZE);
      GC_start_incremental_collection();
      for (size_t i = 0; i < SIZE; i += 8192) block[i] = 1;
      return !GC_is_incremental_mode();
    }' >scatter.c
  rbmm-gcc "${mode[@]}" -O2 -fplugin-arg-rbmm-explain scatter.c -lgc 2>notes
  lacks notes 'left to malloc'
  limited ./a.out
}

test_check_mode_names_the_site() {
  rbmm-gcc "${mode[@]}" -fplugin-arg-rbmm-check "$SUITE/inputs/hidden-pointer.c"
  outcome actual ./a.out
  contains actual.err '^rbmm: use of freed memory of the region created at '
}

# Its status says whether the mode is on.
write_probe() {
  echo '#include <gc/gc.h>
    int other(void);
    int main(void) { return other() ? 2 : GC_is_incremental_mode(); }' >probe.c
  echo "#include <gc/gc.h>
    #include <signal.h>
    #include <stdlib.h>
    #include <unistd.h>
    int other(void) { $1 }" >other.c
}

# expect_mode on|off
expect_mode() {
  LD_LIBRARY_PATH=. outcome actual ./a.out
  contains actual "^exit status $([[ $1 == on ]] && echo 1 || echo 0)$"
}

test_one_object_file_turns_it_on() {
  write_probe 'static int *ends; ends = malloc(8); GC_start_incremental_collection();
    return pipe(ends);'
  rbmm-gcc "${mode[@]}" -c probe.c
  rbmm-gcc "${mode[0]}" -c other.c
  rbmm-gcc probe.o other.o -lgc
  expect_mode on
  GC_DISABLE_INCREMENTAL=1 expect_mode off
  rbmm-gcc "${mode[0]}" -shared -fPIC other.c -o libother.so -lgc
  rbmm-gcc probe.o -L. -lother -lgc
  expect_mode on
}

test_a_library_does_not() {
  write_probe 'return 0;'
  rbmm-gcc "${mode[@]}" -shared -fPIC other.c -o libother.so
  rbmm-gcc "${mode[0]}" probe.c -L. -lother -lgc
  expect_mode off
}

test_what_cannot_be_wrapped_rules_it_out() {
  write_probe 'void *volatile set = (void *)sigaction; return !set;'
  rbmm-gcc "${mode[@]}" probe.c other.c -lgc 2>errors
  contains errors "warning: the collector will not be generational: .* 'sigaction'"
  expect_mode off
  write_probe 'return sigblock(0) < 0;'
  rbmm-gcc "${mode[0]}" -w -fno-lto -c other.c
  rbmm-gcc "${mode[@]}" probe.c other.o -lgc
  expect_mode off
}

test_it_needs_the_collector() {
  write_probe 'return 0;'
  outcome actual rbmm-gcc "${mode[1]}" -c other.c
  contains actual.err "error: .*'generational' needs 'global=gc'"
  contains actual '^exit status 1$'
}
