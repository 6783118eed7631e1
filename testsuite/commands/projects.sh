# shellcheck shell=bash
# CC=rbmm-gcc under build systems and ccache, and on a real library.
# shellcheck source=testsuite/support/builds.sh
. "$SUITE/support/builds.sh"
# shellcheck source=testsuite/support/c-projects.sh
. "$SUITE/support/c-projects.sh"

unset MAKEFLAGS MFLAGS MAKELEVEL

# The link has no -O and none of the plugin's options.
test_make() {
  copy_project .
  silently make -s -j4 -f plain.mk CC=rbmm-gcc CFLAGS="-O2 -Wall -Werror $stats"
  analysed_whole ./main
}

# The long suite c-projects adds automake and libtool.
test_autoconf() {
  copy_project .
  printf '%s\n' 'AC_INIT' 'm4_include([probes.m4])' 'AC_CONFIG_FILES([Makefile])' \
    AC_OUTPUT >configure.ac
  printf '%s\n' 'CC = @CC@' 'CFLAGS = @CFLAGS@' 'LDFLAGS = @LDFLAGS@' 'DEFS = @DEFS@' \
    'include plain.mk' >Makefile.in
  autoconf
  configure_and_make
}

test_cmake() {
  need cmake
  copy_project .
  CC=rbmm-gcc CFLAGS=$stats cmake -B build -DCMAKE_BUILD_TYPE=Release >configured
  contains configured 'The C compiler identification is GNU'
  contains configured "probes: '1' '' '8'"
  cmake --build build -j2 >made 2>&1
  lacks made 'warning|note:'
  analysed_whole build/main
}

# cached_build HITS: builds afresh with the installation in ./copy.
cached_build() {
  rm -f ./*.o
  ccache --zero-stats
  silently make -s -f plain.mk CC="ccache $PWD/copy/bin/rbmm-gcc" CFLAGS="-O2 $stats"
  analysed_whole ./main
  ccache --print-stats >counts
  contains counts "^direct_cache_hit\s$1$"
  contains counts "^cache_miss\s$((2 - $1))$"
}

test_ccache() {
  need ccache
  local -x CCACHE_DIR=$PWD/cache CCACHE_COMPILERCHECK='%compiler% -###'
  copy_project .
  touch -d yesterday ./*.[ch] # ccache mistrusts new files
  cp -a "$BUILD/stage/" copy
  cached_build 0
  cached_build 2
  echo >>copy/lib/rbmm/rbmm-pass.so
  cached_build 0
}

test_reproducible() {
  local flags directory file
  for flags in -O2 '-O2 -g'; do
    for directory in one another; do
      mkdir -p "$directory"
      copy_project "$directory"
      make -s -B -C "$directory" -f plain.mk \
        CC="rbmm-gcc $flags $stats -ffile-prefix-map=$PWD/$directory=."
    done
    analysed_whole one/main
    for file in main.o libchain.a main; do cmp {one,another}/"$file"; done
  done
}

test_cjson_documents() {
  cjson_documents
}
