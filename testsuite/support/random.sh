# shellcheck shell=bash
# Random programs, compared with their stock builds.

# agrees LANGUAGE SEED: in check mode, and for Go normally with the collector
# running often. The seed also picks the level. Adds to `regional` and `total`.
agrees() {
  local source=random$2.$1 compiler levels=(-O0 -O1 -O2 -O2 -O3 -Os) mode
  local -a flags=(-w "${levels[$2 % 6]}") modes=(check)
  "$BUILD/generate" "$1" "$2" >"$source"
  compiler=$(compiler_for "$source")
  [[ $1 == c ]] || modes+=(stats)
  [[ $1 == go ]] || flags+=(-pthread -fplugin-arg-rbmm-stats)
  "$compiler" -w "$source" -o stock || fail "$source does not compile"
  outcome expected limited ./stock
  contains expected '^exit status 0$'
  for mode in "${modes[@]}"; do
    "rbmm-$compiler" -fchecking "${flags[@]}" "-fplugin-arg-rbmm-$mode" "$source" || return
    GOGC=5 RBMM_STATS=stats.json outcome actual limited ./a.out
    cmp -s expected actual && cmp -s expected.err actual.err || return
  done
  local count
  count=$(statistic stats.json region_allocations)
  regional=$((regional + count))
  total=$((total + count + $(statistic stats.json global_allocations)))
  rm "$source"
}

# random_programs LANGUAGE FIRST STEP LAST
random_programs() {
  local seed regional=0 total=0 failed=0
  [[ $1 == c ]] || need_go
  for seed in $(seq "${@:2}"); do
    agrees "$1" "$seed" && continue
    echo "random$seed.$1 differs from stock"
    failed=$((failed + 1))
  done
  ((failed == 0))
  echo "note: $((100 * regional / total))% of $total allocations in regions"
  ((regional * 3 > total))
}
