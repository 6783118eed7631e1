# shellcheck shell=bash
# The link-time analysis that rbmm-gcc arranges, and where it must not show.
# shellcheck source=testsuite/support/builds.sh
. "$SUITE/support/builds.sh"

test_ways_to_link() {
  local flag
  objects
  for flag in -static -no-pie -rdynamic -fuse-ld=gold -save-temps -flto; do
    links_whole "$flag" main.o chain.o
  done
  ar rcT libthin.a chain.o
  links_whole main.o -L. -lthin
  links_whole main.c chain.o
  links_whole "$stats" main.c chain.c
  links_whole -x c - -x none chain.o -flto <main.c
  links_apart -x c - -x none chain.o <main.c
  links_apart -fno-lto main.o chain.o
  need ld.lld
  links_apart -fuse-ld=lld main.o chain.o
}

test_users_own_lto() {
  objects -fno-lto
  lacks_lto chain.o
  links_apart main.o chain.o
  objects -flto
  links_whole main.o chain.o
  links_whole -flto -flto-partition=one main.o chain.o
}

test_one_source_needs_no_lto() {
  local source=$SUITE/c/figure3.c other
  rbmm-gcc -### -O2 "$source" -lm -pthread 2>commands
  contains commands 'cc1 .*rbmm-whole-program'
  lacks commands '[ "]-flto'
  for other in -rdynamic -shared -Wl,-E -lz other.o "$source" -c -fno-lto; do
    rbmm-gcc -### "$source" "$other" 2>commands || true
    lacks commands whole-program
  done
}

test_options_of_the_compilation_hold() {
  objects -g -MD -fplugin-arg-rbmm-check
  links_whole -fdump-tree-pre=optimised main.o chain.o
  contains optimised '^;; Function main'
  contains a.out 'chain\.c:[0-9]+|main\.c:[0-9]+' # check mode's places
  addr2line -e a.out "$(nm a.out | sed -n 's/ T main$//p')" >place
  contains place 'main\.c:[0-9]+'
  gcc -O2 -MD -MF expected.d -c main.c
  same expected.d main.d
}

# LTO would warn of the types, repeat the other warnings, and forgive three.c.
test_messages_are_stocks() {
  echo 'long count; int get(int *p) { int a[2] = {0}; return a[2] + *p; }' >one.c
  echo 'extern int count; int get(int *);
    int main(void) { int unset; return get(&unset) + count; }' >two.c
  echo 'int absent(void); int unused(void) { return absent(); }' >three.c
  local compiler
  for compiler in gcc rbmm-gcc; do
    {
      "$compiler" -O2 -Wall -c one.c two.c three.c
      "$compiler" -O2 -Wall -Werror one.o two.o
      "$compiler" -O2 -Wall one.c two.c
      "$compiler" one.o two.o three.o || echo failed
    } >"$compiler.out" 2>&1
  done
  contains gcc.out 'array-bounds'
  contains gcc.out '^failed'
  same gcc.out rbmm-gcc.out
}

test_another_compiler_links() {
  copy_project .
  echo '#include <stdlib.h>
    asm(".text");
    void local(void) { char *volatile p = malloc(1); free(p); }' >assembler.c
  rbmm-gcc -O2 -c main.c chain.c assembler.c
  silently g++ main.o chain.o assembler.o
  [[ $(./a.out) == 499500 ]]
}

# with_unit TEXT: the project must still be analysed whole beside that unit,
# whose constructor exits if something is amiss.
with_unit() {
  echo "void exit(int); $1
    __attribute__((constructor)) static void test(void) { if (!good()) exit(1); }" >unit.c
  silently rbmm-gcc -O2 -g -c unit.c
  links_whole main.o chain.o unit.o
}

test_units_that_lto_would_break() {
  objects
  with_unit 'asm(".text; good: mov $" "1, %eax; ret"); int good(void);'
  lacks_lto unit.o
  with_unit 'int one = 1;
    int good(void) { int n; asm("movl one(%%rip), %0" : "=r"(n)); return n; }'
  lacks_lto unit.o
  with_unit 'int entry __attribute__((section("table"))) = 1; extern int __start_table[];
    int good(void) { return __start_table[0]; }'
  lacks_lto unit.o
  with_unit 'register long kept asm("r15"); int good(void) { return 1; }'
  lacks_lto unit.o
  with_unit 'int good(void) {
      int n = 0;
      asm("lock; inc{l} %[n] # a comment\n jmp 1f; 1: rep nop" : [n] "+m"(n));
      return n;
    }'
  has_lto unit.o
}

