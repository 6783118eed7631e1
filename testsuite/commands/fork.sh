# shellcheck shell=bash
# A fork while another thread is starting some part of libregion.

# shellcheck source=testsuite/support/program.sh
. "$SUITE/support/program.sh"

source=$SUITE/inputs/fork-at-first-use.c

# forks_after FUNCTION FLAG...
forks_after() {
  ulimit -c 0
  rbmm-gcc -O2 -fno-lto -pthread -I"$BUILD/stage/include" "$source" \
    -DHOLD_"$1" -Wl,--wrap="$1" -fdump-ipa-rbmm=dump "${@:2}"
  limited ./a.out || fail "the child did not end by its own fault"
}

test_as_the_pages_start() {
  forks_after pthread_atfork
  check_verdicts "$source" -O2
}

test_as_check_mode_starts() {
  forks_after sigaction -fplugin-arg-rbmm-check
  check_verdicts "$source" -O2
}

test_as_a_listener_is_added() {
  need_gc
  forks_after GC_set_on_collection_event -fplugin-arg-rbmm-{check,global=gc} -lgc
}
