/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "wording.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "array.h"

struct phrases {
  const char *escapes, *arrives; /* the second, if it is another */
  const char *nameless;          /* if the first two need a name */
  const char *advice, *go_advice;
};

// clang-format off
static const struct phrases phrases[CAUSE_COUNT] = {
  [CAUSE_GLOBAL_VARIABLE] = {
    "stored in '%s' here, a global variable",
    "reached through '%s' here, a global variable",
    "mixed with static data",
    "keep it in a local variable or a parameter, or give the global variable a copy of only what must last",
    NULL},
  [CAUSE_UNKNOWN_CALL] = {
    "passed to '%s', which has no summary",
    "given by '%s', which has no summary",
    "passed to a function that has no summary",
    "compile that function with rbmm-gcc and link it statically, without -fno-lto; or pass it a copy",
    "build that package with rbmm-gccgo and import it directly; or pass it a copy"},
  [CAUSE_INDIRECT_CALL] = {
    "passed to an indirect call here, whose targets are not all known",
    "given by an indirect call here, whose targets are not all known",
    NULL,
    "call the function by name, or keep the pointer to it where no other file or library can set it",
    "call a concrete type's method or a named function; or make the value in this package, and keep it out of global variables"},
  [CAUSE_VARIADIC] = {
    "passed to '%s' here, among its variable arguments", NULL,
    "among a function's variable arguments",
    "pass it as a named parameter, or in an array", NULL},
  [CAUSE_LIBRARY] = {
    "kept or written out by '%s' here",
    "given or filled by '%s' here",
    "kept by the run-time library",
    "give that call a copy, and keep pointers out of the bytes that it reads or writes; a number in a union with a pointer counts as one",
    "give that operation a copy, or a value without pointers"},
  [CAUSE_ASM] = {
    "an operand of 'asm' here", NULL, NULL,
    "give the 'asm' only numbers that are copied out of it", NULL},
  [CAUSE_ARITHMETIC] = {
    "possibly used as a number here, in arithmetic that could hide a pointer",
    "possibly made from a number here", NULL,
    "keep numbers and pointers in separate members, with no union or cast between them, and do not hash addresses",
    "do no arithmetic on its address"},
  [CAUSE_UNKNOWN_STATEMENT] = {
    "used here in a statement that the analysis does not model", NULL, NULL,
    "move that statement to a function that gets no pointers", NULL},
  [CAUSE_LIMIT] = {
    "past a limit of the analysis here", NULL, NULL,
    "split the function or the recursion, so that it has fewer structures", NULL},
  [CAUSE_OUTSIDE_CODE] = {
    "passed to a method or function value that may be outside code",
    "mixed with the methods or functions of another package", NULL,
    "call a concrete type's method or a named function; or make the value in this package, and keep it out of global variables",
    NULL},
  [CAUSE_THREAD] = {
    "shared here with a thread or goroutine whose regions cannot be counted", NULL, NULL,
    "start the thread from a function that is called by name; under global=gc, give it a copy",
    "start the goroutine from a function that is called by name, and not deferred"},
  [CAUSE_TAGS] = {
    "passed to '%s', which may keep it as far as its escape tags tell",
    "given or filled by '%s', of the standard library",
    "passed to the standard library, which may keep it",
    "pass a copy of only what that function needs, or copy what it returns", NULL},
  [CAUSE_TABLE] = {
    "of a type whose methods have no summaries", NULL, NULL,
    "use the concrete type, or one of this package, instead of the interface", NULL},
  [CAUSE_CALLER] = {
    "left to a caller that gives no region", NULL, NULL,
    "call the function by name, from code that is compiled with it by rbmm-gcc",
    "call the function by name, from code that rbmm-gccgo compiles, and not by 'defer'"},
  [CAUSE_PINNED] = {
    "in a function that cannot hold regions, as it has 'setjmp', a computed 'goto' or a call of C", NULL, NULL,
    "move the work to a function of its own, which is not inlined", NULL},
  [CAUSE_STACK] = {
    "alive across a recursive call, where a region would cost too much stack", NULL, NULL,
    "finish with it before the recursive call, or use a loop", NULL},
  [CAUSE_MIXED] = {
    "allocated by this call together with objects of another lifetime", NULL, NULL,
    "allocate the two kinds of object in separate functions", NULL},
  [CAUSE_KEPT] = {
    "passed to '%s' here, which may keep, free or reallocate it",
    "given by '%s' here, from the C library's own memory",
    "passed to the C library, which may keep it",
    "give that call a copy, or copy what it returns", NULL},
  [CAUSE_HELD] = {
    "left to 'malloc' here, as outside code may hold it or the collector may not see a pointer to it", NULL, NULL,
    "give outside code a copy from an allocation of its own, and do not disguise the pointer", NULL},
  [CAUSE_UNSEEN] = {
    "left to the collector here, though outside code may hold it or the collector may not see a pointer to it", NULL, NULL,
    "keep a pointer to it in a static or local variable too, or else it may be collected while in use", NULL},
  [CAUSE_EXPOSED] = {
    "passed to or from a function that outside code can call", NULL, NULL,
    "make that function static, or link statically without -fno-lto", NULL},
  [CAUSE_OTHER_TYPE] = {
    "mixed with a function of another type", NULL, NULL,
    "call each function through its own type", NULL},
};
// clang-format on

