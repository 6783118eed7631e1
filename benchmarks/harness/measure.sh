# shellcheck shell=bash
# shellcheck disable=SC2154 # shares its variables with ../run
# Runs a program's builds, checks what they print, and records measurements.

# record BUILD ROUND KEY VALUE
record() { printf '%s\t%s\t%s\t%s\t%s\t%s\n' "${name%/*}" "${name##*/}" "$@" >>measurements; }

# execute BUILD [WRAPPER...]: leaves its output in ./out and ./err.
execute() {
  local -a settings=("${environment[@]}")
  [[ $1 != gccgo-gogc400 ]] || settings+=(GOGC=400)
  env "${settings[@]}" "${@:2}" "./$1" "${arguments[@]}" >out 2>err
}

crashed() {
  tail -n 20 err >&2
  fail "the $1 build exits with an error"
}

# check_output BUILD FILE...: against the first run, which is stock's. Left out
# are the lines about timing and the collector, which differ from run to run.
check_output() {
  local file
  for file in "${@:2}"; do
    sed -E '/^(garbage\.|gc pause|Alloc=|p99_us |GC Warning)/d' "$file" >"actual.$file"
    [[ -f expected.$file ]] || cp "actual.$file" "expected.$file"
    cmp -s {expected,actual}."$file" && continue
    diff -u {expected,actual}."$file" | sed -n 1,20p >&2 || true
    fail "the output of the $1 build differs from that of ${builds[0]}"
  done
}

# time_build BUILD ROUND: GNU time gives the peak. It counts time in hundredths
# of a second, so the shell takes the times.
time_build() {
  local TIMEFORMAT='%3U %3S' start micros wall user system latency
  start=${EPOCHREALTIME/./}
  { time execute "$1" /usr/bin/time -f %M -o peak; } 2>cpu || crashed "$1"
  micros=$((${EPOCHREALTIME/./} - start))
  check_output "$1" out err
  printf -v wall '%d.%06d' $((micros / 1000000)) $((micros % 1000000))
  read -r user system <cpu
  latency=$(sed -n 's/^p99_us //p' err)
  record "$@" wall_s "$wall"
  record "$@" user_s "$user"
  record "$@" system_s "$system"
  record "$@" peak_kb "$(<peak)"
  [[ -z $latency ]] || record "$@" p99_us "$latency"
  printf '    %-14s %7.3f s %5d MB\n' "$1" "$wall" $(($(<peak) / 1024)) >&2
}

# count_instructions BUILD ROUND: valgrind runs one thread at a time, so with
# more of Go's processors the idle ones would spin.
count_instructions() {
  local count
  execute "$1" GOMAXPROCS=1 GODEBUG=asyncpreemptoff=1 valgrind --tool=cachegrind --cache-sim=no \
    --fair-sched=yes --log-file=valgrind.log --cachegrind-out-file=profile || crashed "$1"
  check_output "$1" out err
  count=$(awk -f "$here/harness/instructions.awk" profile)
  record "$@" instructions "$count"
  printf '    %-14s %15s instructions\n' "$1" "$count" >&2
}

# traced BUILD: an untimed run in which Go's or Boehm's collector logs its cycles.
traced() {
  execute "$1" GODEBUG=gctrace=1 GC_PRINT_STATS=1 "RBMM_STATS=$PWD/stats" || crashed "$1"
  check_output "$1" out
}

traced_collections() { grep -cE '^gc [0-9]+ @|Marking for collection #' err || true; }

count_memory() {
  local key value
  traced counted
  [[ -f stats ]] || fail "the counted build wrote no statistics"
  while read -r key value; do
    record regions 1 "$key" "$value"
  done < <(sed -nE 's/^ *"((region|global)[a-z_]*)": ([0-9]+),?$/\1 \3/p' stats)
  [[ ${builds[0]} != glibc ]] || return 0
  record regions 1 collections "$(traced_collections)"
  traced "${builds[0]}"
  record "${builds[0]}" 1 collections "$(traced_collections)"
}

# Code size is that of the functions in the timed executable, without those that
# are linked statically from libregion and from the compiler's own libraries.
# Clones and inlined allocation count; a fixed cost does not dilute the ratio.
measure_code() {
  local build library
  local -a libraries=("$bin"/../lib/libregion*.a)
  for library in libgcc.a libgobegin.a libc_nonshared.a Scrt1.o; do
    library=$("$stock_gcc" -print-file-name="$library")
    [[ ! -f $library ]] || libraries+=("$library")
  done
  nm -S -t d "${libraries[@]}" >library-symbols 2>/dev/null
  for build in "${builds[0]}" regions; do
    nm -S -t d "$build" >symbols
    record "$build" 1 text_bytes "$(awk -f "$here/harness/own-text.awk" library-symbols symbols)"
  done
  record regions 1 lines "$(cat "${sources[@]}" | grep -c '[^[:space:]]')"
}
