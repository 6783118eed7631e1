# shellcheck shell=bash
# The `// rundir` tests of GCC's Go testsuite, which have several packages.
# parts: 1
# shellcheck source=testsuite/support/go-run.sh
. "$SUITE/support/go-run.sh"

run_part() {
  go_run_tests rundir "$1" "$2"
}
