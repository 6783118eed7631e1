/* Variadic functions that only print their arguments, and some that do more. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static const char *kept;

static void say(int level, const char *format, ...) {
  char line[80];
  va_list rest, again;
  va_start(rest, format);
  va_copy(again, rest);
  if (vsnprintf(line, sizeof line, format, rest) > level)
    vprintf(format, again);
  va_end(again);
  va_end(rest);
}

static void say_and_keep(const char *format, ...) {
  va_list rest, again;
  va_start(rest, format);
  va_copy(again, rest);
  vprintf(format, rest);
  kept = va_arg(again, const char *);
  va_end(again);
  va_end(rest);
}

static char address[32];

static void say_otherwise(const char *format, ...) {
  va_list rest, again;
  va_start(rest, format);
  va_copy(again, rest);
  vprintf(format, rest);
  vsnprintf(address, sizeof address, "%p", again);
  va_end(again);
  va_end(rest);
}

int main(void) {
  say(0, "%s %d\n", strdup("printed"), 1); // rbmm: region
  say(99, "%p\n", strdup("an address"));   // rbmm: global
  say_and_keep("%s\n", strdup("kept"));    // rbmm: global (variadic)
  say_otherwise("%s\n", strdup("hidden")); // rbmm: global (variadic)
  void *hidden = NULL;
  sscanf(address, "%p", &hidden);
  printf("%s %s\n", kept, (char *)hidden);
  return 0;
}