test_constructors_keep_their_order() {
  local name
  objects
  for name in a b c; do
    echo "int puts(const char *);
      __attribute__((constructor)) static void first(void) { puts(\"$name 1\"); }
      __attribute__((constructor)) static void second(void) { puts(\"$name 2\"); }
      __attribute__((destructor)) static void last(void) { puts(\"$name 3\"); }" >"$name.c"
  done
  gcc -O2 b.c a.c c.c main.c chain.c -o stock
  rbmm-gcc -O2 b.c a.c c.c main.o chain.o
  same <(./stock) <(RBMM_STATS=stats.json ./a.out)
  expect_statistic stats.json region_allocations == 1000
}

test_wrapped_and_renamed_symbols() {
  objects
  echo 'long __wrap_chain_sum(void *p) { return 7; }' >wrap.c
  silently rbmm-gcc wrap.c main.o chain.o -Wl,--wrap,chain_sum
  [[ $(./a.out) == 7 ]]
  rbmm-gcc -c wrap.c
  objcopy --redefine-sym chain_sum=__wrap_chain_sum main.o renamed.o
  silently rbmm-gcc renamed.o chain.o wrap.o
  [[ $(./a.out) == 7 ]]
  objcopy --redefine-sym __wrap_chain_sum=chain_sum wrap.o
  objcopy --weaken-symbol chain_sum chain.o
  silently rbmm-gcc main.o chain.o wrap.o
  [[ $(./a.out) == 7 ]]
}

test_partial_links() {
  objects
  rbmm-gcc -r -nostdlib main.o chain.o -o joined.o
  links_whole joined.o
  gcc -c main.c
  rbmm-gcc -r main.o chain.o -o joined.o
  lacks_lto joined.o
  links_apart joined.o
  ld -r main.o chain.o -o joined.o
  links_apart joined.o
}

# counts_every_call ARGUMENT...
counts_every_call() {
  silently rbmm-gcc "$@"
  ./a.out >output
  contains output '^100[01] calls$' # stdio may make one
}

test_own_malloc_is_kept() {
  objects
  echo '#include <stdio.h>
    void *REAL(size_t);
    static int calls;
    void *OWN(size_t size) { calls++; return REAL(size); }
    __attribute__((destructor)) static void report(void) { printf("%d calls", calls); }' >own.c
  local -a own=(-O2 -DOWN=malloc -DREAL=__libc_malloc own.c)
  counts_every_call "${own[@]}" main.o chain.o
  counts_every_call "${own[@]}" -fno-builtin main.o chain.o
  rbmm-gcc -c "${own[@]}"
  ar rc libown.a own.o
  counts_every_call main.o chain.o -L. -lown
  gcc -c "${own[@]}"
  counts_every_call main.o chain.o own.o
  counts_every_call -DOWN=__wrap_malloc -DREAL=__real_malloc own.c main.o chain.o -Wl,--wrap=malloc
}

test_common_symbols_and_coverage() {
  objects
  echo 'int tentative;' | tee one.c >two.c
  links_whole -fcommon one.c two.c main.o chain.o
  objects --coverage
  lacks_lto chain.o
  links_apart --coverage main.o chain.o
  gcov chain.c >covered
  contains covered 'Lines executed:100'
}

test_failed_lto_falls_back() {
  objects -g
  objcopy --remove-section '.gnu.lto_chain_new*' chain.o
  rbmm-gcc main.o chain.o 2>errors
  contains errors '^rbmm-gcc: note: link-time analysis failed'
  analysed_apart ./a.out
}

test_objects_that_import_need_machine_code() {
  objects
  objcopy --add-section .rbmm.imports=chain.h main.o
  ar rc libmain.a main.o
  links_apart -L. -lmain chain.o
}

# What a version script hides can be analysed. main.o is not compiled for a library.
test_shared_library() {
  objects -fPIC
  rbmm-gcc -O2 -fPIE -Dmain=entry -c main.c
  echo 'int calls; int old(void) { return ++calls; } asm(".symver old, count@V1");' >versioned.c
  echo 'int exported; int get(void) { return exported; }' >data.c
  echo 'V1 { global: entry; count; get; exported; local: *; };' >script
  rbmm-gcc -O2 -fPIC -c versioned.c data.c
  silently rbmm-gcc -shared -Wl,--version-script=script main.o chain.o versioned.o data.o -o plugin.so
  nm -D --defined-only plugin.so >symbols
  contains symbols ' count@V1$'
  lacks symbols 'chain_|rbmm'
  echo '#include <dlfcn.h>
    int main(void) { return ((int (*)(void))dlsym(dlopen("./plugin.so", RTLD_NOW), "entry"))(); }' >host.c
  gcc host.c
  analysed_whole ./a.out
}

# The replacement keeps its argument, which the library's own definition does not.
test_interposed_function() {
  objects -fPIC -Dmain=entry -Dchain_free=release -fplugin-arg-rbmm-check
  silently rbmm-gcc -shared main.o chain.o -o libchain.so
  echo '#include "chain.h"
    static struct chain *kept;
    void release(struct chain *chain) { kept = chain; }
    int entry(void);
    int main(void) { return entry() || chain_sum(kept) != 499500; }' >host.c
  gcc host.c ./libchain.so
  analysed_apart ./a.out
  ./a.out
}

test_module_calls_back_into_the_program() {
  objects -fplugin-arg-rbmm-check
  echo '#include "chain.h"
    static struct chain *kept;
    void keep(void) { kept = chain_new(3); }
    long total(void) { return chain_sum(kept); }' >module.c
  echo '#include <dlfcn.h>
    #include <stdlib.h>
    __attribute__((constructor)) static void load(void) {
      void *module = dlopen("./module.so", RTLD_NOW);
      ((void (*)(void))dlsym(module, "keep"))();
      if (((long (*)(void))dlsym(module, "total"))() != 3) abort();
    }' >load.c
  gcc -shared -fPIC module.c -o module.so
  silently rbmm-gcc -rdynamic load.c main.o chain.o
  allocates ./a.out 1000 3
}

# collects FLAG...: only the collector keeps this program small.
collects() {
  silently rbmm-gcc "$@" main.o chain.o garbage.o
  /usr/bin/time -f %M -o peak ./a.out
  (($(<peak) < 100 * 1024)) || fail "the peak is $(<peak) KB"
}

test_collector_is_linked_only_if_used() {
  need_gc
  objects
  links_whole -Wl,--no-as-needed main.o chain.o
  readelf -d a.out >dynamic
  lacks dynamic libgc
  echo '#include "chain.h"
    struct chain *volatile latest;
    __attribute__((constructor)) static void litter(void) {
      for (int i = 0; i < 6000; i++) latest = chain_new(1000);
    }' >garbage.c
  rbmm-gcc -O2 -fplugin-arg-rbmm-global=gc -c garbage.c
  collects
  collects -static
  collects -fuse-ld=gold
  cp -a "$BUILD/stage/" copy
  rm copy/lib/libregion-gc.a
  copy/bin/rbmm-gcc main.o chain.o
  analysed_whole ./a.out
}

test_sanitizers_see_every_malloc() {
  objects -fsanitize=address
  lacks_lto chain.o
  echo '#include "chain.h"
    int main(void) { struct chain *c = chain_new(2); chain_free(c); return chain_sum(c); }' >bug.c
  rbmm-gcc -O2 -c bug.c
  silently rbmm-gcc -fsanitize=address bug.o chain.o
  outcome actual ./a.out
  contains actual.err heap-use-after-free
}

test_other_languages_in_the_link() {
  need gfortran
  objects
  echo '#include <cstdlib>
    static struct test { test() { void *volatile p = malloc(1); free(p); } } instance;' >other.cc
  printf 'subroutine f(n)\ninteger, allocatable :: a(:)\nallocate(a(n))\nend\n' >fortran.f90
  rbmm-gcc -c other.cc fortran.f90
  lacks_lto other.o
  lacks_lto fortran.o
  links_whole main.o chain.o other.o fortran.o -lstdc++ -lgfortran
  links_whole main.o chain.o other.cc -lstdc++
  rbmm-gcc -flto -c other.cc
  links_whole main.o chain.o other.o -lstdc++
}
