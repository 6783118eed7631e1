# shellcheck shell=bash
# The `// run` tests of GCC's Go testsuite: whatever passes stock must pass, in
# check mode, and again normally with the collector running often.

# A test passes if it exits with 0 and prints what its .out file has.
passes() {
  local expected=${2%.go}.out
  [[ -f $expected ]] || expected=/dev/null
  "$@" -w -O2 -o test >compiler.err 2>&1 &&
    timeout 120 ./test >output 2>&1 && cmp -s output "$expected"
}

run_part() {
  local file index=0 passed=0 failed=0
  need_go
  gcc_source gcc/testsuite/go.test/test
  while read -r file; do
    [[ $(head -n 1 "$file") == '// run' ]] || continue
    ((index++ % $2 == $1)) || continue
    if passes rbmm-gccgo "$file" -fchecking -fplugin-arg-rbmm-check </dev/null &&
      GOGC=5 passes rbmm-gccgo "$file" </dev/null; then
      passed=$((passed + 1))
    elif passes gccgo "$file" </dev/null && GOGC=5 passes gccgo "$file" </dev/null; then
      echo "$file fails"
      failed=$((failed + 1))
    fi
  done < <(find gcc/testsuite/go.test/test -name '*.go' | sort)
  echo "note: $passed programs passed"
  ((passed > 0 && failed == 0))
}
