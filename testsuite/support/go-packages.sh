# shellcheck shell=bash
# A real package's own tests, built by the go command: in check mode, and again
# normally with the collector running often. libgo's are compiled from source
# under another path, as ordinary packages.

# failures PACKAGE FLAGS [OWN_FLAGS]: if any tests fail, their names, and how
# many passed, which shows up a crash. OWN_FLAGS are not for its imports.
failures() {
  local status=0
  go-12 test -work -vet=off -short -v "-gccgoflags=all=-O2 $2" \
    "-gccgoflags=$1=-O2 $2 ${3-}" "$1" >output 2>&1 || status=$?
  grep -Eq '^(--- PASS|OK: [0-9]+ passed)' output || fail "$(tail -n 40 output)"
  ((status != 0)) || return 0
  tail -n 20 output >&2
  sed -nE 's/^ *--- (FAIL: [^ ]*).*/\1/; /^FAIL: /p' output | sort
  echo "$(grep -c '^ *--- PASS' output) passed"
}

# With the internal packages that it imports, which only libgo's own may.
copy_package() {
  local to=path/src/copy/$1 import
  [[ ! -d $to ]] || return 0
  mkdir -p "$(dirname "$to")"
  cp -r "libgo/go/$1" "$to"
  rm -f "$to"/example*_test.go
  sed -nE 's,^(import |\t)"((go/)?internal/.*)"$,\2,p' "$to"/*.go |
    while read -r import; do copy_package "$import"; done
  sed -i -E "s,^(import |\t)\"((go/)?internal/.*|$1)\"$,\1\"copy/\2\"," "$to"/*.go
}

# report_coverage PACKAGE: from the statistics and the dumps.
report_coverage() {
  local regional total
  regional=$(statistic stats.json region_allocations)
  total=$((regional + $(statistic stats.json global_allocations)))
  ((regional > 0)) || fail "none of $total allocations is in a region"
  printf 'note: %s: %s%% of %s allocations in regions\n' "$1" \
    "$(awk "BEGIN { printf \"%.1f\", 100 * $regional / $total }")" "$total"
  find work -name '*.rbmm' -exec cat {} + | awk -f "$SUITE/support/reasons.awk" >reasons
  [[ -s reasons ]] || fail "the dumps have no global allocation"
  sort -rn reasons | sed -n '1,3s/^/note: /p'
}

# package_tests PACKAGE
package_tests() {
  local package=$1
  local -x GO111MODULE=off GOPATH=$PWD/path:/usr/share/gocode GOCACHE=$PWD/cache GOTMPDIR=$PWD/work
  need_go
  mkdir work
  if [[ $package != *.*/* ]]; then
    gcc_source libgo/go
    copy_package "$package"
    package=copy/$package
  fi
  GCCGO=rbmm-gccgo RBMM_STATS=$PWD/stats.json failures "$package" \
    '-fchecking -fplugin-arg-rbmm-check' '-fplugin-arg-rbmm-stats -fplugin-arg-rbmm-dump' >checked
  GCCGO=rbmm-gccgo GOGC=5 failures "$package" '' >normal
  report_coverage "$1"
  [[ -s checked || -s normal ]] || return 0
  GCCGO=$TARGET_GCCGO failures "$package" '' >expected
  same expected checked
  same expected normal
  echo "note: $(grep -c ^FAIL expected) tests fail under stock too"
}
