# shellcheck shell=bash
# Go beyond one file: libgo's entry points, and the go command.

test_every_runtime_function_has_a_model() {
  local name count letters unsized checked=0
  gcc_source gcc/go/gofrontend/runtime.def
  while read -r name count; do
    unsized=$name # one row serves an atomic operation of every size
    [[ $name != __atomic_* ]] || unsized=${name%_[0-9]}
    letters=$(sed -nE "s/^  \{\"($unsized|${name#__builtin_})\", \"([^\"]*)\".*/=\2/p" \
      "$SUITE"/../plugin/models/lib*.c)
    ((${#letters} == count + 1)) || fail "$name has no row with $count arguments"
    checked=$((checked + 1))
  done < <(tr -d ' \t\n' <gcc/go/gofrontend/runtime.def |
    grep -oE 'DEF_GO_RUNTIME\(\w+,"[^"]*",P[0-9]' | sed 's/.*"\(.*\)",P/\1 /')
  ((checked == $(grep -c '^DEF_GO_RUNTIME' gcc/go/gofrontend/runtime.def)))
}

# compiles COUNT COMMAND: so many packages are not taken from the build cache.
compiles() {
  "$2" build -compiler gccgo -v -o program 2>packages
  [[ $(grep -c ^example packages || true) == "$1" ]] || fail "compiled: $(<packages)"
}

# with_go_command COMMAND: builds and tests a module of two packages.
with_go_command() {
  need_go
  command -v "$1" >/dev/null || skip "$1 is not installed"
  local -x GCCGO=rbmm-gccgo GOCACHE=$PWD/cache GOPATH=$PWD/path GOFLAGS=-mod=mod GOPROXY=off
  local flags=-gccgoflags=all=-O2\ -fplugin-arg-rbmm-stats
  mkdir -p module/list
  cd module || return
  printf 'module example\ngo 1.18\n' >go.mod
  sed -e 's/^package main/package list/' -e 's/^func main/func Run/' \
    "$SUITE/go/figure3.go" >list/list.go
  echo 'package list; import "testing"; func TestRun(*testing.T) { Run() }' >list/list_test.go
  echo 'package main; import "example/list"; func main() { list.Run() }' >main.go
  "$1" build -compiler gccgo "$flags" -o program
  [[ $(RBMM_STATS=stats.json ./program 2>&1) == 999 ]]
  expect_statistic stats.json region_allocations == 1000
  "$1" test -compiler gccgo -vet=off ./list
  "$1" build -compiler gccgo -o program
  compiles 0 "$1"
  GCCGO=$TARGET_GCCGO compiles 2 "$1"
  cp -a "$BUILD/stage/" ../changed
  echo >>../changed/lib/rbmm/rbmm-pass.so
  GCCGO=$PWD/../changed/bin/rbmm-gccgo compiles 2 "$1"
}

test_build_with_gccs_go_command() {
  with_go_command go-12
}

test_build_with_gos_own_command() {
  with_go_command go
}

# Each is in libregion, and what libregion calls is in libgo.
test_every_replacement_links() {
  need_go
  local -a wanted
  mapfile -t wanted < <(grep -oE 'rbmm_go_\w+' "$SUITE/../plugin/models/go-standard.c" |
    sed 's/^/-Wl,--require-defined=/')
  echo 'package main; func main() {}' >main.go
  rbmm-gccgo main.go "${wanted[@]}" -o program
  { nm -D "$(rbmm-gccgo -print-file-name=libgo.so)" && nm "$BUILD/stage/lib/libregion-go.a"; } |
    awk '{ print $NF }' | sort >symbols
  sed -nE 's/^  \{"(\w+\.[^"]*)".*/\1/p' "$SUITE/../plugin/models/go-standard.c" | sort |
    comm -23 - symbols >missing
  same /dev/null missing
}

test_a_replacement_links_no_other_package() {
  need_go
  echo 'package main; import ("os"; "strconv")
    func main() { println(strconv.Itoa(1000 + len(os.Args))) }' >main.go
  rbmm-gccgo -O2 -static-libgo main.go -o program
  [[ $(./program 2>&1) == 1001 ]]
  nm program >symbols
  contains symbols ' rbmm_go_FormatInt$'
  lacks symbols ' (fmt\.Sprintf|strings\.Join|bytes\.Buffer\.Grow)$'
}

test_a_package_may_have_the_path_of_a_standard_one() {
  need_go
  echo 'package strings; var Kept string
    //go:noinline
    func Join(a []string, s string) string { Kept = s; return "ours" }' | sed 's/^ *//' >strings.go
  echo 'package main; import "strings"
    func main() { println(strings.Join(nil, string(make([]byte, 40+len(strings.Kept))))) }' >main.go
  "$TARGET_GCCGO" -c -fgo-pkgpath=strings strings.go
  rbmm-gccgo -I. -fdump-ipa-rbmm=dump main.go strings.o -o program
  [[ $(./program 2>&1) == ours ]]
  contains dump 'slicebytetostring: global .*strings.Join'
}
