# shellcheck shell=bash
# Long-lived regions: a list of ten million nodes, and longer stress.
# parts: 2

# shellcheck source=testsuite/support/lasting.sh
. "$SUITE/support/lasting.sh"

run_part() {
  if (($1 == 0)); then
    build_plain cases
    stress=stress_c
  else
    build_go cases
    stress=stress_go
  fi
  limited ./program ten_million
  "$stress" "${STRESS_COLLECTIONS:-3000}"
}
