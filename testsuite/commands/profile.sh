# shellcheck shell=bash
# The option `profile`, and what programs write to RBMM_PROFILE.

c=$SUITE/inputs/explained.c
profile=(-fchecking -fplugin-arg-rbmm-profile)

# add_up FILE: a line `FUNCTION WHAT KIND OWNER COUNT BYTES` for each allocation
# and region. KIND is `region` or `global`, and OWNER the region's function.
add_up() {
  awk -F '\t' '
    $1 == "place" { function_of[$2] = $6; what[$2] = $7 }
    $1 == "total" { count[$2, $3, $4] = $5; bytes[$2, $3, $4] = $6 }
    END {
      for (key in count) {
        split(key, id, SUBSEP)
        row = function_of[id[1]] " " what[id[1]] (id[3] ? " region " : " global ") \
          (id[2] ? function_of[id[2]] : "-")
        counts[row] += count[key]
        sizes[row] += bytes[key]
      }
      for (row in counts) printf "%s %.0f %.0f\n", row, counts[row], sizes[row]
    }' "$1" | sort
}

# most FILE KEYWORD FIELD: the greatest value there.
most() { awk -F '\t' -v k="$2" -v f="$3" '$1 == k && $f > m { m = $f } END { printf "%.0f", m }' "$1"; }

# profiled COMPILER SOURCE FLAG...: checks that it behaves as stock, and writes
# ./profile and ./totals.
profiled() {
  "$1" "${@:2}" -o stock 2>/dev/null || "rbmm-$1" "${@:2}" -o stock
  "rbmm-$1" "${@:2}" "${profile[@]}"
  outcome expected limited ./stock
  RBMM_PROFILE=profile outcome actual limited ./a.out
  same expected actual
  same expected.err actual.err
  contains profile $'^end\t'
  add_up profile >totals
}

test_counts_are_exact() {
  local flags
  for flags in -O0 -O2 '-O2 -fplugin-arg-rbmm-check' '-O2 -fplugin-arg-rbmm-global=gc'; do
    [[ $flags != *gc || $HAVE_GC == yes ]] || continue
    # shellcheck disable=SC2086 # several words
    profiled gcc "$c" $flags
    contains totals '^xmalloc malloc region work 1000009 16000144$'
    contains totals '^work strdup region work 1003 6018$'
    contains totals '^xmalloc malloc global remember 5001 80016$'
    contains totals '^remember strdup global - 5001 25005$'
    contains profile $'\tglobal\t.*\tremember\tpush\t.*\'cache\''
  done
}

test_goroutines() {
  need_go
  profiled gccgo "$SUITE/inputs/explained.go" -O2
  contains totals '^main.build object region main.server.handle 2000000 64000000$'
  contains totals '^main.remember object global - 3000 96000$'
  contains profile $'^program\ta.out\tgo$'
}

# The statistics are counted another way, with atomic operations.
agrees_with_statistics() {
  local kind
  RBMM_STATS=stats.json profiled "$@" -O2 -fplugin-arg-rbmm-stats
  for kind in region global; do
    expect_statistic stats.json "${kind}_bytes" == \
      "$(awk -v kind="$kind" '$(NF - 3) == kind { sum += $NF } END { printf "%.0f", sum }' totals)"
  done
  expect_statistic stats.json regions_dissolved == \
    "$(awk '$1 == "dissolved" { sum += $3 } END { print sum + 0 }' profile)"
}

test_threads() { agrees_with_statistics gcc "$SUITE/c/threads-stress.c" -pthread; }

test_go_collections() {
  need_go
  agrees_with_statistics gccgo "$SUITE/go/dissolve.go"
  expect_statistic stats.json regions_dissolved '>' 0
  (($(most profile collection 3) > 0)) || fail "no collection has a pause"
}

test_boehm_collections() {
  need_gc
  agrees_with_statistics gcc "$SUITE/inputs/gc-never-freed.c" -fplugin-arg-rbmm-global=gc
  expect_statistic stats.json collections == "$(grep -c ^collection profile)"
  (($(most profile collection 3) > 0)) || fail "no collection has a pause"
}

