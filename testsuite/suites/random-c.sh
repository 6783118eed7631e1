# shellcheck shell=bash
# RANDOM_PROGRAMS (3000) random programs, from the seed RANDOM_FIRST (1).
# shellcheck source=testsuite/support/random.sh
. "$SUITE/support/random.sh"

run_part() {
  local first=${RANDOM_FIRST:-1}
  random_programs c $((first + $1)) "$2" $((first + ${RANDOM_PROGRAMS:-3000} - 1))
}
