# shellcheck shell=bash
# A slice of the random programs; the long run has the rest.
# shellcheck source=testsuite/support/random.sh
. "$SUITE/support/random.sh"

test_c() {
  random_programs c 1 1 60
}

test_go() {
  random_programs go 1 1 40
}
