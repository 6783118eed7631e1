# shellcheck shell=bash
# Check mode catches a region that was removed too early.

# caught FILE: the use must abort the program and name the creation site.
caught() {
  local source=$SUITE/inputs/$1 compiler line
  compiler=$(compiler_for "$source")
  line=$(grep -n 'the region is created here' "$source" | cut -d: -f1)
  "$compiler" "$source" -o stock
  ./stock
  "rbmm-$compiler" -fplugin-arg-rbmm-check "$source" -o checked
  outcome actual ./checked
  contains actual '^exit status 134$|^exit status 2$'
  contains actual.err "^rbmm: use of freed memory of the region created at .*/$1:$line$"
}

test_inferred_c() {
  caught hidden-pointer.c
}

test_inferred_go() {
  need_go
  caught hidden-pointer.go
}

test_every_kind_of_use() {
  local size use
  rbmm-gcc -O2 -I"$BUILD/stage/include" "$SUITE/inputs/early.c" -o early
  for size in 24 5000; do
    ./early protected "$size"
    for use in read write free; do
      outcome actual ./early "$use" "$size"
      contains actual '^exit status 134$'
      contains actual.err "region created at the test's site"
    done
  done
}

test_other_faults_stay_as_they_are() {
  rbmm-gcc -O2 -I"$BUILD/stage/include" "$SUITE/inputs/early.c" -o early
  outcome actual ./early elsewhere 8
  contains actual '^exit status 139$'
  lacks actual.err rbmm
}
