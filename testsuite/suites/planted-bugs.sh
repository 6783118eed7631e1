# shellcheck shell=bash
# The random Go programs find bugs that are planted in a copy of the analysis.
# parts: 1
# shellcheck source=testsuite/support/random.sh
. "$SUITE/support/random.sh"

MOST_SEEDS=200

configure_copy() {
  mkdir -p copy/testsuite
  cp -r "$SUITE"/../{configure.ac,Makefile.am,m4,libregion,man,plugin,tools} copy
  cp "$SUITE/config.sh.in" copy/testsuite
  env -C copy autoreconf -i
  env -C copy ./configure -q CFLAGS=-O0 CXXFLAGS=-O0 \
    TARGET_GCC="$TARGET_GCC" TARGET_GCCGO="$TARGET_GCCGO"
}

# first_difference: sets `found` to the first seed that runs differently. One
# that merely stops the compiler does not count.
first_difference() {
  local first regional=0 total=0
  local -a seeds differences=()
  for ((first = 1; first <= MOST_SEEDS; first += BATCH)); do
    mapfile -t seeds < <(seq "$first" $((first + BATCH - 1)))
    compare_go "${seeds[@]}"
    found=$(printf '%s\n' "${differences[@]}" | sed -n '/^seed /{s///p;q}')
    [[ -z $found ]] || return 0
  done
}

# finds BUG FILE STATEMENT: BUG is the loss of that statement from that file.
finds() {
  local file=plugin/analysis/$2 text found regional=0 total=0
  local -a differences=()
  [[ $(grep -cF "$3" "copy/$file") == 1 ]] ||
    fail "cannot plant the bug: $file does not have '$3' exactly once"
  text=$(<"copy/$file")
  printf '%s\n' "${text/"$3"/;}" >"copy/$file"
  make -s -C copy stage.stamp
  PATH=$PWD/copy/stage/bin:$PATH first_difference
  [[ $found ]] || fail "$MOST_SEEDS programs do not show that $1"
  compare_go "$found"
  ((${#differences[@]} == 0)) || fail "seed $found differs without the bug too"
  echo "note: seed $found shows that $1"
  cp "$SUITE/../$file" "copy/$file"
}

run_part() {
  need_go
  configure_copy
  finds 'being global spreads along only one edge' reach.c 'ARRAY_PUSH(work, count, target);'
  finds 'two targets of one field stay apart' graph.c 'postpone(graph, edge.target, old->target);'
}
