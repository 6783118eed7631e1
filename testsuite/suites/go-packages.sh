# shellcheck shell=bash
# Real packages' own tests, built by the go command: in check mode, and again
# normally with the collector running often. libgo's are compiled from source
# under another path, as ordinary packages.

packages=(gopkg.in/yaml.v2 github.com/russross/blackfriday/v2 go/parser regexp
  encoding/json text/template)

# failures FLAGS PACKAGE: the names of the tests that fail. Some of libgo's do
# so outside its own tree, with any compiler.
failures() {
  go-12 test -vet=off -short -v "-gccgoflags=all=-O2 $1" "$2" >output 2>&1 || true
  grep -Eq '^(--- PASS|OK: [0-9]+ passed)' output || fail "$(tail output)"
  grep -Eq '^(PASS|FAIL)$' output || fail "$(tail -n 40 output)"
  sed -n 's/^ *--- FAIL: \([^ ]*\).*/\1/p' output | sort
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

test_package() {
  local package=$1
  if [[ $package != *.*/* ]]; then
    [[ -d libgo ]] || gcc_source libgo/go
    copy_package "$package"
    package=copy/$package
  fi
  failures '' "$package" >expected
  GCCGO=rbmm-gccgo failures '-fchecking -fplugin-arg-rbmm-check' "$package" >checked
  GCCGO=rbmm-gccgo GOGC=5 failures '' "$package" >normal
  same expected checked
  same expected normal
  echo "note: $1, but for $(wc -l <expected) tests that fail stock"
}

run_part() {
  local i
  need_go
  export GO111MODULE=off GOPATH=$PWD/path:/usr/share/gocode GOCACHE=$PWD/cache
  for ((i = $1; i < ${#packages[@]}; i += $2)); do test_package "${packages[i]}"; done
}
