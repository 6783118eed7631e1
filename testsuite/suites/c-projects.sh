# shellcheck shell=bash
# Real projects, built by their own build systems, pass their own tests; one in
# each part. Shares and reasons are those of one program of each.
# parts: 5
# shellcheck source=testsuite/support/builds.sh
. "$SUITE/support/builds.sh"
# shellcheck source=testsuite/support/c-projects.sh
. "$SUITE/support/c-projects.sh"

unset MAKEFLAGS MFLAGS MAKELEVEL

# logged COMMAND...: a link that fell back would test less than it should.
logged() {
  "$@" >output 2>&1 || fail "$(tail -n 40 output)"
  lacks output 'link-time analysis failed'
}

# with_cmake OPTION...
with_cmake() {
  CC=rbmm-gcc CFLAGS="$project_flags -fplugin-arg-rbmm-dump" logged cmake -S source -B build "$@"
  logged cmake --build build -j2
  logged ctest --test-dir build --no-tests=error --output-on-failure
  sed -n 's/^100% tests passed, 0 tests failed out of \(.*\)/note: \1 tests passed/p' output
}

# dump_of PROGRAM: puts its link's dump where report_coverage reads it.
dump_of() { cat "$1".*.rbmm >dump; }

project_cjson() {
  debian_source cjson
  with_cmake -DBUILD_SHARED_LIBS=OFF -DENABLE_CJSON_UTILS=ON
  cjson_documents
}

project_cmark() {
  debian_source cmark
  with_cmake -DSPEC_TESTS=ON
  RBMM_STATS=stats.json build/src/cmark source/test/spec.txt >/dev/null
  dump_of build/src/cmark
  report_coverage cmark
}

project_zlib() {
  debian_source zlib
  mkdir build
  CC=rbmm-gcc CFLAGS="$project_flags -fplugin-arg-rbmm-dump" logged env -C build ../source/configure
  logged make -C build -j2 test
  contains output 'zlib test OK'
  contains output 'zlib shared test OK'
  RBMM_STATS=stats.json build/example >/dev/null
  dump_of build/example
  report_coverage "zlib's example"
}

# Debian's patches replace Lua's makefile, so this leaves them out.
project_lua() {
  debian_source lua5.4 --skip-patches
  cp -r source stock
  logged make -C stock/src -j2 lua CC="$TARGET_GCC" CFLAGS=-DLUA_USE_POSIX
  logged make -C source/src -j2 posix CC="rbmm-gcc $project_flags" MYLDFLAGS=-fplugin-arg-rbmm-dump
  outcome expected stock/src/lua "$SUITE/inputs/workload.lua"
  contains expected '^exit status 0$'
  RBMM_STATS=stats.json outcome actual limited source/src/lua "$SUITE/inputs/workload.lua"
  same expected actual
  dump_of source/src/lua
  report_coverage lua
}

project_libtool() {
  copy_project .
  autoreconf -i
  configure_and_make
  contains configured 'to parse .*nm.* output from rbmm-gcc object\.\.\. ok'
  [[ $(./shared) == 499500 ]]
}

projects=(cjson cmark zlib lua libtool)

run_part() {
  ((${#projects[@]} == $2)) || fail "each project needs a part"
  "project_${projects[$1]}"
}
