# shellcheck shell=bash
# The options `explain` and `require`.

# shellcheck source=testsuite/support/notes.sh
. "$SUITE/support/notes.sh"
# shellcheck source=testsuite/support/c-projects.sh
. "$SUITE/support/c-projects.sh"

c=$SUITE/inputs/explained.c
go=$SUITE/inputs/explained.go

test_c() {
  local level
  for level in -O0 -O2; do
    rbmm-gcc "$level" "${explain[@]}" "$c" 2>notes
    in_order notes "$c" first "'strdup' allocates in a region of 'work' \(explained.c:" \
      first 'the region is created here' last 'it is removed after this'
    in_order notes "$c" cached "'strdup' allocates in the global region: .*'cache'" \
      cached "passed to 'push' here" named "stored in 'item->name' here" \
      linked "what holds it is stored in 'list->head' here" \
      cached "what holds it is .*'cache' here, a global variable" cached 'to change this, keep it'
    in_order notes "$c" wrapped "'malloc' allocates in a region .*; but for some callers in the global" \
      linked "stored in 'list->head' here" cached "reachable from an argument of 'push'"
    in_order notes "$c" environment "'strdup' allocates in the global region" \
      environment "passed to 'putenv' here" environment 'to change this, give that call a copy'
    only_source_names notes "$c"
  done
}

test_go() {
  local level
  need_go
  for level in -O0 -O2; do
    rbmm-gccgo "$level" "${explain[@]}" -c "$go" 2>notes
    in_order notes "$go" built "this object is allocated in a region of 'main.server.handle'" \
      handled 'the region is created here'
    in_order notes "$go" appended "'append' allocates in the global region" \
      appended "stored in .*words' here" cached 'what holds it is stored in a map here'
    in_order notes "$go" numbers 'this slice is allocated in the global region' \
      reflected ".*passed to 'reflect.ValueOf', which may keep it"
    in_order notes "$go" channel 'this channel is allocated in the global region'
    only_source_names notes "$go"
  done
}

test_changes_no_code() {
  rbmm-gcc -O2 -fno-lto -S "$c" -o plain.s
  rbmm-gcc -O2 -fno-lto -S "${explain[@]}" -fplugin-arg-rbmm-require=work "$c" -o told.s 2>notes
  same plain.s told.s
}

test_json() {
  rbmm-gcc -O2 -fplugin-arg-rbmm-explain -fdiagnostics-format=json "$c" 2>notes.json
  jq -r '.[] | select(.message | test("strdup.* global region.*cache")) | .children[] |
    "\(.locations[0].caret.line) \(.kind) \(.message)"' notes.json >steps
  contains steps "^$(line_of "$c" named) note stored in 'item->name' here$"
  contains steps ' note to change this, '
}

two_files() {
  cat >keep.c <<'END'
char *latest;
__attribute__((noinline)) void keep(char *text) {
  latest = text; /* kept */
}
__attribute__((noinline)) int first(char *text) { return *text + *latest; }
END
  cat >main.c <<'END'
#include <string.h>
void keep(char *);
int first(char *);
static int look(const char *text) { return first(strdup(text)); }
static void save(const char *text) {
  keep(strdup(text)); /* saved */
}
int main(int argc, char **argv) { save(*argv); return !look(*argv); }
END
}

test_across_files() {
  two_files
  rbmm-gcc -O2 "${explain[@]}" -c keep.c main.c 2>alone
  contains alone 'for this file alone; the link decides again'
  in_order alone main.c saved "'strdup' allocates in the global" saved "passed to 'keep', which has no summary"
  rbmm-gcc -fno-diagnostics-show-caret keep.o main.o 2>linked
  contains linked "^keep.c:3:[0-9]+: note: stored in 'latest' here"
  contains linked "^main.c:4:[0-9]+: note: 'strdup' allocates in a region"
  rbmm-gcc -O2 "${explain[@]}" keep.c main.c 2>at-once
  lacks at-once 'no summary'
  rbmm-gcc -O2 -fno-lto -c keep.c
  rbmm-gcc -O2 "${explain[@]}" -fplugin-arg-rbmm-import=keep.o -c main.c 2>imported
  contains imported "^keep.c:3: note: stored in 'latest' here"
}

test_across_packages() {
  need_go
  cat >store.go <<'END'
package store
type Item struct{ Next *Item }
var Latest *Item
//go:noinline
func New() *Item { return &Item{} }
//go:noinline
func Keep(item *Item) { Latest = item }
END
  cat >main.go <<'END'
package main
import "store"
func main() {
	println(store.New().Next) // dropped
	store.Keep(store.New()) // kept
}
END
  rbmm-gccgo -O2 "${explain[@]}" -fgo-pkgpath=store -c store.go 2>notes
  contains notes '^store.go:5:.* in a region, if its caller in another package has one'
  rbmm-gccgo -O2 "${explain[@]}" -I . -c main.go 2>notes
  in_order notes main.go dropped "'store.New' allocates in a region of 'main.main'"
  in_order notes main.go kept "'store.New' allocates in the global region" kept "passed to 'store.Keep' here"
  contains notes "^store.go:7: note: stored in 'store.Latest' here"
}

