# shellcheck shell=bash
# shellcheck disable=SC2154 # shares its variables with ../run
# Other people's code, from Debian's packages. Each is unpacked once, in $work.

# For debian_source.
# shellcheck source=testsuite/support/c-projects.sh
. "$here/../testsuite/support/c-projects.sh"

gcc_benchmarks=gcc/testsuite/go.test/test/bench

unpack_gcc() {
  local archive=(/usr/src/gcc-12/gcc-12*.tar.xz)
  [[ ! -d $work/libgo ]] || return 0
  [[ -f ${archive[0]} ]] || skip "GCC's source is missing; install the package gcc-12-source"
  tar -C "$work" -xf "${archive[0]}" --strip-components=1 --wildcards \
    "*/$gcc_benchmarks" '*/libgo/go'
}

# unpack_c_library PACKAGE: as $work/PACKAGE/source.
unpack_c_library() {
  [[ ! -d $work/$1/source ]] || return 0
  command -v dpkg-source >/dev/null || skip "dpkg-source is missing; install the package dpkg-dev"
  mkdir -p "$work/$1"
  pushd "$work/$1" >/dev/null || exit
  debian_source "$1" >&2
  popd >/dev/null || exit
}

# Makes its generated headers, and removes its own main program.
configure_cmark() {
  [[ ! -d $work/cmark/configured ]] || return 0
  command -v cmake >/dev/null || skip "cmark needs the package cmake"
  cmake -S "$work/cmark/source" -B "$work/cmark/configured" -DCMARK_TESTS=OFF >/dev/null
  rm "$work/cmark/source/src/main.c"
}

# need_go_package IMPORT-PATH DEBIAN-PACKAGE
need_go_package() {
  [[ -d /usr/share/gocode/src/$1 ]] || skip "$1 is missing; install the package $2"
}

# libgo comes compiled. Under other import paths, go/parser and the packages of
# its trees are ordinary ones, which every build compiles for itself.
copy_go_parser() {
  local part to=$work/gopath/src/copy
  unpack_gcc
  for part in go/{ast,parser,scanner,token,internal/typeparams}; do
    mkdir -p "$to/$part"
    cp "$work/libgo/go/$part"/*.go "$to/$part"
  done
  find "$to" "$work/gopath/src/parser" -name '*.go' \
    -exec sed -i -E 's,^(import |\t)"go/,\1"copy/go/,' {} +
}
