# shellcheck shell=bash
# GCC's gcc.c-torture/execute: whatever passes stock must pass in check mode.

passes() {
  "$@" -w -lm -o test >compiler.err 2>&1 && timeout 60 ./test >/dev/null 2>&1
}

run_part() {
  local file level options index=0 passed=0 failed=0
  local -a flags
  gcc_source gcc/testsuite/gcc.c-torture/execute
  for file in gcc/testsuite/gcc.c-torture/execute/*.c; do
    ((index++ % $2 == $1)) || continue
    options=$(sed -n 's/.*dg-\(additional-\)\{0,1\}options "\([^"]*\)" *}.*/\2/p' "$file")
    read -ra flags <<<"${options//$'\n'/ }"
    for level in -O0 -O2; do
      if passes rbmm-gcc -fchecking -fplugin-arg-rbmm-check "$level" "${flags[@]}" "$file"; then
        passed=$((passed + 1))
      elif passes gcc "$level" "${flags[@]}" "$file"; then
        echo "$file fails at $level"
        failed=$((failed + 1))
      fi
    done
  done
  echo "note: $passed runs passed"
  ((passed > 0 && failed == 0))
}
