# shellcheck shell=bash
# The plugin's options, its dump, and the compilers and flags that it runs with.

test_bad_options_list_the_valid_ones() {
  local option
  for option in nonsense check=yes stats= global global=heap dump= import=; do
    outcome actual rbmm-gcc "-fplugin-arg-rbmm-$option" -c "$SUITE/c/figure3.c"
    contains actual '^exit status 1$'
    contains actual.err "error: invalid option .-fplugin-arg-rbmm-$option.; .*check, stats"
    [[ ! -e figure3.o ]]
  done
}

test_help_and_default_global_region() {
  rbmm-gcc -fplugin-arg-rbmm-help -fplugin-arg-rbmm-global=malloc -pipe \
    "$SUITE/c/figure3.c" 2>help
  contains help '^  check '
  [[ $(./a.out) == 999 ]]
}

test_another_gcc_is_refused() {
  command -v gcc-11 >/dev/null || skip "gcc-11 is not installed"
  outcome actual gcc-11 -fplugin="$BUILD/stage/lib/rbmm/rbmm.so" -c "$SUITE/c/figure3.c"
  contains actual '^exit status 1$'
  contains actual.err "built for GCC $(gcc -dumpfullversion) .* GCC $(gcc-11 -dumpfullversion)"
}

test_dump() {
  rbmm-gcc -fdump-ipa-rbmm -c "$SUITE/c/figure3.c"
  sed -n '/^;; constraints of create_node/,/^$/p' figure3.c.*.rbmm >part
  contains part '^  v[0-9]+ is allocated$'
  contains part '^;; summary of create_node$'
  contains part '^  edge result\[0:8\] -> n3 \+ 0$'
  contains part '^  region parameter r0: n3$'
  contains figure3.c.*.rbmm '^  create r0 before .*figure3.c:[0-9]+$'
}

test_the_bump_is_inline() {
  rbmm-gcc -O2 -fdump-tree-optimized=dump -c "$SUITE/c/figure3.c"
  contains dump '= _[0-9]+ \+ 16;'
  contains dump 'rbmm_Calloc \('
}

test_fortify_still_checks() {
  echo '#include <stdlib.h>
    #include <string.h>
    #include <stdio.h>
    int main(int argc, char **argv) {
      char *name = malloc(4);
      return !puts(strcpy(name, argv[argc - 1]));
    }' >overflow.c
  rbmm-gcc -O2 -D_FORTIFY_SOURCE=2 -fdump-ipa-rbmm=dump overflow.c
  contains dump 'malloc: region'
  ./a.out abc
  outcome actual ./a.out abcdefgh
  contains actual.err 'buffer overflow detected'
}

# with_flags FILE FLAGS...: each FLAGS must give stock's output, using regions.
with_flags() {
  local source=$SUITE/$1 compiler set mode
  local -a flags
  compiler=$(compiler_for "$source")
  "$compiler" -w "$source" -o stock
  outcome expected ./stock
  for set in "${@:2}"; do
    read -ra flags <<<"$set"
    for mode in global=malloc check; do
      echo "$1 $set $mode"
      "rbmm-$compiler" -w -fchecking "${flags[@]}" "-fplugin-arg-rbmm-$mode" "$source"
      nm a.out >symbols
      contains symbols ' T rbmm_RemoveRegion$| t rbmm_RemoveRegion$'
      outcome actual limited ./a.out
      same expected actual
      same expected.err actual.err
    done
  done
}

test_c_at_every_level() {
  local name
  for name in placement protection recursion fields escapes stale-facts; do
    with_flags "c/$name.c" -O1 -Os '-Og -g' '-O3 -g -fcompare-debug' \
      '-O2 -flto' '-O2 -fipa-pta -fPIC'
  done
}

test_go_at_every_level() {
  need_go
  local name
  for name in placement protection; do
    with_flags "go/$name.go" -O1 -Os '-O3 -g -fcompare-debug' '-O2 -flto'
  done
}

test_lto_sees_across_files() {
  echo '#include <stdlib.h>
    __attribute__((noinline)) int *make(int n) { return calloc(n, sizeof(int)); }' >make.c
  echo 'int *make(int); int main(int n, char **v) { return make(n + 1)[n]; }' >main.c
  rbmm-gcc -O2 -flto -c make.c main.c
  rbmm-gcc -O2 -flto -fplugin-arg-rbmm-stats make.o main.o
  RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json region_allocations == 1
}

test_stock_objects_mix_in() {
  echo '#include <stdlib.h>
    int *make(void) { return calloc(1, sizeof(int)); }
    int take(int *p) { int n = *p; free(p); return n; }' >library.c
  echo 'int *make(void), take(int *); int main(void) { return take(make()); }' >main.c
  gcc -c library.c -o stock-library.o
  gcc -c main.c -o stock-main.o
  rbmm-gcc -fplugin-arg-rbmm-check library.c stock-main.o && ./a.out
  rbmm-gcc -fplugin-arg-rbmm-check main.c stock-library.o && ./a.out
}

# A function with more regions than a set holds.
test_limit_on_regions() {
  local i
  {
    echo "#include \"$SUITE/c/list.h\""
    echo 'int main(void) {'
    for ((i = 1; i <= 100; i++)); do printf 'printf("%%ld\\n", sum(build(%d)));\n' "$i"; done
    echo '}'
  } >many.c
  gcc many.c -o stock
  rbmm-gcc -fchecking -fplugin-arg-rbmm-check -fdump-ipa-rbmm=dump many.c
  contains dump 'build: region r63$'
  contains dump 'build: global \(past a limit'
  same <(./stock) <(./a.out)
}

# Around the number of fields at which a node collapses, caller and callee must
# agree on what may be in a region.
test_limit_on_fields() {
  local fields i
  for fields in 189 190 191 192 193 194; do
    {
      echo '#include <stdlib.h>'
      echo 'void *kept;'
      echo 'static void drop(void **p) { kept = p[0];'
      for ((i = 1; i < fields; i++)); do echo "free(p[$i]);"; done
      echo '} int main(void) { void *p[200] = {0}; p[1] = malloc(8); drop(p); }'
    } >wide.c
    rbmm-gcc -fchecking -fdump-ipa-rbmm="dump$fields" wide.c
    ./a.out
  done
  contains dump189 'malloc: region'
  contains dump194 'malloc: global'
}

test_limit_on_statements() {
  local i
  {
    echo "#include \"$SUITE/c/list.h\""
    echo 'static NOINLINE long own(void) { return sum(build(3)); }'
    echo 'static long huge(long n) { struct item *list = build(2);'
    for ((i = 0; i < 10000; i++)); do echo "n = (n + $i) * 3 % 1001;"; done
    echo 'return n + sum(list) + own(); }'
    printf '%s\n' 'int main(void) { return printf("%ld\n", huge(1)) < 0; }'
  } >huge.c
  rbmm-gcc -fplugin-arg-rbmm-{explain,stats} huge.c 2>notes
  contains notes "huge.c:3:13: note: 'huge' has 300.. statements, which is past the limit of 30000"
  RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json region_allocations == 3
  expect_statistic stats.json global_allocations == 2
}
