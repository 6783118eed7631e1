# shellcheck shell=bash
# Compact, collected and eager regions.

# shellcheck source=testsuite/support/lasting.sh
. "$SUITE/support/lasting.sh"
# shellcheck source=testsuite/support/program.sh
. "$SUITE/support/program.sh"

reports_bypasses() {
  local name
  for name in compact:compact after_set:collected then_dissolve:compact; do
    outcome actual ./program "bypass_${name%:*}"
    lacks actual '^exit status 0$'
    contains actual.err "^rbmm: a write to a ${name#*:} region bypassed its setter: the slot at 0x"
  done
}

test_c_with_the_collector_alone() {
  build_plain cases
  limited ./program
  GC_ENABLE_INCREMENTAL=1 limited ./program
}

test_c_under_global_gc() {
  build_c cases
  limited ./program
  ./program bypass_then_dissolve
  build_c free
  ./program
}

test_c_check_mode() {
  build_c cases "$CHECK"
  limited ./program
  reports_bypasses
  build_c cases "$CHECK" -fplugin-arg-rbmm-global=malloc
  reports_bypasses
}

test_go() {
  build_go cases
  GODEBUG=clobberfree=1 limited ./program
  limited ./program across_arenas
  ./program bypass_then_dissolve
}

test_go_check_mode() {
  build_go cases "$CHECK"
  limited ./program
  reports_bypasses
}

# Whether the collector's own variables keep the region depends on where Linux
# maps things, so this runs several times.
test_c_dropping_returns_the_memory() {
  need_gc
  local run compact dropped
  rbmm-gcc -O2 -pthread "$SUITE/../benchmarks/long-lived/index.c" -lgc
  for run in {1..8}; do
    read -r _ _ _ _ compact dropped < <(./a.out 16)
    ((dropped + 12 <= compact)) || fail "run $run went from $compact MB to $dropped"
  done
}

test_c_stress() { stress_c 40; }

test_go_stress() { stress_go 60; }

# freed_at_once LANGUAGE
freed_at_once() {
  local level
  for level in -O0 -O2; do
    "build_$1" at-once "$level" -fdump-ipa-rbmm=dump
    check_verdicts "$INPUTS/at-once.$1" "$level"
    limited ./program
  done
  "build_$1" at-once "$CHECK"
  limited ./program checked
}

test_c_freed_at_once() { freed_at_once c; }

test_go_freed_at_once() { freed_at_once go; }

write_user() {
  echo 'package main; import "region"
    func main() { println(*region.NewCompact().Store(new(int)).(*int), region.New().String("ok")) }' >main.go
}

test_go_with_pkg_config() {
  need_go
  local -a libraries
  write_user
  read -ra libraries < <(PKG_CONFIG_PATH=$BUILD/stage/lib/pkgconfig \
    pkg-config --define-variable=libdir="$BUILD/stage/lib" --libs libregion)
  gccgo main.go "${libraries[@]}"
  [[ $(LD_LIBRARY_PATH=$BUILD/stage/lib ./a.out 2>&1) == '0 ok' ]]
}

# go_builds COMMAND: the package in this directory.
go_builds() {
  rm -f program
  GCCGO=rbmm-gccgo GOCACHE=${GOPATH%%:*}/cache GOPROXY=off GOFLAGS='' \
    "$1" build -compiler gccgo -o program
  [[ $(./program 2>&1) == '0 ok' ]]
}

enter_project() {
  need_go
  command -v "$1" >/dev/null || skip "$1 is not installed"
  export GOPATH=$PWD/path
  mkdir -p path/src/example
  cd path/src/example || return
  write_user
  printf 'module example\ngo 1.18\n' >go.mod
}

test_gos_own_command_finds_the_package() {
  enter_project go
  go_builds go
  GO111MODULE=off go_builds go
}

test_gccs_go_command_builds_its_source() {
  enter_project go-12
  GOPATH=$GOPATH:$BUILD/stage/lib/rbmm/go GO111MODULE=off go_builds go-12
  printf 'require region v0.0.0\nreplace region => %s\n' \
    "$BUILD/stage/lib/rbmm/go/src/region" >>go.mod
  go_builds go-12
}

test_a_users_package_may_be_called_region() {
  need_go
  mkdir own
  printf '%s\n' 'package region' 'type Region struct{ N int }' '//go:noinline' \
    'func New() *Region { return &Region{7} }' >own/region.go
  echo 'package main; import "region"; func main() { println(region.New().N) }' >main.go
  rbmm-gccgo -c -fgo-pkgpath=region own/region.go -o own/region.o
  rbmm-gccgo -O2 -Iown "$CHECK" main.go own/region.o
  [[ $(./a.out 2>&1) == 7 ]]
}
