# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # shares its variables with ../run
# Which programs there are, and what each is made of.

depth=${DEPTH:-18}

# list_files GROUP RECIPE FILE...
list_files() {
  local file name
  for file in "${@:3}"; do
    name=${file##*/}
    [[ ! -e $file ]] || echo "$1/${name%.*} $2 $file"
  done
}

# Prints GROUP/NAME RECIPE FILE for each program, with FILE under benchmarks/.
list_programs() (
  cd "$here" || exit
  list_files go/paper tree binary-tree.go
  list_files go/paper plain go/paper/*.go
  list_files go/heavy plain go/heavy/*.go
  list_files go/real go_package go/real/*
  printf 'go/gcc/%s from_gcc\n' go1-binarytree garbage-{tree,tree2,peano,parser}
  list_files go/space against_stock space/*.go
  for prefix in c global=gc; do
    list_files "$prefix/tree" tree binary-tree.c
    list_files "$prefix/heavy" plain c/heavy/*.c
    list_files "$prefix/real" c_library c/real/*.c
    list_files "$prefix/space" against_stock space/*.c
  done
  list_files c/no-frees leaking_tree binary-tree.c
  [[ $measure == time_build ]] || return 0
  list_files generations tree binary-tree.c
  list_files generations plain c/heavy/*.c
)

# describe RECIPE FILE: sets the variables below for $name. The first of the
# peers is stock.
describe() {
  sources=("$2") flags=() arguments=() environment=() package=
  case $name in
  go/*)
    language=go peers=(gccgo gccgo-gogc400 go)
    [[ -x $bin/rbmm-gccgo ]] || skip "rbmm was built without the package gccgo"
    ;;
  c/*) language=c peers=(glibc mimalloc jemalloc boehm) ;;
  global=gc/* | generations/*)
    language=c peers=(boehm)
    [[ -f $bin/../lib/libregion-gc.a ]] || skip "rbmm was built without the package libgc-dev"
    ;;
  esac
  "recipe_$1" "$2"
}

recipe_plain() { :; }

recipe_against_stock() { peers=("${peers[0]}"); }

recipe_tree() {
  arguments=("$depth")
  [[ $name != c/* ]] || peers+=(apr)
}

recipe_leaking_tree() { arguments=("$depth") flags=(-DNO_FREE) peers=(glibc); }

recipe_c_library() {
  local library=${name##*/}
  unpack_c_library "$library"
  flags=(-DNDEBUG -w)
  case $library in
  cjson)
    sources+=("$work/cjson/source/cJSON.c")
    flags+=("-I$work/cjson/source")
    ;;
  cmark)
    configure_cmark
    sources+=("$work"/cmark/source/src/*.c)
    flags+=(-DCMARK_STATIC_DEFINE "-I$work/cmark/source/src" "-I$work/cmark/configured/src")
    ;;
  esac
}

recipe_go_package() {
  package=${name##*/}
  command -v go-12 >/dev/null || skip "go-12 is missing; install the package gccgo-12"
  mkdir -p "$work/gopath/src"
  cp -r "$1" "$work/gopath/src"
  case $package in
  yaml) need_go_package gopkg.in/yaml.v2 golang-gopkg-yaml.v2-dev ;;
  blackfriday)
    need_go_package github.com/russross/blackfriday/v2 golang-github-russross-blackfriday-v2-dev
    ;;
  parser) copy_go_parser ;;
  esac
  in_gopath go-12 list -deps \
    -f '{{if not .Standard}}{{range .GoFiles}}{{$.Dir}}/{{.}}{{"\n"}}{{end}}{{end}}' \
    "$package" >files
  mapfile -t sources <files
}

recipe_from_gcc() {
  local bench=$work/$gcc_benchmarks
  unpack_gcc
  peers=(gccgo)
  sources=("$bench/garbage/"{"${name##*-}",stats}.go)
  case ${name##*/} in
  go1-binarytree)
    sed 's/^package go1$/package main/' "$bench/go1/binarytree_test.go" >binarytree.go
    echo 'func main() { binarytree(17) }' >>binarytree.go
    sources=(binarytree.go)
    ;;
  garbage-parser)
    # It parses the standard library, and names some packages that have gone.
    mkdir root
    ln -s "$work/libgo/go" root/src
    sed -n '/^var packages/,/^}/s/^\t"\(.*\)",$/root\/src\/\1/p' "${sources[0]}" | xargs mkdir -p
    arguments=(-n 1 -p 150) environment=("GOROOT=$PWD/root")
    ;;
  esac
}
