/* Pairs of lists that differ by one way out of the analysis's sight. */
#include "list.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>

static struct item *kept;
__attribute__((used)) static long (*volatile read_it)(const struct item *) =
    sum;

static NOINLINE void by_variable(void) {
  printf("%ld\n", sum(build(3))); /* rbmm: region */
  kept = build(4);                /* rbmm: global (variable 'kept') */
}

static NOINLINE void by_pointer_to_function(void) {
  printf("%ld\n", read_it(build(5))); /* rbmm: global (indirect call) */
}

static NOINLINE struct item *by_asm(void) {
  struct item *copy = NULL;
  struct item *list = build(6); /* rbmm: global (asm) */
  __asm__("mov %1, %0" : "=r"(copy) : "r"(list));
  return copy;
}

static NOINLINE void by_format(char *text, size_t room) {
  struct item *list = build(7); /* rbmm: global (snprintf) */
  char *word = calloc(8, 1);    /* rbmm: region */
  snprintf(text, room, "%s%p", word, (void *)list);
}

static NOINLINE void by_pipe(int descriptor) {
  struct item *list = build(8);  /* rbmm: global (write) */
  struct item *other = build(9); /* rbmm: region */
  if (write(descriptor, &list, sizeof(void *)) < 0 ||
      write(descriptor, &other->value, sizeof other->value) < 0)
    abort();
}

static NOINLINE void by_digits(char *digits) {
  uintptr_t bits = (uintptr_t)build(10); /* rbmm: global (arithmetic) */
  for (int i = 0; i < 16; i++)
    digits[i] = "0123456789abcdef"[bits >> (60 - 4 * i) & 15];
  digits[16] = '\0';
}

static struct item **const slots[] = {&kept};

static NOINLINE void by_constant_table(int index) {
  *slots[index] = build(11); /* rbmm: global */
}

#define FIXED 0x200000000000

static NOINLINE void by_fixed_address(uintptr_t offset) {
  *(struct item **)(FIXED + offset) = build(12); /* rbmm: global */
}

static long read_hex(const char *text) {
  return sum((struct item *)strtoul(text, NULL, 16));
}

int main(int argc, char **argv) {
  (void)argv;
  char text[32];
  int ends[2];
  struct item *piped = NULL;
  by_variable();
  printf("%ld\n", sum(kept));
  by_pointer_to_function();
  printf("%ld\n", sum(by_asm()));
  by_format(text, sizeof text);
  printf("%ld\n", read_hex(text));
  by_digits(text);
  printf("%ld\n", read_hex(text));
  by_constant_table(argc - 1);
  printf("%ld\n", sum(kept));
  struct item **fixed = mmap((void *)FIXED, 4096, PROT_READ | PROT_WRITE,
                             MAP_PRIVATE | MAP_ANONYMOUS | MAP_FIXED, -1, 0);
  by_fixed_address(argc * sizeof(void *));
  printf("%ld\n", sum(fixed[1]));
  if (pipe(ends) != 0)
    return 1;
  by_pipe(ends[1]);
  if (read(ends[0], &piped, sizeof(void *)) < 0)
    return 1;
  printf("%ld\n", sum(piped));
  return 0;
}
