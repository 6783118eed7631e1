# shellcheck shell=bash
# The benchmarks' harness and its report. Nothing here depends on timing.

# measured PROGRAM BUILD KEY VALUE...: a value for each round.
measured() {
  local value round=0
  for value in "${@:4}"; do
    printf 'c/toy\t%s\t%s\t%s\t%s\t%s\n' "$1" "$2" $((++round)) "$3" "$value"
  done
}

# The speed-ups of `wins` against glibc are 2, 10, 5 and 3, so their median is 4;
# the ratio of the medians would be 5.33.
fixed_report() {
  mkdir fixed
  {
    measured wins glibc wall_s 2 10 10 6
    measured wins regions wall_s 1 1 2 2
    measured wins mimalloc wall_s 1 1 2 2
    measured wins glibc user_s 2 2 2 2
    measured wins glibc system_s 1 1 1 1
    measured wins regions user_s 1 1 1 1
    measured wins glibc peak_kb 4096 4096 4096 4096
    measured wins regions peak_kb 1024 2048 2048 3072
    measured wins glibc p99_us 400 400 400 400
    measured wins regions p99_us 100 100 100 100
    measured wins glibc text_bytes 1000
    measured wins regions text_bytes 1250
    measured wins regions regions_created 7
    measured wins regions region_allocations 1500
    measured wins regions global_allocations 500
    measured wins regions region_bytes 1000000000
    measured wins regions global_bytes 9000000000
    measured loses glibc wall_s 1 1 1 1
    measured loses regions wall_s 1.5625 1.5625 1.5625 1.5625
  } >fixed/measurements.tsv
  printf '%s\n' 'A "quoted" \ note.' >fixed/notes.txt
  "$SUITE/../benchmarks/report" fixed >report
}

has_text() { grep -qF -- "$1" report || fail "no '$1' in:"$'\n'"$(<report)"; }

test_medians_and_ranges() {
  fixed_report
  same report fixed/report.md
  has_text '| c/toy/wins | - | 2.0k | 10.0G | - | - | 7 | 75.0 | 10.0 | **1.25** |'
  has_text '| c/toy/wins | glibc | 4.0 | 2.0 | 0.50 (0.25-0.75) | 8.000 | 1.500 | 4.00 (2.00-10.00) |'
  has_text '| 3.000 | 1.000 | 3.00 (3.00-3.00) |'
  has_text '| c/toy/wins | mimalloc | - | - | 1.500 | 1.00 (1.00-1.00) |'
  has_text '| c/toy/wins | glibc | 400 | 100 | 0.25 (0.25-0.25) |'
}

test_a_loss_is_shown_and_counts_in_the_mean() {
  fixed_report
  contains report '^\| c/toy/loses \| glibc .* \*\*0\.64\*\* '
  has_text '| c/toy | glibc | 2 | 1.60 (0.64-4.00) |'
  has_text '| c/toy | mimalloc | 1 | 1.00 |'
  contains fixed/chart.svg '>loses</text>'
  lacks fixed/chart.svg '"-?(nan|inf)'
}

test_json() {
  command -v jq >/dev/null || skip "jq is not installed"
  fixed_report
  jq -e '.version == 1 and .notes == ["A \"quoted\" \\ note."]
    and .programs[0].bytes == 10000000000
    and .programs[0].ratios.glibc.speed_up == {median: 4, min: 2, max: 10}
    and .geometric_means[0].speed_up.mean == 1.6' fixed/report.json
}

test_damaged_measurements_are_refused() {
  measured wins glibc wall_s soon >measurements.tsv
  outcome actual "$SUITE/../benchmarks/report" .
  contains actual.err '^measurements.tsv:1: not a measurement$'
  lacks actual '^exit status 0$'
}

# bench BIN-DIRECTORY: a tiny binary-tree, against stock alone.
bench() {
  ONLY=${pick:-^c/tree/} PEERS=none RUNS=2 DEPTH=8 INSTRUCTIONS=0 TARGET_GCC=$TARGET_GCC \
    outcome actual limited "$SUITE/../benchmarks/run" "$1"
}

