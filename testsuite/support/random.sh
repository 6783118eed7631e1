# shellcheck shell=bash
# Random programs, compared with their stock builds. The seed also picks the
# level of optimisation and, in C, the mode.

# Linking a Go program and starting libgo cost as much as compiling it, so this
# many share an executable.
BATCH=20

# count_allocations: adds stats.json to `regional` and `total`.
count_allocations() {
  local count
  count=$(statistic stats.json region_allocations)
  regional=$((regional + count))
  total=$((total + count + $(statistic stats.json global_allocations)))
}

# run_stock PROGRAM: sets what runs_as_stock expects.
run_stock() {
  outcome expected limited "$1"
  contains expected '^exit status 0$'
}

runs_as_stock() {
  RBMM_STATS=stats.json outcome actual limited "$1"
  cmp -s expected actual && cmp -s expected.err actual.err
}

# c_flags SEED: sets `flags`, `common` for both compilers, and `often` if minor
# collections are to be forced. Only check mode counts allocations, as that
# turns the inline path off.
c_flags() {
  local levels=(-O0 -O1 -O2 -O2 -O3 -Os)
  flags=("${levels[$1 % 6]}") common=(-w -pthread)
  (($1 % 7 < 2)) || flags+=(-fchecking -fplugin-arg-rbmm-{check,stats})
  (($1 % 11 > 2)) || flags+=(-fno-lto)
  if [[ $HAVE_GC == yes ]] && (($1 % 5 == 0)); then
    flags+=(-fplugin-arg-rbmm-global=gc) common+=(-DHIDES=0)
    (($1 / 5 % 5 > 1)) || flags+=(-fplugin-arg-rbmm-generational) often=yes
  fi
}

# c_agrees SEED: keeps the directory SEED if it differs. The collector, if there
# is one, runs often.
c_agrees() {
  local file often=
  local -a flags common inputs=()
  c_flags "$1"
  mkdir "$1"
  "$BUILD/generate" c "$1" |
    awk -v to="$1" '/^\/\/ file / { name = $3 } { print >(to "/" name) }'
  for file in "$1"/*.c; do
    gcc "${common[@]}" -c "$file" -o "${file%c}o" || fail "$file does not compile"
    if grep -q '^// file .* // stock$' "$file"; then inputs+=("${file%c}o"); else inputs+=("$file"); fi
  done
  gcc "${common[@]}" "$1"/*.o -o "$1/stock" || fail "cannot link seed $1"
  run_stock "$1/stock"
  [[ -z $often ]] || collect_often inputs
  echo rbmm-gcc "${common[@]}" "${flags[@]}" "${inputs[@]}" >"$1/command"
  rm -f stats.json
  rbmm-gcc "${common[@]}" "${flags[@]}" "${inputs[@]}" -o "$1/regions" || return
  if ! GC_FREE_SPACE_DIVISOR=100 runs_as_stock "$1/regions"; then
    cp expected actual actual.err "$1"
    return 1
  fi
  [[ ${flags[*]} != *-stats* ]] || count_allocations
  rm -r "$1"
}

# compile_go SEED: leaves its packages' sources in SEED/, and their objects in
# SEED/stock, SEED/check and SEED/normal. Only check mode counts allocations, as
# that turns the inline path off.
compile_go() {
  local package mode levels=(-O0 -O1 -O2 -O0 -O1 -O2 -O3 -O1 -O2 -Os)
  local -a flags extra
  mkdir -p "$1"/{stock,check,normal}
  for package in $("$BUILD/generate" go "$1" |
    awk -v to="$1" '/^package / { print name = $2 } { print >(to "/" name ".go") }'); do
    flags=(-c -g0 "-fgo-pkgpath=$package" "$1/$package.go")
    gccgo "${flags[@]}" -I "$1/stock" -o "$1/stock/$package.o" ||
      fail "$1/$package.go does not compile"
    for mode in check normal; do
      extra=("${levels[$1 % 10]}" -I "$1/$mode" -o "$1/$mode/$package.o")
      [[ $mode == normal ]] || extra+=(-fchecking -fplugin-arg-rbmm-{check,stats})
      if grep -q '^package .* // stock$' "$1/$package.go"; then
        cp "$1/stock/$package.o" "$1/$mode"
      else
        rbmm-gccgo "${flags[@]}" "${extra[@]}" || return
      fi
    done
  done
}

# link_go COMPILER MODE SEED...
link_go() {
  local seed
  local -a objects=()
  for seed in "${@:3}"; do objects+=("$seed/$2"/*.o); done
  "$1" main.o "${objects[@]}" -o "$2"
}

# go_agrees SEED...: those compiled programs, one after another in a process: in
# check mode, and normally with the collector running often.
go_agrees() {
  local seed
  {
    echo 'package main'
    for seed; do echo "import p$seed \"./$seed/stock/p$seed\""; done
    echo 'func main() {'
    for seed; do echo "println(\"seed\", $seed); p$seed.Run()"; done
    echo '}'
  } >main.go
  gccgo -c main.go || fail "cannot import seeds $*"
  link_go gccgo stock "$@" || fail "cannot link seeds $*"
  run_stock ./stock
  link_go rbmm-gccgo normal "$@" && GOGC=5 runs_as_stock ./normal &&
    link_go rbmm-gccgo check "$@" && runs_as_stock ./check &&
    count_allocations
}

# differs WHAT: adds it to `differences`.
differs() {
  echo "$1 differs from stock"
  differences+=("$1")
}

# compare_go SEED...: keeps the files of those that differ.
compare_go() {
  local seed before
  local -a compiled=()
  for seed; do
    if compile_go "$seed"; then compiled+=("$seed"); else differs "compiling seed $seed"; fi
  done
  ((${#compiled[@]})) || return 0
  if go_agrees "${compiled[@]}"; then
    rm -r "${compiled[@]}"
    return
  fi
  cp actual.err "batch$1.err" || true
  before=${#differences[@]}
  for seed in "${compiled[@]}"; do
    go_agrees "$seed" && continue
    differs "seed $seed"
    cp expected.err actual.err "$seed" || true
  done
  ((${#differences[@]} > before)) || differs "the batch of seeds ${compiled[*]}"
}

compare_c() {
  local seed
  for seed; do c_agrees "$seed" || differs "seed $seed"; done
}

# random_programs LANGUAGE FIRST STEP LAST: none differs, and unless they are too
# few to tell, a third of their allocations are in regions.
random_programs() {
  local regional=0 total=0 i
  local -a seeds differences=()
  [[ $1 == c ]] || need_go
  mapfile -t seeds < <(seq "${@:2}")
  ((${#seeds[@]})) || skip "no seed falls to this part"
  for ((i = 0; i < ${#seeds[@]}; i += BATCH)); do "compare_$1" "${seeds[@]:i:BATCH}"; done
  ((${#differences[@]} == 0)) || fail "$(printf 'differs: %s\n' "${differences[@]}")"
  echo "note: ${#seeds[@]} programs, $((100 * regional / (total ? total : 1)))% of $total allocations in regions"
  ((regional * 3 > total || ${#seeds[@]} < BATCH)) || fail "too few are in regions"
}
