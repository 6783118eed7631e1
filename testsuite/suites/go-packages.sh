# shellcheck shell=bash
# Real packages' own tests, one package in each part.
# parts: 6
# shellcheck source=testsuite/support/go-packages.sh
. "$SUITE/support/go-packages.sh"

packages=(gopkg.in/yaml.v2 github.com/russross/blackfriday/v2 go/parser regexp
  encoding/json text/template)

run_part() {
  ((${#packages[@]} == $2)) || fail "each package needs a part"
  package_tests "${packages[$1]}"
}
