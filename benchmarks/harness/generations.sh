# shellcheck shell=bash
# shellcheck disable=SC2034,SC2154 # shares its variables with ../run
# Elsman and Hallenberg's comparison: a program without its frees, with regions,
# with either kind of collector, and with both.

limit_kb=$((${LIMIT_MB:-2048} * 1024))

# compile_setup BUILD OUTPUT [WORD...]
compile_setup() {
  local -a words=(-DNO_FREE -include "$here/no-free.h" "${@:3}")
  case $1 in
  regions-gc) words+=(-fplugin-arg-rbmm-global=gc) ;;
  regions-gen) words+=(-fplugin-arg-rbmm-{global=gc,generational}) ;;
  esac
  if [[ $1 == regions-* ]]; then
    compile_c "$2" "$bin/rbmm-gcc" "${words[@]}"
  else
    compile_c_peer "$2" "${words[@]}" -DPLAIN_BOEHM -lgc
  fi || fail "the $2 build does not compile"
}

compile_setups() {
  local build
  "$stock_gcc" -O2 -c "$here/harness/collections.c" -o count.o
  "$stock_gcc" -O2 -c "$here/harness/collections.c" -DGENERATIONAL -o count-gen.o
  for build in gc regions-gc regions-gen; do compile_setup "$build" "$build" count.o; done
  compile_setup gen gen count-gen.o
  compile_setup regions-only regions-only
}

# record_lines BUILD ROUND: each line of the input is a key and its value.
record_lines() {
  local key value
  while read -r key value; do record "$@" "$key" "$value"; done
}

# How a program ends when malloc fails is its own affair, so its peak tells that
# from other failures. The limit also counts memory that is never touched.
fits_without_collector() {
  (ulimit -c 0 -d "$limit_kb" && execute regions-only /usr/bin/time -f %M -o peak) && return
  (($(tail -n 1 peak) > limit_kb / 2)) || crashed regions-only
  note "$name needs over $((limit_kb / 1024)) MB with regions only."
  record regions-only 1 exceeded_kb "$limit_kb"
  return 1
}

# time_setup BUILD ROUND
time_setup() {
  rm -f collections
  time_build "$@"
  [[ $1 != regions-only ]] || return 0
  [[ -f collections ]] || fail "the $1 build counted no collections"
  record_lines "$@" <collections
}

# profile_setup BUILD
profile_setup() {
  compile_setup "$1" "$1-profiled" -fplugin-arg-rbmm-profile
  rm -f profile
  execute "$1-profiled" "RBMM_PROFILE=$PWD/profile" || crashed "$1-profiled"
  check_output "$1-profiled" out
  [[ -f profile ]] || fail "the $1-profiled build wrote no profile"
  record_lines "$1" 1 < <(awk -f "$here/harness/region-use.awk" profile)
}

# compare_generations RECIPE FILE: measures $name into ./measurements.
compare_generations() {
  local build round turn
  local -a builds=(gc gen regions-gc regions-gen)
  describe "$@"
  environment+=(GC_MARKERS=1) # as libregion has it
  compile_setups
  if fits_without_collector; then builds+=(regions-only); fi
  for ((round = 1; round <= runs; round++)); do
    echo "  round $round of $runs" >&2
    for ((turn = 0; turn < ${#builds[@]}; turn++)); do
      time_setup "${builds[(round - 1 + turn) % ${#builds[@]}]}" "$round"
    done
  done
  for build in "${builds[@]:2}"; do profile_setup "$build"; done
}
