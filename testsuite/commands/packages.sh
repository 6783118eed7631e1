# shellcheck shell=bash
# Summaries that travel between Go packages in their object files.

# write_list [STATEMENT]: package list, whose Sum also runs the statement.
write_list() {
  cat >list.go <<END
package list

type Cell struct {
	Value int
	Next  *Cell
}

var Kept *Cell

//go:noinline
func Build(count int) (c *Cell) {
	for ; count > 0; count-- {
		c = &Cell{count, c}
	}
	return c
}

//go:noinline
func (c *Cell) Sum() (total int) {
	${1-}
	for ; c != nil; c = c.Next {
		total += c.Value
	}
	return total
}

//go:noinline
func Each(count int, visit func(*Cell)) {
	for i := 0; i < count; i++ {
		visit(&Cell{Value: i})
	}
}

//go:noinline
func SumLater(c *Cell, out chan int) {
	go func() { out <- c.Sum() }()
}
END
}

# write_main IMPORT_PATH: it builds 2,000 cells that can be in regions, and keeps
# 5 that the list package hands it.
write_main() {
  cat >main.go <<END
package main

import "$1"

func main() {
	total := 0
	out := make(chan int)
	for i := 0; i < 10; i++ {
		list.SumLater(list.Build(100), out)
		total += list.Build(100).Sum() + <-out
	}
	var seen []*list.Cell
	list.Each(5, func(c *list.Cell) { seen = append(seen, c) })
	println(total, seen[0].Value, seen[4].Value)
}
END
}

compile_list() { "$@" -O2 -c -fgo-pkgpath=list list.go; }

compile_main() { "$@" -O2 -I. -c main.go; }

checked() { rbmm-gccgo -fchecking -fplugin-arg-rbmm-{check,stats} "$@"; }

# runs_right OPERATOR NUMBER: with so many allocations in regions.
runs_right() {
  rbmm-gccgo main.o list.o -o program
  [[ $(RBMM_STATS=stats.json ./program 2>&1) == '101000 0 4' ]]
  expect_statistic stats.json region_allocations "$1" "$2"
}

start() {
  need_go
  write_list "$@"
  write_main list
  compile_list checked
}

test_one_package_builds_and_another_drops() {
  start
  compile_main checked
  runs_right '>=' 2000
  readelf -S program >sections
  lacks sections rbmm.summaries
}

test_a_summary_tells_of_an_escape() {
  start 'Kept = c'
  compile_main checked -fdump-ipa-rbmm=dump
  contains dump "list.Build: global \(shared with the global variable 'list.Kept', at list.go:20\)"
  runs_right '<' 100
}

test_stock_packages_mix_in() {
  start
  compile_main gccgo
  runs_right '<' 100
  compile_list gccgo
  compile_main checked
  runs_right '<' 100
}

# Whatever the linker is asked to drop.
fails_to_link() {
  outcome link rbmm-gccgo main.o list.o -Wl,--gc-sections -o program
  contains link '^exit status 1$'
  contains link.err 'undefined reference to .rbmm\.recompile_importers_of\.list\.Cell\.Sum'
}

test_a_stale_summary_fails_to_link() {
  start
  compile_main checked
  write_list '_ = "a change that leaves the summaries as they are"'
  sed -i '1a // and moves the lines' list.go
  compile_list checked
  runs_right '>=' 2000
  write_list 'Kept = c'
  compile_list checked
  fails_to_link
  write_list
  compile_list gccgo
  fails_to_link
}

# overwrite OFFSET BYTE: in list.o's summaries.
overwrite() {
  objcopy --dump-section .rbmm.summaries=section list.o
  printf %b "$2" | dd of=section bs=1 seek="$1" conv=notrunc status=none
  objcopy --update-section .rbmm.summaries=section list.o
}

test_a_damaged_summary_gets_a_warning() {
  start
  overwrite 40 '\xff\xfe'
  compile_main checked 2>warnings
  contains warnings 'warning: .*list\.o.* are damaged'
  runs_right '<' 100
}

test_a_newer_format_gets_a_warning() {
  start
  overwrite 4 '\x03'
  compile_main checked 2>warnings
  contains warnings 'warning: .*list\.o.* have format version 3, .* reads up to 2'
  runs_right '<' 100
}

test_version_1_is_read() {
  start
  overwrite 4 '\x01'
  compile_main checked 2>warnings
  same warnings /dev/null
  runs_right '>' 100
}

test_a_shared_library_has_no_summaries() {
  start
  compile_list checked -fPIC
  compile_main checked
  runs_right '<' 100
}

