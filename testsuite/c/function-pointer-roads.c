/* A function's address may reach a call by any road that its bits can take. */
#include "list.h"

#include <stdarg.h>
#include <stdint.h>
#include <unistd.h>

typedef void visitor(struct item *list);

static struct item *kept[5];

static NOINLINE void look(struct item *list) { printf("%ld\n", sum(list)); }
static NOINLINE void keep0(struct item *list) { kept[0] = list; }
static NOINLINE void keep1(struct item *list) { kept[1] = list; }
static NOINLINE void keep2(struct item *list) { kept[2] = list; }
static NOINLINE void keep3(struct item *list) { kept[3] = list; }
static NOINLINE void keep4(struct item *list) { kept[4] = list; }

static NOINLINE void by_no_road(void) {
  visitor *volatile visit = look;
  visit(build(9)); /* rbmm: region */
}

static NOINLINE void by_pipe(void) {
  visitor *sent = keep0, *visit = look;
  int ends[2];
  if (pipe(ends) || write(ends[1], &sent, sizeof sent) < 0 ||
      read(ends[0], &visit, sizeof visit) < 0)
    abort();
  visit(build(1)); /* rbmm: global */
}

static NOINLINE void by_text(void) {
  char text[32];
  snprintf(text, sizeof text, "%lu", (unsigned long)keep1);
  ((visitor *)strtoul(text, NULL, 10))(build(2)); /* rbmm: global */
}

static NOINLINE void by_arithmetic(int shift) {
  volatile uintptr_t hidden = (uintptr_t)keep2 << shift;
  ((visitor *)(hidden >> shift))(build(3)); /* rbmm: global */
}

static NOINLINE void by_bytes(size_t size) {
  visitor *from = keep3, *visit = look;
  for (size_t i = 0; i < size; i++)
    ((char *)&visit)[i] = ((char *)&from)[i];
  visit(build(4)); /* rbmm: global */
}

static NOINLINE void by_variable_arguments(int count, ...) {
  va_list arguments;
  va_start(arguments, count);
  visitor *visit = va_arg(arguments, visitor *);
  va_end(arguments);
  visit(build(count)); /* rbmm: global */
}

int main(int argc, char **argv) {
  (void)argv;
  by_no_road();
  by_pipe();
  by_text();
  by_arithmetic(argc);
  by_bytes(sizeof(visitor *) * argc);
  by_variable_arguments(5, keep4);
  for (int i = 0; i < 5; i++)
    look(kept[i]);
  return 0;
}
