# shellcheck shell=bash
# rbmm-gcc and rbmm-gccgo as drop-ins.

# uses_regions PROGRAM: it is figure3.c, built with statistics.
uses_regions() {
  [[ $(RBMM_STATS=stats.json env -u LD_LIBRARY_PATH "$1") == 999 ]]
  expect_statistic stats.json region_allocations == 1001
}

stats=-fplugin-arg-rbmm-stats

# as_stock COMPILER ARGUMENT...: same output, errors and status.
as_stock() {
  outcome expected "$@"
  outcome actual "rbmm-$1" "${@:2}"
  same expected actual
  same expected.err actual.err
}

test_queries() {
  local query
  for query in --version -dumpversion -dumpmachine -print-search-dirs \
    -print-file-name=libc.a --help; do
    as_stock gcc "$query"
  done
  as_stock gcc
  outcome verbose rbmm-gcc -v
  contains verbose '^exit status 0$'
  contains verbose.err '^gcc version 12'
}

test_preprocessing() {
  local source=$SUITE/c/placement.c
  as_stock gcc -E "$source"
  as_stock gcc -M "$source"
  as_stock gcc -MM -MT target "$source"
  as_stock gcc -fsyntax-only "$source"
  rbmm-gcc -MD -c "$source"
  contains placement.d list.h
}

test_errors_are_gccs() {
  echo 'int main(void) { int unused; return missing; }' >bad.c
  echo 'int absent(void); int main(void) { return absent(); }' >unlinked.c
  as_stock gcc -Wall -O2 bad.c
  contains actual.err "'missing' undeclared"
  as_stock gcc no-such-file.c
  as_stock gcc --no-such-option bad.c
  as_stock gcc bad.c -o
  as_stock gcc -o program -I include
  gcc -c unlinked.c
  as_stock gcc unlinked.o
}

test_separate_steps_are_silent() {
  {
    rbmm-gcc -O2 "$stats" -S "$SUITE/c/figure3.c"
    rbmm-gcc -c figure3.s
    rbmm-gcc -r figure3.o -o partial.o
    ar rc libfigure.a partial.o
    rbmm-gcc -L. -lfigure -o program
  } >output 2>&1
  same output /dev/null
  contains figure3.s rbmm_RemoveRegion
  uses_regions ./program
}

test_standard_input_and_pipes() {
  rbmm-gcc -O2 "$stats" -pipe -x c - -o program <"$SUITE/c/figure3.c"
  uses_regions ./program
}

test_static() {
  local kind
  for kind in -static -static-pie -no-pie; do
    rbmm-gcc -O2 "$stats" "$kind" "$SUITE/c/figure3.c" -o program
    uses_regions ./program
  done
}

test_shared() {
  rbmm-gcc -O2 "$stats" -fPIC -fno-semantic-interposition -Dmain=entry -shared \
    -Wl,-z,defs "$SUITE/c/figure3.c" -o libfigure.so
  nm -D libfigure.so >symbols
  lacks symbols ' rbmm_'
  echo 'int entry(void); int main(void) { return entry(); }' >main.c
  gcc main.c ./libfigure.so -o program
  uses_regions ./program
}

# Another definition may run instead, so the library's says nothing.
test_interposable_functions_are_unknown() {
  rbmm-gcc -O2 -fPIC -fdump-ipa-rbmm=dump -c "$SUITE/c/figure3.c"
  contains dump "calloc: global .*'build_list', which has no summary"
}

test_response_files_and_spaces() {
  mkdir 'a directory'
  cp "$SUITE/c/figure3.c" 'a directory/the source.c'
  echo "-O2 $stats @inner -fdump-ipa-rbmm" >outer
  echo "-c 'a directory/the source.c' -o \"an object.o\"" >inner
  echo "an\\ object.o -o 'the program'" >final
  rbmm-gcc @outer 2>errors
  rbmm-gcc @final 2>>errors
  same errors /dev/null
  uses_regions './the program'
  contains ./*.rbmm '^;; placement in main'
}

test_precompiled_header() {
  cp "$SUITE/c/list.h" "$SUITE/c/placement.c" .
  rbmm-gcc -O2 list.h
  rbmm-gcc -O2 -H -fdump-ipa-rbmm=dump placement.c 2>headers
  contains headers '^! list.h.gch'
  contains dump 'malloc: region'
}

test_code_that_is_left_alone() {
  local source=$SUITE/c/figure3.c flag
  for flag in -fsanitize=address -fsanitize=thread -ffreestanding; do
    as_stock gcc -O2 "$flag" -S -o - "$source"
  done
  echo 'void *malloc(unsigned long size) { return (void *)size; }
    int f(void) { return malloc(4) != 0; }' >own.c
  as_stock gcc -S -o - own.c
  echo 'extern "C" void *malloc(unsigned long); int f() { return !malloc(4); }' >other.cc
  as_stock gcc -S -o - other.cc
}

test_go() {
  need_go
  as_stock gccgo --version
  as_stock gccgo
  printf 'package main\nfunc main() { missing() }\n' >bad.go
  as_stock gccgo bad.go
  contains actual.err 'undefined name .missing.'
  local kind
  rbmm-gccgo -O2 "$stats" -c "$SUITE/go/figure3.go" 2>errors
  same errors /dev/null
  for kind in -pie -static-libgo -static; do
    rbmm-gccgo "$kind" figure3.o -o program
    [[ $(RBMM_STATS=stats.json ./program 2>&1) == 999 ]]
    expect_statistic stats.json region_allocations == 1000
  done
}
