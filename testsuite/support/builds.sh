# shellcheck shell=bash
# For tests that build inputs/project, a program and a library.

stats=-fplugin-arg-rbmm-stats

need() { command -v "$1" >/dev/null || skip "$1 is not installed"; }

copy_project() { cp "$SUITE"/inputs/project/* "${1-.}"; }

silently() {
  "$@" >messages 2>&1 || fail "$(cat messages)"
  same /dev/null messages
}

# objects FLAG...: makes main.o and chain.o.
objects() {
  copy_project .
  silently rbmm-gcc -O2 "$stats" "$@" -c main.c chain.c
}

# allocates PROGRAM REGIONAL GLOBAL: it prints the project's sum, with so many
# allocations.
allocates() {
  rm -f stats.json
  [[ $(RBMM_STATS=stats.json limited "$1") == 499500 ]]
  expect_statistic stats.json region_allocations == "$2"
  expect_statistic stats.json global_allocations == "$3"
}

analysed_whole() { allocates "${1-./a.out}" 1000 0; }

analysed_apart() { allocates "${1-./a.out}" 0 1000; }

# links_whole ARGUMENT... and links_apart ARGUMENT...
links_whole() {
  silently rbmm-gcc "$@"
  analysed_whole ./a.out
}

links_apart() {
  silently rbmm-gcc "$@"
  analysed_apart ./a.out
}

has_lto() { readelf -SW "$1" | grep '\.gnu\.lto_' >/dev/null; }

lacks_lto() { if has_lto "$1"; then fail "$1 has LTO sections"; fi; }

# Leaves configure's output in ./configured.
configure_and_make() {
  ./configure CC=rbmm-gcc CFLAGS="-O2 $stats" >configured
  contains configured 'bigendian\.\.\. no'
  contains Makefile '^DEFS.*HAVE_STRDUP=1.*HAVE_LIBM=1.*SIZEOF_LONG=8'
  lacks Makefile 'HAVE_NO_SUCH_FUNCTION|HAVE_ABSENT'
  make -j2 >made 2>&1
  lacks made 'warning|note:'
  analysed_whole ./main
}
