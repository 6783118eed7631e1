# shellcheck shell=bash
# Inferred regions that the collector does not scan.

gc=-fplugin-arg-rbmm-global=gc

# has_verdicts SOURCE: the regions created at its marked lines are all dense, so
# that only their being closed tells them apart. No other is closed.
has_verdicts() {
  local line verdict count=0
  while IFS=: read -r line verdict; do
    [[ $verdict == closed ]] && verdict='closed, dense' || verdict=dense
    contains dump "create r[0-9]+ before [^ ]*${1##*/}:$line $verdict$"
    count=$((count + 1))
  done < <(grep -n '' "$1" | sed -nE 's,^([0-9]+):.*; /\* (closed|open) \*/$,\1:\2,p
    s,^([0-9]+):.* // (closed|open)\, rbmm.*,\1:\2,p')
  ((count == 5)) || fail "$count lines are marked"
  count=$(grep -c ' create r.* closed' dump)
  ((count == 2)) || fail "$count regions are closed"
}

test_go_verdicts() {
  need_go
  rbmm-gccgo -O2 -fdump-ipa-rbmm=dump -S "$SUITE/go/closed.go"
  has_verdicts "$SUITE/go/closed.go"
}

test_c() {
  local source=$SUITE/inputs/closed.c mode
  need_gc
  gcc -O2 "$source" -lgc -o stock
  ./stock >expected
  for mode in -O0 -fplugin-arg-rbmm-generational -O2; do
    rbmm-gcc -O2 "$gc" "$mode" -fdump-ipa-rbmm=dump "$source"
    limited ./a.out >actual
    same expected actual
  done
  has_verdicts "$source"
}

test_an_imported_result_is_outside() {
  need_go
  printf '%s\n' 'package lib' 'import "strings"' '//go:noinline' \
    'func Name() string { return strings.Title("a name") }' >lib.go
  echo 'package main; import "lib"
    type cell struct { next *cell; name string }
    func main() {
      var list *cell
      for i := 0; i < 50000; i++ { list = &cell{list, lib.Name()} }
      for ; list != nil; list = list.next { print(list.name[:0]) }
    }' >main.go
  rbmm-gccgo -O2 -c lib.go
  rbmm-gccgo -O2 -I. -fdump-ipa-rbmm=dump -c main.go
  contains dump ' create r0 .* dense$'
  lacks dump ' create r.* closed'
}

test_explain_says_that_a_handle_may_be_unseen() {
  need_gc
  echo '#include <region.h>
    __thread rbmm_collected *home;
    int main(void) { return !(home = rbmm_CreateCollected()); }' >local.c
  rbmm-gcc "$gc" -fplugin-arg-rbmm-explain local.c 2>notes
  contains notes 'may be collected while in use'
  lacks notes malloc
}

write_go_tree() {
  cat >tree.go <<'END'
package main
import ("os"; "runtime")
type tree struct{ left, right *tree }
func build(depth int) *tree {
	if depth == 0 { return &tree{} }
	return &tree{build(depth - 1), build(depth - 1)}
}
func (t *tree) count() int {
	if t == nil { return 0 }
	return 1 + t.left.count() + t.right.count()
}
var rest [][]byte
func main() {
	t := build(20)
	for i := 0; i < 8; i++ {
		if len(os.Args) > 1 { rest = append(rest, make([]byte, 8<<20)) }
		runtime.GC()
	}
	println("nodes", t.count())
}
END
}

# scanned COMMAND...: the megabytes that its last collection but one scanned.
scanned() {
  GODEBUG=gcpacertrace=1 "$@" 2>trace
  contains trace '^nodes 2097151$'
  sed -nE 's/^pacer: .*\(scan ([0-9]+) MB.*/\1/p' trace | tail -n 1 | grep .
}

test_go_pages_go_unscanned_until_the_rest_grows() {
  need_go
  write_go_tree
  gccgo -O2 tree.go -o stock
  rbmm-gccgo -O2 tree.go
  (($(scanned ./stock) >= 32)) || fail "stock does not scan the tree: $(<trace)"
  (($(scanned ./a.out) < 2)) || fail "the tree is scanned: $(<trace)"
  (($(scanned ./a.out grow) >= 32)) || fail "the region kept its pages: $(<trace)"
}

# Stock code writes a pointer that the plugin never sees into the last object. If
# what that points at is collected, the object was not scanned.
test_c_pages_go_unscanned_until_the_rest_grows() {
  need_gc
  cat >list.c <<'END'
#include <gc.h>
#include <stdio.h>
#include <stdlib.h>
struct cell { struct cell *next; char text[24]; };
void plant(void);
int is_gone(void);
void *volatile rest[8];
int main(int argc, char **argv) {
  struct cell *list = NULL;
  for (int i = 0; i < 1000000; i++) {
    struct cell *cell = malloc(sizeof *cell);
    cell->next = list;
    list = cell;
  }
  snprintf(list->text, 8, "planted");
  for (int i = 0; i < 8; i++) {
    if (argc > 1) rest[i] = malloc(8 << 20);
    GC_gcollect();
  }
  plant();
  for (int i = 0; i < 3; i++) GC_gcollect();
  int count = 0;
  for (const struct cell *at = list; at; at = at->next) count++;
  printf("%d %s\n", count, is_gone() ? "unscanned" : "scanned");
}
END
  cat >plant.c <<'END'
#include <gc.h>
#include <gc/gc_mark.h>
#include <string.h>
static GC_word hidden;
static void look(void *object, size_t size, void *found) {
  for (char *at = object; at + 32 <= (char *)object + size; at += 8)
    if (memcmp(at, "planted", 8) == 0) *(char **)found = at;
}
static void *search(void *found) {
  GC_enumerate_reachable_objects_inner(look, found);
  return NULL;
}
static __attribute__((noinline)) void write_pointer(void) {
  void **text = NULL;
  GC_call_with_alloc_lock(search, &text);
  text[1] = GC_MALLOC(16);
  hidden = GC_HIDE_POINTER(text[1]);
  GC_general_register_disappearing_link((void **)&hidden, text[1]);
}
static __attribute__((noinline)) void clear_stack(void) {
  char below[1 << 16];
  explicit_bzero(below, sizeof below);
}
void plant(void) {
  write_pointer();
  clear_stack();
}
int is_gone(void) { return !hidden; }
END
  gcc -O2 -c plant.c
  rbmm-gcc -O2 "$gc" list.c plant.o -lgc
  [[ $(./a.out) == '1000000 unscanned' ]]
  [[ $(./a.out grow) == '1000000 scanned' ]]
}