static const struct phrases *phrases_for(enum cause cause) {
  return &phrases[cause ? cause : CAUSE_CALLER];
}

const char *ending_of(enum cause cause, bool escapes, bool named) {
  const struct phrases *p = phrases_for(cause);
  return !named && p->nameless    ? p->nameless
         : !escapes && p->arrives ? p->arrives
                                  : p->escapes;
}

const char *advice_for(enum cause cause, bool is_go) {
  const struct phrases *p = phrases_for(cause);
  return is_go && p->go_advice ? p->go_advice : p->advice;
}

static bool starts(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

/* GCC names its copies of a function NAME.KIND.NUMBER, and some NAME.KIND. */
static void drop_copy_suffix(char *name) {
  static const char *const suffixes[] = {".constprop", ".isra", ".lto_priv",
                                         ".part.", ".rbmm"};
  for (size_t i = 0; i < sizeof suffixes / sizeof *suffixes; i++)
    for (char *at = name; (at = strstr(at, suffixes[i])); at++) {
      char next = at[strlen(suffixes[i])];
      if (!next || next == '.' || isdigit((unsigned char)next)) {
        *at = '\0';
        break;
      }
    }
}

/* gccgo marks what it makes with two dots. Closures and initialisers get the
   names that Go's tracebacks have; other parts stand for their whole. */
static bool tidy_go_name(char *name) {
  if (starts(name, "go..") || starts(name, "type..") || starts(name, "imt..") ||
      starts(name, "pimt..") || starts(name, "gcbits..") ||
      starts(name, "GOTMP") || starts(name, "__go_"))
    return false;
  for (char *at = name; (at = strstr(at, ".."));)
    if (starts(at, "..func"))
      memmove(at, at + 1, strlen(at));
    else if (starts(at, "..import") || starts(at, "..init"))
      memcpy(at, ".init", sizeof ".init");
    else
      *at = '\0';
  return true;
}

char *source_name(const char *name, bool is_go) {
  if (!name || strchr(name, '$'))
    return NULL;
  name += starts(name, "__builtin_") ? strlen("__builtin_") : 0;
  size_t size = strlen(name) + 1;
  char *tidy = memcpy(array_new(size, 1), name, size);
  drop_copy_suffix(tidy);
  if (!is_go)
    tidy[strcspn(tidy, ".")] = '\0';
  if ((is_go && !tidy_go_name(tidy)) || !tidy[0]) {
    free(tidy);
    return NULL;
  }
  return tidy;
}

const char *thing_made_by(const char *symbol) {
  static const struct {
    const char *prefix, *thing;
  } things[] = {
      {"__go_construct_map", "map"},      {"runtime.concatstrings", "string"},
      {"runtime.growslice", "append"},    {"runtime.intstring", "string"},
      {"runtime.makechan", "channel"},    {"runtime.makemap", "map"},
      {"runtime.makeslice", "slice"},     {"runtime.mapassign", "map entry"},
      {"runtime.newobject", "object"},    {"runtime.slice", "string"},
      {"runtime.stringtoslice", "slice"},
  };
  for (size_t i = 0; i < sizeof things / sizeof *things; i++)
    if (starts(symbol, things[i].prefix))
      return things[i].thing;
  return NULL;
}