test_a_clone_has_its_functions_name_in_tracebacks() {
  need_go
  write_list
  sed -i '1a import "runtime"' list.go
  sed -i '/^func Build/a pc, _, _, _ := runtime.Caller(0); println(runtime.FuncForPC(pc).Name())' list.go
  write_main list
  compile_list checked
  compile_main checked
  rbmm-gccgo main.o list.o -o program
  RBMM_STATS=stats.json ./program 2>output
  [[ $(grep -cx list.Build output) == 20 ]] || fail "$(<output)"
  expect_statistic stats.json region_allocations '>=' 2000
}

# A word is written as one kind of pointer and read as another. The cast is in
# any of three packages, each of which imports the one before.
test_a_cast_may_be_in_another_package() {
  local caster package level
  local cast='import "unsafe"; func Cast(a *low.A) *low.B { return (*low.B)(unsafe.Pointer(a)) }'
  need_go
  for caster in low middle main; do
    cat >low.go <<END
package low
$([[ $caster != low ]] || echo "${cast//low./}")
type Node struct { Value int; Next *Node }
type A struct{ P *Node }
type B struct{ P *int }
//go:noinline
func Make(n int) *A { return &A{&Node{Value: n}} }
//go:noinline
func Get(b *B) *int { return b.P }
END
    echo 'package middle; import "low"' >middle.go
    echo 'package main; import ("low"; _ "middle")' >main.go
    case $caster in
    low) echo 'func Cast(a *low.A) *low.B { return low.Cast(a) }' >>middle.go ;;
    middle) echo "$cast" >>middle.go ;;
    main) echo 'var _ low.A' >>middle.go && echo "$cast" >>main.go ;;
    esac
    [[ $caster == main ]] || sed -i 's/_ "middle"/. "middle"/' main.go
    echo 'func main() { p := low.Get(Cast(low.Make(42))); println(low.Make(7).P.Value, *p) }' >>main.go
    for level in -O0 -O2; do
      for package in low middle; do checked $level -I. -c -fgo-pkgpath=$package $package.go; done
      checked $level -I. main.go middle.o low.o -o program
      [[ $(RBMM_STATS=stats.json ./program 2>&1) == '7 42' ]] || fail "cast in $caster at $level"
      expect_statistic stats.json region_allocations == 4
    done
  done
}

# builds COMMAND PACKAGE...: just those are compiled.
builds() {
  "$1" build -compiler gccgo -gccgoflags=all=-fplugin-arg-rbmm-stats -v -o program 2>compiled
  [[ $(grep ^example compiled | sort | xargs) == "${*:2}" ]] || fail "compiled: $(<compiled)"
  [[ $(RBMM_STATS=stats.json ./program 2>&1) == '101000 0 4' ]]
}

# edit_one_package COMMAND on|off: with modules, or in GOPATH mode.
edit_one_package() {
  need_go
  command -v "$1" >/dev/null || skip "$1 is not installed"
  local -x GCCGO=rbmm-gccgo GOCACHE=$PWD/cache GOPATH=$PWD/$2 GO111MODULE=$2 GOPROXY=off
  local root=$PWD/$2/src/example
  mkdir -p "$root"/{list,other}
  cd "$root" || return
  [[ $2 == off ]] || printf 'module example\ngo 1.18\n' >go.mod
  (cd list && write_list)
  echo 'package list; import "testing"; func TestSum(t *testing.T) { if Build(3).Sum() != 6 { t.Fail() } }' \
    >list/list_test.go
  echo 'package other; func init() {}' >other/other.go
  write_main example/list
  echo 'package main; import _ "example/other"' >other.go
  builds "$1" example example/list example/other
  expect_statistic stats.json region_allocations '>=' 2000
  "$1" test -compiler gccgo -vet=off ./list
  (cd list && write_list 'Kept = c')
  builds "$1" example example/list
  expect_statistic stats.json region_allocations '<' 100
}

test_gccs_go_command_with_modules() { edit_one_package go-12 on; }
test_gccs_go_command_with_gopath() { edit_one_package go-12 off; }
test_gos_own_command_with_modules() { edit_one_package go on; }
test_gos_own_command_with_gopath() { edit_one_package go off; }

test_cgo() {
  need_go
  local -x GCCGO=rbmm-gccgo GOCACHE=$PWD/cache GO111MODULE=off
  cp "$SUITE/inputs/cgo.go" .
  go-12 build -gccgoflags='-O2 -fplugin-arg-rbmm-check -fplugin-arg-rbmm-stats' -o program cgo.go
  [[ $(RBMM_STATS=stats.json ./program 2>&1) == 54500 ]]
  expect_statistic stats.json region_allocations '>=' 1000
}
