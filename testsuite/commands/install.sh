# shellcheck shell=bash
# An installation, away from where it was built.

# The staged tree is `make install` under a DESTDIR.
test_moved_to_a_path_with_spaces() {
  cp -a "$BUILD/stage/" 'some where'
  ln -s "$PWD/some where/bin/rbmm-gcc" cc
  ./cc -### "$SUITE/c/figure3.c" 2>commands
  contains commands 'some where.*/rbmm\.so'
  lacks commands "$BUILD/stage"
  ./cc -O2 -fplugin-arg-rbmm-stats "$SUITE/c/figure3.c"
  rm -r 'some where'
  RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json region_allocations == 1001
}

# with_pkg_config FILE COUNT: plain GCC, and the shared library.
with_pkg_config() {
  local -a libs
  local -x PKG_CONFIG_PATH=$BUILD/stage/lib/pkgconfig
  local root=--define-variable=libdir=$BUILD/stage/lib
  read -ra libs <<<"$(pkg-config "$root" --libs libregion)"
  "$(compiler_for "$1")" -O2 -fplugin="$(pkg-config "$root" --variable=plugin libregion)" \
    -fplugin-arg-rbmm-stats "$SUITE/$1" "${libs[@]}"
  readelf -d a.out >dynamic
  contains dynamic 'libregion\.so\.0'
  LD_LIBRARY_PATH=$BUILD/stage/lib RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json region_allocations == "$2"
}

test_pkg_config_c() {
  with_pkg_config c/figure3.c 1001
}

test_pkg_config_go() {
  need_go
  with_pkg_config go/figure3.go 1000
}

# configure_without HEADER: its output, when that header is broken.
configure_without() {
  mkdir -p "hide/$(dirname "$1")"
  echo '#error hidden' >"hide/$1"
  outcome actual configure_here CPPFLAGS="-I$PWD/hide"
  contains actual '^exit status 1$'
  rm -r hide
}

# A tree that is configured in place refuses a second configuration, so this
# works on links to the few files that configure reads.
configure_here() {
  local file
  rm -rf source
  mkdir source
  for file in configure build-aux libregion testsuite Makefile.in; do
    ln -s "$SUITE/../$file" source/
  done
  source/configure --disable-dependency-tracking "$@"
}

test_configure_names_packages() {
  configure_without gmp.h
  contains actual.err 'install the package libgmp-dev'
  configure_without libiberty/libiberty.h
  contains actual.err 'install the package libiberty-dev'
  configure_without zlib.h
  contains actual.err 'install the package zlib1g-dev'
  # shellcheck disable=SC2016 # the script expands it
  printf '#!/bin/sh\n[ "$1" = -dumpfullversion ] && echo 12.2.0 || echo /nowhere\n' >bare-gcc
  chmod +x bare-gcc
  outcome actual configure_here TARGET_GCC="$PWD/bare-gcc"
  contains actual.err 'install the package gcc-12-plugin-dev'
}

test_configure_without_gccgo() {
  outcome actual configure_here TARGET_GCCGO=/nowhere/gccgo
  contains actual '^exit status 0$'
  contains actual.err 'for C alone; on Debian, install the package gccgo'
  contains Makefile '^#am__append.* rbmm-gccgo'
  outcome actual configure_here TARGET_GCCGO=/nowhere/gccgo --with-go
  contains actual '^exit status 1$'
}
