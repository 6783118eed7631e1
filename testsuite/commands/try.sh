# shellcheck shell=bash
# scripts/try, on this build rather than one that it would make.

# shellcheck source=testsuite/support/try.sh
. "$SUITE/support/try.sh"

try() {
  copy_try
  outcome actual limited scripts/try "$@"
}

test_reports_on_c() {
  try "$SUITE/../benchmarks/binary-tree.c" 8
  contains actual '^long-lived tree of depth 8: 511 nodes$'
  contains actual '^The output is equal'
  contains actual '^regions +[0-9.]+ s +[0-9.]+ MB$'
  contains actual '^100.0% of allocations in regions \(25774 of 25774\); regions created: 338$'
  contains actual '^exit status 0$'
}

test_reports_on_go() {
  need_go
  try "$SUITE/../benchmarks/binary-tree.go" 8
  contains actual '^The output is equal'
  contains actual '^100.0% of allocations in regions \(25787 of 25787\)'
}

test_every_run_gets_the_input_and_arguments() {
  echo '#include <stdio.h>
    int main(int n, char **v) { printf("%c %s", getchar(), v[1]); return 3; }' >'a b.c'
  yes | try 'a b.c' 'c d' || true
  contains actual '^y c d$'
  contains actual 'equal, and both exit with status 3'
}

test_a_difference_fails() {
  echo '#include <stdio.h>
    #include <unistd.h>
    int main(void) { printf("%d", getpid()); }' >varies.c
  try varies.c
  contains actual '^DIFFERENT output'
  contains actual '^exit status 1$'
}

test_bad_input() {
  try missing.c
  contains actual.err 'cannot read missing.c'
  try notes.txt
  contains actual.err 'neither a .c nor a .go file'
  echo 'int main(void) { return missing; }' >bad.c
  try bad.c
  contains actual.err "'missing' undeclared"
  contains actual '^exit status 1$'
}
