# shellcheck shell=bash
# Whole programs under global=gc.

# shellcheck source=testsuite/support/program.sh
. "$SUITE/support/program.sh"
need_gc

rbmm-gcc() { command rbmm-gcc -fplugin-arg-rbmm-global=gc "$@"; }

test_never_freed() { test_program "$SUITE/inputs/gc-never-freed.c"; }

test_code_written_for_the_collector() { test_program "$SUITE/inputs/gc-recognised.c"; }

test_interior_pointers_stay_on() {
  echo '#include <gc/gc.h>
    int main(void) {
      GC_set_all_interior_pointers(0);
      GC_INIT();
      return !GC_MALLOC(8) || !GC_get_all_interior_pointers();
    }' >off.c
  rbmm-gcc off.c -lgc
  ./a.out
}

test_threads() { test_program "$SUITE/inputs/gc-threads.c"; }

test_threads_of_a_library() { test_program "$SUITE/inputs/gc-openmp.c"; }

test_a_threads_result_is_collected() {
  echo '#include <pthread.h>
    #include <stdlib.h>
    #include <string.h>
    static void *work(void *unused) { return strdup("A=b"); }
    int main(void) {
      pthread_t thread;
      void *result;
      pthread_create(&thread, NULL, work, NULL);
      pthread_join(thread, &result);
      return USE(result) > 3;
    }' >result.c
  rbmm-gcc -DUSE=strlen -fplugin-arg-rbmm-explain result.c 2>notes && ./a.out
  contains notes "'strdup' allocates in the global region"
  lacks notes 'left to malloc'
  rbmm-gcc -DUSE=putenv -fplugin-arg-rbmm-explain result.c 2>notes && ./a.out
  contains notes 'left to malloc'
}

test_a_callback_registers_its_thread() {
  echo 'void start(void (*)(void)); static void called(void) {}
    static void direct(void) {} int main(void) { direct(); start(called); }' >callback.c
  rbmm-gcc -S callback.c
  contains <(sed -n '/^called:/,/\.size/p' callback.s) 'call.*rbmm_gc_Start'
  lacks <(sed -n '/^direct:/,/\.size/p' callback.s) 'rbmm_gc_Start'
}

# While qsort runs, a pointer may be only in libc's buffer. The comparison here
# makes that so, and collects.
test_qsort_keeps_its_elements() {
  echo '#include <gc/gc.h>
    #include <pthread.h>
    #include <stdlib.h>
    #include <string.h>
    enum { COUNT = 500 };
    static long *all[COUNT];
    static void *nothing(void *unused) { return NULL; }
    static int compare(const void *a, const void *b) {
      static int done;
      static char *volatile garbage;
      if (!done++) {
        for (size_t i = 0; i < sizeof all; i++) ((volatile char *)all)[i] ^= 0x55;
        GC_gcollect();
        for (int i = 0; i < 9999; i++) garbage = calloc(1, sizeof(long));
        for (size_t i = 0; i < sizeof all; i++) ((volatile char *)all)[i] ^= 0x55;
      }
      return **(long **)a - **(long **)b;
    }
    int main(void) {
      pthread_t thread;
      pthread_create(&thread, NULL, nothing, NULL);
      pthread_join(thread, NULL);
      for (int i = 0; i < COUNT; i++) *(all[i] = malloc(sizeof(long))) = COUNT - i;
      qsort(all, COUNT, sizeof *all, compare);
      return *all[0] != 1;
    }' >sort.c
  rbmm-gcc -fplugin-arg-rbmm-explain sort.c -lgc 2>notes
  lacks notes 'left to malloc'
  ./a.out
}

test_contexts_leave_all_to_malloc() {
  stock_outcome "$SUITE/c/contexts-and-signals.c"
  rbmm-gcc -fplugin-arg-rbmm-stats "$SUITE/c/contexts-and-signals.c" 2>errors
  contains errors "warning: the collector cannot scan the stacks of 'makecontext'"
  RBMM_STATS=stats.json outcome actual limited ./a.out
  same expected actual
  expect_statistic stats.json region_allocations == 0
}

# stock_outcome FILE-OR-FLAG...: sets what behaves_as_stock expects.
stock_outcome() {
  gcc "$@" -o stock 2>stock.err
  outcome expected limited ./stock
}

test_safety_with_frequent_collections() {
  local source
  local -a flags often=()
  collect_often often
  for source in "$SUITE"/c/safety/*.c; do
    read -ra flags <<<"-pthread $(directives "$source" flags)"
    stock_outcome "$source" -O2 "${flags[@]}"
    behaves_as_stock gcc "$source" -O2 "${flags[@]}" "${often[@]}"
    behaves_as_stock gcc "$source" -O2 "${flags[@]}" "${often[@]}" -fplugin-arg-rbmm-check
  done
}

test_the_collectors_other_modes() {
  local source=$SUITE/inputs/gc-never-freed.c
  stock_outcome "$source" -O2
  GC_MARKERS=2 behaves_as_stock gcc "$source" -O2
  GC_ENABLE_INCREMENTAL=1 behaves_as_stock gcc "$source" -O2
  GC_ENABLE_INCREMENTAL=1 behaves_as_stock gcc "$source" -O2 -fplugin-arg-rbmm-check
}

test_check_mode_names_the_site() {
  local source=$SUITE/inputs/hidden-pointer.c line
  line=$(grep -n 'the region is created here' "$source" | cut -d: -f1)
  rbmm-gcc -fplugin-arg-rbmm-check "$source"
  outcome actual ./a.out
  contains actual '^exit status 134$'
  contains actual.err "^rbmm: use of freed memory of the region created at .*\.c:$line$"
}

# More libraries than the collector has kinds of object, in a program without it.
test_libraries_loaded_by_threads() {
  local source=$SUITE/inputs/gc-library.c i
  gcc -O2 -pthread "$source" -o host
  gcc -O2 -shared -fPIC -DLIBRARY "$source" -o stock.so
  rbmm-gcc -O2 -shared -fPIC -DLIBRARY "$source" -o ours.so
  for ((i = 0; i < 12; i++)); do
    cp stock.so "stock$i.so"
    cp ours.so "ours$i.so"
  done
  outcome expected ./host ./stock?*.so
  outcome actual limited /usr/bin/time -f %M -o peak ./host ./ours?*.so
  same expected actual
  same expected.err actual.err
  (($(<peak) < 32 * 1024)) || fail "the peak is $(<peak) KB"
}

# exhaust.c aborts unless errno says why. What one size freed must serve the next.
test_out_of_memory() {
  local megabytes
  rbmm-gcc -O2 "$SUITE/inputs/exhaust.c"
  (ulimit -v 120000 && outcome actual ./a.out 24 7000 1000 1000000)
  same actual.err /dev/null
  contains actual '^exit status 0$'
  while read -r megabytes; do
    ((megabytes >= 50)) || fail "got only $megabytes MB"
  done < <(grep -v exit actual)
}

test_plain_gcc_with_pkg_config() {
  local source=$SUITE/inputs/gc-never-freed.c
  local -a libraries
  read -ra libraries < <(PKG_CONFIG_PATH=$BUILD/stage/lib/pkgconfig \
    pkg-config --define-variable=libdir="$BUILD/stage/lib" --libs libregion)
  stock_outcome "$source" -O2
  gcc -O2 -fplugin="$BUILD/stage/lib/rbmm/rbmm.so" -fplugin-arg-rbmm-global=gc \
    "$source" "${libraries[@]}"
  LD_LIBRARY_PATH=$BUILD/stage/lib outcome actual ./a.out
  same expected actual
}
