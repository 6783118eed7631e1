# shellcheck shell=bash
# The `// run` and `// rundir` tests of GCC's Go testsuite: whatever passes stock
# must pass, in check mode, and again normally with the collector running often.

# action FILE: its first line, build constraints aside.
action() { sed -nE '/^(\/\/ *(\+build|go:build) |$)/!{p;q}' "$1"; }

# build_directory DIRECTORY COMPILER...: each file is a package, imported by
# later ones, except that those of main go together.
build_directory() {
  local file
  local -a main=()
  for file in "$1"/*.go; do
    if grep -q '^package main\b' "$file"; then
      main+=("$file")
    else
      "${@:2}" -c "$file" || return
    fi
  done
  "${@:2}" -c "${main[@]}" -o main.o && "${@:2}" ./*.o -o test
}

# passes FILE COMPILER...: it exits with 0 and prints what its .out file has.
# After `// run` come more files, arguments, and options of Go's own compiler.
passes() (
  local word kind level=-O2 expected=${1%.go}.out
  local -a words sources=("$1") arguments=()
  [[ -f $expected ]] || expected=/dev/null
  # As in GCC's own harness: two need their frames, and one would take minutes.
  case ${1##*/} in bug347.go | bug348.go | cmplxdivide.go) level=-O0 ;; esac
  read -r _ kind word < <(action "$1")
  read -ra words <<<"$word"
  for word in "${words[@]}"; do
    case $word in
    -*) ;;
    *.go) sources+=("${1%/*}/$word") ;;
    *) arguments+=("$word") ;;
    esac
  done
  rm -rf objects && mkdir objects && cd objects || exit
  if [[ $kind == rundir ]]; then
    build_directory "${1%.go}.dir" "${@:2}" -w "$level"
  else
    "${@:2}" -w "$level" "${sources[@]}" -o test
  fi >output 2>&1 &&
    env -C "$tests" timeout 120 "$PWD/test" "${arguments[@]}" >output 2>&1 &&
    cmp -s output "$expected"
)

# blame FILE: after it failed; adds to `failed` or to `stock_failures`.
blame() {
  tail objects/output >failure
  if passes "$1" gccgo; then
    echo "${1#"$tests"/} fails with GOGC=$GOGC: $(<failure)"
    failed=$((failed + 1))
  else
    stock_failures+=("$(basename "$1" .go)")
  fi
}

# go_run_tests KIND FIRST STEP: every STEPth of the `// KIND` tests.
go_run_tests() {
  local file tests=$PWD/gcc/testsuite/go.test/test index=0 passed=0 failed=0
  local -a stock_failures=()
  local -x GOARCH=amd64 GOOS=linux GOCACHE=$PWD/cache GOPROXY=off
  need_go
  [[ -d $tests ]] || gcc_source gcc/testsuite/go.test/test
  for file in $(cd "$tests" && grep -rlE --exclude-dir='*.dir' "^// $1( |$)" . | sort); do
    file=$tests/${file#./}
    [[ "$(action "$file") " == "// $1 "* ]] || continue
    ((index++ % $3 == $2)) || continue
    if GOGC=100 passes "$file" rbmm-gccgo -fchecking -fplugin-arg-rbmm-check; then
      GOGC=5 passes "$file" rbmm-gccgo && passed=$((passed + 1)) && continue
      GOGC=5 blame "$file"
    else
      GOGC=100 blame "$file"
    fi
  done
  echo "note: $passed passed, ${#stock_failures[@]} fail under stock too${stock_failures[*]:+: ${stock_failures[*]}}"
  ((passed > 0 && failed == 0))
}
