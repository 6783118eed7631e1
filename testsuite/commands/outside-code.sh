# shellcheck shell=bash
# Ways for a function pointer to arrive that the unit's own graph does not show.
# Each program calls `keep` through one, so its text must outlive `use`.

cat >common.h <<'END'
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
typedef void visitor(char *);
static char *kept;
static void keep(char *text) { kept = text; }
static void ignore(char *text) {}
static __attribute__((noinline)) char *text(void) { return strdup("kept"); }
#define MAIN(statements) int main(void) { statements; puts(kept); free(kept); }
END

# keeps SOURCE FLAG...
keeps() {
  local level
  printf '#include "common.h"\n%s\n' "$1" >main.c
  for level in -O0 -O2; do
    rbmm-gcc -w "$level" -fchecking -fplugin-arg-rbmm-check main.c "${@:2}"
    [[ $(./a.out) == kept ]] || fail "at $level: $1"
  done
}

test_a_function_that_may_be_replaced() {
  local use='void use(visitor *f) { f(text()); } MAIN(use(keep))'
  keeps "$use" -fPIC
  keeps "__attribute__((weak)) $use"
  keeps "__attribute__((noipa)) $use"
  keeps 'static void own(visitor *f) { f(text()); }
    void use(visitor *) __attribute__((weak, alias("own"))); MAIN(use(keep))'
}

test_another_name_for_a_variable() {
  local use='visitor *volatile hook = ignore; void use(void) { hook(text()); }'
  keeps "$use"' extern visitor *volatile other __attribute__((weak, alias("hook")));
    MAIN(other = keep; use())'
  keeps "$use"' extern visitor *volatile other __asm__("hook"); MAIN(other = keep; use())'
}

test_variable_arguments_from_outside() {
  keeps 'static visitor *hook;
    static void set(int option, ...) {
      va_list list;
      va_start(list, option);
      hook = va_arg(list, visitor *);
      va_end(list);
    }
    static void (*volatile api)(int, ...) = set;
    MAIN(api(1, keep); hook(text()))'
}

test_a_table_that_the_linker_makes() {
  keeps 'static visitor *const entry __attribute__((section("visitors"), used)) = keep;
    extern const char __start_visitors[];
    MAIN((*(visitor *const *)__start_visitors)(text()))'
}

test_a_pipe_from_another_unit() {
  echo '#include "common.h"
    void serve(int from) { visitor *f; if (read(from, &f, sizeof f) > 0) f(text()); }' >serve.c
  keeps 'void serve(int);
    MAIN(int ends[2]; visitor *f = keep; pipe(ends); write(ends[1], &f, sizeof f); serve(ends[0]))' \
    -fno-lto serve.c
}

test_a_call_without_an_unused_argument() {
  keeps 'static void operate(char *text, int asks, int *answer) {
      if (asks) *answer = 1; else keep(text);
    }
    static void (*volatile table)() = operate;
    MAIN(table(text(), 0))'
}
