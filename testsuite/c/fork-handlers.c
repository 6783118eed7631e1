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

int main(void) {
  pthread_atfork(handler, handler, NULL);
  handler();
  if (fork() == 0)
    _exit(sum(build(9000)) == 0); /* rbmm: region */
  int status = 1;
  wait(&status);
  return status;
}
