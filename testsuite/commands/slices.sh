# shellcheck shell=bash
# Slices of the outside Go suites; the long run has the rest. SLICE_SEED picks
# other tests.
# shellcheck source=testsuite/support/go-run.sh
. "$SUITE/support/go-run.sh"
# shellcheck source=testsuite/support/go-packages.sh
. "$SUITE/support/go-packages.sh"

test_go_run() {
  go_run_tests run $((${SLICE_SEED:-1} % 30)) 30
  go_run_tests rundir $((${SLICE_SEED:-1} % 15)) 15
}

test_go_package() {
  package_tests regexp
}
