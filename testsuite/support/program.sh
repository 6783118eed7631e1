# shellcheck shell=bash
# Tests one program of testsuite/c or testsuite/go; docs/testing.md describes
# the directives in their comments.

# directives FILE KIND: the text of each `rbmm-KIND:` comment.
directives() { sed -n "s|.*rbmm-$2: *\(.*\)|\1|p" "$1" | sed 's| *\*/ *$||'; }

check_verdicts() {
  awk -v source="$1" -v level="$2" -f "$SUITE/support/verdicts.awk" "$1" dump
}

# behaves_as_stock COMPILER FLAG...: compares with the file `expected`.
behaves_as_stock() {
  echo "rbmm-$*"
  "rbmm-$1" -fchecking "${@:2}" -o regions 2>compiler.err || fail "$(cat compiler.err)"
  same stock.err compiler.err
  outcome actual limited ./regions
  same expected actual
  same expected.err actual.err
}

check_statistics() {
  local key operator number
  [[ $(directives "$2" stats) ]] || return 0
  RBMM_STATS=stats.json behaves_as_stock "$@" -fplugin-arg-rbmm-stats
  while read -r key operator number; do
    expect_statistic stats.json "$key" "$operator" "$number"
  done < <(directives "$2" stats)
}

# Go's collector falls behind on a busy machine, which only ever adds to a peak.
check_peak() {
  local most
  most=$(directives "$1" peak-mb)
  [[ $most ]] || return 0
  for _ in 1 2 3; do
    /usr/bin/time -f %M -o peak ./regions >/dev/null
    (($(<peak) > most * 1024)) || return 0
  done
  fail "the peak is $(<peak) KB, over $most MB"
}

test_program() {
  local source=$1 compiler level pattern
  local -a flags
  compiler=$(compiler_for "$source")
  [[ $compiler == gcc ]] || need_go
  read -ra flags <<<"$(directives "$source" flags)"
  [[ $compiler == gccgo ]] || flags+=(-pthread)
  for level in -O0 -O2; do
    "$compiler" "$source" "$level" "${flags[@]}" -o stock 2>stock.err
    outcome expected limited ./stock
    contains expected '^exit status 0$'
    behaves_as_stock "$compiler" "$source" "$level" "${flags[@]}" -fplugin-arg-rbmm-check
    behaves_as_stock "$compiler" "$source" "$level" "${flags[@]}" -fdump-ipa-rbmm=dump
    check_verdicts "$source" "$level"
    while read -r pattern; do contains dump "$pattern"; done < <(
      directives "$source" dump
      directives "$source" "dump$level"
    )
    while read -r pattern; do lacks dump "$pattern"; done < <(directives "$source" not-dump)
  done
  check_peak "$source"
  check_statistics "$compiler" "$source" -O2 "${flags[@]}"
}
