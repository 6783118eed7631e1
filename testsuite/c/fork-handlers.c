/* fork runs the program's handlers while libregion holds its locks. */
#include "list.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static int count = 100;

static void handler(void) {
  printf("%ld\n", sum(build(count *= 4))); /* rbmm: region */
  fflush(stdout);
}

static void add_handlers(void) { pthread_atfork(handler, handler, NULL); }

/* Before libregion adds its own, as a shared library's constructor would. */
__attribute__((section(".preinit_array"),
               used)) static void (*const early)(void) = add_handlers;

int main(void) {
  handler();
  if (fork() == 0)
    _exit(sum(build(9000)) == 0); /* rbmm: region */
  int status = 1;
  wait(&status);
  return status;
}