test_a_run_is_reported() {
  bench "$BUILD/stage/bin"
  contains actual '^exit status 0$'
  contains actual '^\| c/tree/binary-tree \| [0-9]+ \| 25.8k \| 412.4k \| - \| - \| 338 \| 100.0 \| 100.0 \|'
  lacks actual 'mimalloc'
  awk '$5 == "wall_s" { printf "%s ", $3 } END { print "" }' bench-results/measurements.tsv >order
  contains order '^glibc regions regions glibc $'
}

test_unequal_outputs_fail() {
  mkdir bin
  echo 'int main(void) { return 0; }' >silent.c
  "$TARGET_GCC" silent.c -o silent
  # shellcheck disable=SC2016 # the script expands it
  printf '#!/usr/bin/env bash\ncp %q "${@: -1}"\n' "$PWD/silent" >bin/rbmm-gcc
  chmod +x bin/rbmm-gcc
  bench bin
  contains actual '^- FAILED c/tree/binary-tree: the output of the regions build differs'
  contains actual '^exit status 1$'
  lacks actual '^\| c/tree'
}

test_an_unknown_program_is_refused() {
  pick=no-such-program bench "$BUILD/stage/bin"
  contains actual.err '^c/tree/binary-tree$'
  contains actual '^exit status 2$'
}

compared() { measured "$@" | sed 's|^c/toy|generations|'; }

test_the_report_on_generations() {
  {
    compared toy gc wall_s 2 4 2
    compared toy regions-gen wall_s 1 1 3
    compared toy regions-gen peak_kb 2048 2048 4096
    compared toy regions-gen minor 30 31 32
    compared toy regions-gen major 2 2 2
    compared toy regions-gen collecting_ms 1.5 2.5 3.5
    compared toy regions-gen reclaimed_percent 75
    compared toy regions-gen waste_percent 12.5
    compared toy regions-only exceeded_kb 65536
  } >measurements.tsv
  "$SUITE/../benchmarks/report" . >report
  has_text '| toy | regions + generational | 1.000 | 0.50 (0.25-1.50) | 2.0 | 31 | 2 | 2.5 | 75.0 | 12.5 |'
  has_text '| toy | regions only | - | - | **over 64** | - | - | - | - | - |'
  lacks report '^## Table'
  command -v jq >/dev/null || return 0
  jq -e '.programs == [] and (.generations[0].builds | .["regions-only"] == {exceeded_kb: 65536}
    and .["regions-gen"].relative_time == {median: 0.5, min: 0.25, max: 1.5})' report.json
}

# A later total replaces an earlier one, and a sample without regions is no waste.
test_the_use_of_regions() {
  printf '%s\n' 'sample 1 0 0' 'region 1 30 10' 'region 2 60 0' 'total 3 1 1 1 100' 'reclaimed 5' \
    'sample 2 0 0' 'sample 3 0 0' 'region 1 70 30' 'total 3 1 1 9 300' 'total 3 1 0 2 100' \
    'reclaimed 100' | tr ' ' '\t' >profile
  awk -f "$SUITE/../benchmarks/harness/region-use.awk" profile >report
  same report <(printf '%s\n' 'reclaimed_percent 25.000' 'waste_percent 20.000')
}

test_generations_are_compared() {
  need_gc
  ONLY=generations/binary-tree RUNS=2 DEPTH=12 INSTRUCTIONS=0 TARGET_GCC=$TARGET_GCC \
    outcome actual limited "$SUITE/../benchmarks/run" "$BUILD/stage/bin"
  contains actual '^exit status 0$'
  contains actual '^\| binary-tree \| collector alone (\|[^|]*){3}\| 0 \| [1-9]'
  contains actual '^\| binary-tree \| generational alone (\|[^|]*){3}\| [1-9]'
  contains actual '^\| binary-tree \| regions only (\|[^|]*){6}\| (9.|100)\.'
  awk '$5 == "wall_s" && $4 == 2 { printf "%s ", $3 } END { print "" }' bench-results/measurements.tsv >order
  contains order '^gen regions-gc regions-gen regions-only gc $'
}

test_regions_alone_are_held_to_a_limit() {
  need_gc
  ONLY=generations/binary-tree RUNS=1 DEPTH=16 LIMIT_MB=4 INSTRUCTIONS=0 TARGET_GCC=$TARGET_GCC \
    outcome actual limited "$SUITE/../benchmarks/run" "$BUILD/stage/bin"
  contains actual '^exit status 0$'
  contains actual '^\| binary-tree \| regions only \| - \| - \| \*\*over 4\*\* '
}
