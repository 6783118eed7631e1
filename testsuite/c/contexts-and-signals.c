/* Coroutines hold regions while they are suspended, and so does a function that
   a signal handler interrupts. */
#define _GNU_SOURCE
#include "list.h"

#include <setjmp.h>
#include <signal.h>
#include <ucontext.h>

enum { COROUTINES = 80, STACK = 65536 };

static ucontext_t scheduler, contexts[COROUTINES];
static long total;

static NOINLINE void yield(int number) {
  swapcontext(&contexts[number], &scheduler);
}

static NOINLINE void hold_a_list(int number) {
  struct item *list = build(number + 1); /* rbmm: region */
  yield(number);
  total += sum(list);
}

static sigjmp_buf recovered;

static void on_signal(int number) {
  // NOLINTNEXTLINE(bugprone-signal-handler): only raise sends it
  total += sum(build(number)); /* rbmm: region */
  if (number == SIGUSR2)
    siglongjmp(recovered, 1);
}

static NOINLINE void interrupted(int number) {
  struct item *list = build(30); /* rbmm: region */
  raise(number);
  total += sum(list);
}

static NOINLINE void recover(void) {
  if (!sigsetjmp(recovered, 1))
    interrupted(SIGUSR2);
}

int main(void) {
  char own_stack[STACK];
  signal(SIGUSR1, on_signal);
  signal(SIGUSR2, on_signal);
  for (int i = 0; i < COROUTINES; i++) {
    getcontext(&contexts[i]);
    contexts[i].uc_stack =
        (stack_t){.ss_sp = i ? malloc(STACK) : own_stack, .ss_size = STACK};
    contexts[i].uc_link = &scheduler;
    makecontext(&contexts[i], (void (*)(void))hold_a_list, 1, i);
    swapcontext(&scheduler, &contexts[i]);
    interrupted(SIGUSR1);
    recover();
  }
  for (int i = 0; i < COROUTINES; i++)
    swapcontext(&scheduler, &contexts[i]);
  return printf("%ld\n", total) < 0;
}
