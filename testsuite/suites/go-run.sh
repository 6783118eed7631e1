# shellcheck shell=bash
# The `// run` tests of GCC's Go testsuite.
# shellcheck source=testsuite/support/go-run.sh
. "$SUITE/support/go-run.sh"

run_part() {
  go_run_tests run "$1" "$2"
}
