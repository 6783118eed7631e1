# shellcheck shell=bash
# RANDOM_PROGRAMS random programs; 3000 by default.
# shellcheck source=testsuite/support/random.sh
. "$SUITE/support/random.sh"

run_part() {
  random_programs go $(($1 + 1)) "$2" "${RANDOM_PROGRAMS:-3000}"
}
