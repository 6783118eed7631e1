# shellcheck shell=bash
# What every test may use. A test runs under `set -e`, in an empty directory.

PATH=$BUILD/stage/bin:$PATH
# shellcheck source=/dev/null # made by configure
. "$BUILD/testsuite/config.sh"

fail() {
  echo "$*" >&2
  exit 1
}

skip() {
  echo "$*"
  exit 77
}

need_go() { [[ $HAVE_GO == yes ]] || skip "built without gccgo"; }
need_gc() { [[ $HAVE_GC == yes ]] || skip "built without the Boehm collector"; }

# Only there to end a hang.
limited() { timeout 300 "$@"; }

gcc() { "$TARGET_GCC" "$@"; }
gccgo() { "$TARGET_GCCGO" "$@"; }

# compiler_for FILE: the stock compiler; ours has rbmm- in front.
compiler_for() { if [[ $1 == *.go ]]; then echo gccgo; else echo gcc; fi; }

# outcome FILE COMMAND...: writes the command's output and exit status to FILE,
# and its errors to FILE.err.
outcome() {
  local file=$1 status=0
  shift
  "$@" >"$file" 2>"$file.err" || status=$?
  echo "exit status $status" >>"$file"
}

same() { diff -u "$1" "$2" >&2 || fail "$1 and $2 differ"; }

contains() { grep -Eq -- "$2" "$1" || fail "no '$2' in $1:" $'\n'"$(tail -n 20 "$1")"; }

lacks() { if grep -E -- "$2" "$1" >&2; then fail "'$2' is in $1"; fi; }

# statistic FILE KEY: a number from an RBMM_STATS file.
statistic() {
  sed -n "s/^ *\"$2\": \([0-9]*\),\{0,1\}$/\1/p" "$1" | grep . || fail "no $2 in $1"
}

# expect_statistic FILE KEY OPERATOR NUMBER
expect_statistic() {
  local value
  value=$(statistic "$1" "$2")
  (("$value $3 $4")) || fail "$2 is $value, not $3 $4"
}

# collect_often ARRAY: adds to it the words that link a program under global=gc
# so that it collects whenever it needs memory.
collect_often() {
  local -n words=$1
  [[ -f often.o ]] || gcc -c "$SUITE/inputs/gc-often.c" -o often.o
  words+=(often.o '-Wl,--wrap=GC_generic_malloc_many,--wrap=GC_malloc_kind,--wrap=rbmm_check_take')
}

# gcc_source PATH: unpacks a directory of Debian's gcc-12-source here, as ./gcc.
gcc_source() {
  local archive=(/usr/src/gcc-12/gcc-12*.tar.xz)
  [[ -f ${archive[0]} ]] || fail "install the package gcc-12-source"
  tar -xf "${archive[0]}" --strip-components=1 --wildcards "*/$1"
}