test_inlined_library_functions_are_told_of_at_the_call() {
  need_go
  cat >main.go <<'END'
package main
import "strings"
type word struct { text string; next *word }
var words *word
//go:noinline
func add(line string) {
	for _, pair := range strings.Split(line, "&") { // split
		key, _, _ := strings.Cut(pair, "=")
		words = &word{key, words}
	}
}
func main() { add(strings.Repeat("k=v&", 3)) }
END
  rbmm-gccgo -O2 "${explain[@]}" -c main.go 2>notes
  in_order notes main.go split "'strings.Split' allocates in a region of 'main.add'"
  lacks notes libgo
  only_source_names notes main.go
}

test_says_what_it_leaves_alone() {
  rbmm-gcc -fsanitize=address "${explain[@]}" -c "$c" 2>notes
  contains notes 'leaves this code alone, as it is built with a sanitizer'
}

# The lines that allocate come from the stock compiler's own dump.
test_accounts_for_yaml() {
  local -a files
  need_go
  mapfile -t files < <(find /usr/share/gocode/src/gopkg.in/yaml.v2/ -name '*.go' ! -name '*_test.go')
  ((${#files[@]})) || skip "golang-gopkg-yaml.v2-dev is not installed"
  gccgo -fgo-pkgpath=gopkg.in/yaml.v2 -S "${files[@]}" -o stock.s -fdump-tree-optimized-lineno=stock
  grep -E 'runtime\.(newobject|make(slice|map|chan)|growslice|concatstrings|mapassign|slice(byte|rune)tostring|stringtoslice|intstring)[a-z_0-9]* \(' stock |
    sed -nE 's,^ *\[[^]]*/([^/:]*:[0-9]+):.*,\1,p' >lines
  rbmm-gccgo "${explain[@]}" -fgo-pkgpath=gopkg.in/yaml.v2 -S "${files[@]}" -o regions.s 2>notes
  accounts_for notes lines
  only_source_names notes "${files[@]}" <(echo StructTag)
}

test_accounts_for_cjson() {
  debian_source cjson
  grep -nE '(->|\.)(re)?allocate\(' source/cJSON.c | sed 's/:.*//; s/^/cJSON.c:/' >lines
  rbmm-gcc "${explain[@]}" -fno-lto -c source/cJSON.c 2>notes
  accounts_for notes lines
  only_source_names notes source/cJSON.[ch]
}

# refuses PATTERN COMMAND...
refuses() {
  outcome actual "${@:2}" -fno-diagnostics-show-caret
  lacks actual '^exit status 0$'
  contains actual.err "$1"
}

test_require_c() {
  local level
  for level in -O0 -O2; do
    rbmm-gcc "$level" -fplugin-arg-rbmm-require=work,work_twice "$c"
    refuses "error: 'strdup' allocates in the global region, but regions are required of 'remember'" \
      rbmm-gcc "$level" -fplugin-arg-rbmm-require=work,remember "$c"
    in_order actual.err "$c" cached "'strdup' allocates" named "stored in 'item->name' here"
    refuses "'malloc' allocates .* required of 'work_and_remember'" \
      rbmm-gcc "$level" -fplugin-arg-rbmm-require=work_and_remember "$c"
    refuses "'malloc' allocates .* required of 'xmalloc'" \
      rbmm-gcc "$level" -fplugin-arg-rbmm-require=xmalloc "$c"
  done
  refuses "no function 'wrok' to require" rbmm-gcc -fplugin-arg-rbmm-require=wrok "$c"
  refuses 'invalid option' rbmm-gcc -fplugin-arg-rbmm-require=work, "$c"
  refuses 'built with a sanitizer' rbmm-gcc -fsanitize=address -fplugin-arg-rbmm-require=work "$c"
}

test_require_at_the_link() {
  two_files
  rbmm-gcc -O2 -fplugin-arg-rbmm-require=look keep.c main.c
  rbmm-gcc -O2 -fplugin-arg-rbmm-require=look -c keep.c main.c
  rbmm-gcc keep.o main.o
  refuses 'waits for link-time analysis' rbmm-gcc -fno-lto keep.o main.o
  refuses "'first', which has no summary" rbmm-gcc -O2 -fno-lto -fplugin-arg-rbmm-require=look -c main.c
  rbmm-gcc -O2 -fplugin-arg-rbmm-require=save -c keep.c main.c
  refuses "keep.c:3:.*stored in 'latest'" rbmm-gcc keep.o main.o -o failed
  [[ ! -e failed ]] || fail "a program was left that make would take as built"
  refuses "no function 'lok' to require" rbmm-gcc -O2 -fplugin-arg-rbmm-require=lok keep.c main.c
}

test_require_go() {
  need_go
  rbmm-gccgo -O2 -S -fplugin-arg-rbmm-require=main.server.handle,other.Function "$go"
  refuses "this object is allocated in the global region, but .* 'main.remember'" \
    rbmm-gccgo -O2 -S -fplugin-arg-rbmm-require=main.remember "$go"
  refuses "no function 'main.handle'" rbmm-gccgo -S -fplugin-arg-rbmm-require=main.handle "$go"
  refuses 'with its package' rbmm-gccgo -S -fplugin-arg-rbmm-require=remember "$go"
}
