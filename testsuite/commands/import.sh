# shellcheck shell=bash
# C's summaries in object files, and the option import=FILE.

import=-fplugin-arg-rbmm-import

write_sources() {
  cat >list.h <<'END'
struct item { struct item *next; long value; };
struct item *build(int count);
long sum(const struct item *list);
void drop(struct item *list);
void remember(struct item *list);
long recall(void);
END
  cat >list.c <<'END'
#include "list.h"
#include <stdlib.h>
static struct item *kept;
struct item *build(int count) {
  struct item *list = NULL;
  while (count--) {
    struct item *item = malloc(sizeof *item);
    *item = (struct item){list, count};
    list = item;
  }
  return list;
}
long sum(const struct item *list) { return list ? list->value + sum(list->next) : 0; }
void drop(struct item *list) {
  for (struct item *next; list; list = next) { next = list->next; free(list); }
}
void remember(struct item *list) { kept = list; }
long recall(void) { return sum(kept); }
END
  cat >main.c <<'END'
#include "list.h"
#include <stdio.h>
int main(void) {
  remember(build(10));
  struct item *list = build(100);
  printf("%ld", sum(list));
  drop(list);
  printf(" %ld\n", recall());
}
END
}

# make_library FLAG...
make_library() {
  rbmm-gcc -O2 -fplugin-arg-rbmm-stats "$@" -c list.c
  ar rc liblist.a list.o
}

# runs_with COUNT: that many of its allocations are in regions.
runs_with() {
  [[ $(RBMM_STATS=stats.json ./a.out) == '4950 45' ]]
  expect_statistic stats.json region_allocations == "$1"
  expect_statistic stats.json global_allocations == $((110 - $1))
}

test_a_library_builds_and_its_user_drops() {
  local lto
  write_sources
  for lto in -fno-lto -O2; do
    make_library "$lto"
    rbmm-gcc -O2 -fchecking -fplugin-arg-rbmm-check "$import=liblist.a" -c main.c
    rbmm-gcc main.o -L. -llist
    runs_with 100
  done
  rbmm-gcc "$import=list.o" main.c list.o
  runs_with 100
  rbmm-gcc -O2 -fno-lto main.c liblist.a
  runs_with 0
}

test_a_stale_summary_fails_to_link() {
  write_sources
  make_library -fno-lto
  rbmm-gcc -O2 "$import=liblist.a" -c main.c
  sed -i 's/^void drop(struct item \*list) {/& if (!kept) { kept = list; return; }/' list.c
  make_library -fno-lto
  outcome actual rbmm-gcc main.o liblist.a
  contains actual '^exit status 1$'
  contains actual.err 'undefined reference to .rbmm.recompile_importers_of.drop\.'
}

test_a_shared_library_has_no_summaries() {
  write_sources
  rbmm-gcc -O2 -fPIC -shared -fplugin-arg-rbmm-stats list.c -o liblist.so
  rbmm-gcc -O2 "$import=liblist.so" main.c ./liblist.so 2>errors
  contains errors "warning: 'liblist.so' has no region summaries"
  runs_with 0
}

test_bad_files() {
  write_sources
  make_library -fno-lto
  outcome actual rbmm-gcc "$import=missing.a" -c main.c
  contains actual.err "error: cannot import 'missing.a': No such file"
  head -c 1000 liblist.a >cut.a
  for file in list.h cut.a .; do
    outcome actual rbmm-gcc "$import=$file" -c main.c
    contains actual.err "error: cannot import '$file': it is no object file or archive"
    contains actual '^exit status 1$'
  done
  objcopy --update-section .rbmm.summaries=list.h list.o
  rbmm-gcc "$import=list.o" main.c list.o 2>errors
  contains errors "warning: the region summaries in 'list.o' are damaged"
  runs_with 0
}
