# shellcheck shell=bash
# libFuzzer against the readers of profiles and of summaries.
# parts: 2

# The log names the input that fails; `FUZZ_TARGET=NAME ./fuzzer INPUT` runs it
# again.
run_part() {
  local root=$SUITE/.. targets=(profile summary) file
  local target=${targets[$1]}
  local -a sources=()
  command -v clang >/dev/null || skip "clang is not installed"
  for file in "$SUITE"/fuzz/*.c "$root"/tools/prof/*.c "$root"/plugin/analysis/*.c \
    "$root"/plugin/packages/{format-read,format-write,text}.c; do
    [[ $file == */main.c ]] || sources+=("$file")
  done
  clang -std=c11 -g -O1 -D_GNU_SOURCE -I"$root/plugin" -I"$root/libregion" \
    -fsanitize=fuzzer,address,undefined,float-divide-by-zero -fno-sanitize-recover=all \
    "${sources[@]}" -lz -lm -o fuzzer
  mkdir corpus
  FUZZ_TARGET=$target FUZZ_SEED=corpus/seed ./fuzzer corpus -max_len=4096 \
    -max_total_time="${FUZZ_SECONDS:-300}" -timeout=20 -malloc_limit_mb=64 2>progress ||
    fail "$(tail -n 60 progress)"
  contains progress '^#[0-9]+.DONE +cov: [0-9]{3}'
  sed -nE "s/^#([0-9]+).DONE +cov: ([0-9]+).*/note: $target: \1 inputs reach \2 edges/p" progress
}
