# shellcheck shell=bash
# libregion in whole programs: statistics, the libgo back end, and exhaustion.

test_statistics() {
  rbmm-gcc -O2 -fplugin-arg-rbmm-stats "$SUITE/c/figure3.c" -o counted
  RBMM_STATS=stats.json ./counted
  expect_statistic stats.json version == 1
  expect_statistic stats.json region_bytes == 16016
  expect_statistic stats.json global_bytes == 0
  expect_statistic stats.json peak_pages == 3
  expect_statistic stats.json collections == 0
  RBMM_STATS=- outcome table ./counted
  contains table.err '^region_allocations +1001$'
  outcome quiet ./counted
  same quiet.err /dev/null
  RBMM_STATS=missing/stats.json outcome unwritable ./counted
  same quiet unwritable
  contains unwritable.err "cannot write RBMM_STATS file '.*missing/stats.json': No such"
  contains unwritable.err '^region_allocations +1001$'
}

test_statistics_of_a_program_without_regions() {
  echo '#include <stdlib.h>
    #include <unistd.h>
    void *kept;
    int main(void) { kept = malloc(100); return chdir("/"); }' >global.c
  rbmm-gcc -O2 -fplugin-arg-rbmm-stats global.c
  RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json regions_created == 0
  expect_statistic stats.json global_allocations == 1
  expect_statistic stats.json global_bytes == 100
}

test_collections_are_libgos_count() {
  need_go
  echo 'package main
    import "runtime"
    var kept *int
    func main() {
      kept = new(int)
      for i := 0; i < 5; i++ { runtime.GC() }
    }' >collect.go
  rbmm-gccgo -fplugin-arg-rbmm-stats collect.go
  RBMM_STATS=stats.json ./a.out
  expect_statistic stats.json collections == 5
}

test_operations_on_libgo() {
  need_go
  rbmm-gccgo -O2 "$SUITE/inputs/operations.go"
  limited ./a.out
}

# What one size has freed must serve the next.
test_out_of_memory_in_c() {
  local program stock ours
  gcc -O2 "$SUITE/inputs/exhaust.c" -o stock
  rbmm-gcc -O2 -fdump-ipa-rbmm=dump "$SUITE/inputs/exhaust.c" -o regions
  contains dump 'malloc: region'
  for program in stock regions; do
    (ulimit -v 120000 && "./$program" 24 5000 700 1000000) >"$program.out"
  done
  [[ $(wc -l <regions.out) == 4 ]]
  while read -r stock ours; do
    ((ours * 100 >= stock * 85)) || fail "got $ours MB where stock got $stock"
  done < <(paste stock.out regions.out)
}

test_out_of_memory_in_go() {
  need_go
  echo 'package main
    type item struct { next *item; data [1 << 17]int }
    func main() {
      var list *item
      for n := 0; n < 1 << 20; n++ { list = &item{next: list} }
      println(list.next != nil)
    }' >exhaust.go
  local compiler
  for compiler in gccgo rbmm-gccgo; do
    "$compiler" -O2 exhaust.go
    (ulimit -v 1500000 && outcome "$compiler.out" ./a.out)
    contains "$compiler.out.err" 'out of memory|cannot allocate memory'
    # libgo's status depends on which thread runs out first.
    contains "$compiler.out" '^exit status [1-9]'
  done
}