# Of 8 MB in blocks of 64 bytes, three in four are freed where they lie.
test_used_and_wasted() {
  cat >thin.c <<'END'
#include <stdlib.h>
#include <unistd.h>
struct cell { struct cell *next; char bytes[56]; };
int main(void) {
  struct cell *list = NULL;
  for (int i = 0; i < 131072; i++) {
    struct cell *cell = malloc(sizeof *cell);
    cell->next = list;
    list = cell;
  }
  for (struct cell *at = list; at; at = at->next)
    for (int i = 0; i < 3; i++) {
      struct cell *gone = at->next;
      at->next = gone->next;
      free(gone);
    }
  usleep(1); /* or else those frees would be dead */
  exit(!list->next);
}
END
  profiled gcc thin.c
  grep ^region profile | tail -n 1 >last
  # The last sample may come a little before the last free.
  (($(most last region 3) >> 20 == 2)) || fail "2 MB are not used: $(<last)"
  (($(most last region 4) + 524288 >> 20 == 6)) || fail "6 MB are not wasted: $(<last)"
}

test_costs_nothing_without_the_option() {
  rbmm-gcc -O2 -fno-lto -S "$c"
  lacks explained.s Profile
  rbmm-gcc -O2 "$c"
  RBMM_PROFILE=profile ./a.out
  rbmm-gcc -O2 "$c" "${profile[@]}"
  ./a.out
  [[ ! -e profile ]] || fail "a profile was written"
}

test_unwritable_file() {
  rbmm-gcc "$c" "${profile[@]}"
  outcome expected ./a.out
  RBMM_PROFILE=nowhere/profile outcome actual ./a.out
  same expected actual
  contains actual.err "cannot write RBMM_PROFILE file 'nowhere/profile': No such file"
  RBMM_PROFILE=/dev/full outcome actual ./a.out
  same expected actual
  contains actual.err 'No space left'
}

# It forks, runs itself, changes directory and closes every descriptor.
test_daemon() {
  cat >daemon.c <<'END'
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>
char *kept;
static void work(int count) { while (count--) free(kept), kept = strdup("text"); }
int main(int argc, char **argv) {
  work(7);
  if (argc > 1)
    return 0;
  if (!fork())
    work(100000), exit(0);
  wait(NULL);
  if (open("first", O_WRONLY | O_CREAT, 0666) != 3 || system("./a.out again") || chdir("away"))
    return 1;
  for (int i = 3; i < 1024; i++)
    close(i);
  for (int i = 3; i < 600; i++)
    open("own", O_WRONLY | O_CREAT, 0666);
  work(1000);
}
END
  mkdir away
  rbmm-gcc daemon.c "${profile[@]}"
  RBMM_PROFILE=profile ./a.out
  add_up profile >parent
  contains parent '^work strdup global - 1007 '
  add_up profile.*.1 >child
  contains child '^work strdup global - 7 '
  [[ ! -s away/own ]] || fail "the program's own file was written to"
}

test_killed_program_and_odd_names() {
  local name=$'a<b>&"é"\t%.c'
  printf '%s\n' '#include <stdlib.h>' 'void *volatile é;' \
    'int main(void) { for (int i = 0; i < 9999; i++) é = malloc(99); _Exit(0); }' >"$name"
  rbmm-gcc "$name" "${profile[@]}"
  RBMM_PROFILE=profile ./a.out
  lacks profile ^end
  rbmm-prof profile >table 2>&1
  contains table 'a<b>&"é".*%\.c:3'
  contains table "'é'"
  contains table '[Tt]runcated'
}

# Four times as many threads and regions take no more memory.
test_bounded_memory() {
  local rounds
  cat >many.c <<'END'
#include <pthread.h>
#include <stdlib.h>
#include <string.h>
void *volatile kept;
static void *work(void *unused) {
  char *texts[40];
  for (int i = 0; i < 40; i++) texts[i] = calloc(1, 1 + i * 50);
  kept = realloc(kept, 1 + strlen(texts[39]));
  for (int i = 0; i < 40; i++) free(texts[i]);
  return NULL;
}
int main(int argc, char **argv) {
  for (int i = atoi(argv[1]); i; i--) {
    pthread_t thread;
    pthread_create(&thread, NULL, work, NULL);
    pthread_join(thread, NULL);
  }
}
END
  rbmm-gcc -O2 many.c "${profile[@]}"
  for rounds in 1000 4000; do
    RBMM_PROFILE=profile /usr/bin/time -f %M -o "peak$rounds" ./a.out "$rounds"
  done
  add_up profile >totals
  contains totals '^work calloc region work 160000 '
  (($(<peak4000) < $(<peak1000) + 1024)) || fail "it grew from $(<peak1000) KB to $(<peak4000)"
}
