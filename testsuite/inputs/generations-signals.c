/* A program that handles and blocks SIGSEGV, and writes to protected pages all
   the while. Its argument picks how it ends. */
#include <gc/gc.h>
#include <poll.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/mman.h>
#include <sys/select.h>

static volatile long *counter;
static volatile char *guarded;
static sigjmp_buf escape;
static char other_stack[1 << 16];

static void count(int number) { *counter += number; }

static void protect_and_count(void) {
  GC_start_incremental_collection();
  count(1);
}

static void open_page(int number, siginfo_t *info, void *context) {
  (void)context;
  count(number + (info->si_addr == guarded));
  mprotect((void *)guarded, 1, PROT_READ | PROT_WRITE);
}

static void jump_away(int number) {
  count(number);
  siglongjmp(escape, 1);
}

static void fault(void) {
  mprotect((void *)guarded, 1, PROT_NONE);
  GC_start_incremental_collection();
  *guarded = 1;
}

static long overflow(long depth) {
  volatile char frame[1024];
  frame[0] = (char)depth;
  return depth < 0 ? 0 : overflow(depth + 1) + frame[0];
}

static void own_handlers(void) {
  struct sigaction action = {.sa_sigaction = open_page, .sa_flags = SA_SIGINFO};
  sigaction(SIGSEGV, &action, &action);
  printf("default before: %d\n", action.sa_handler == SIG_DFL);
  protect_and_count();
  fault();
  sigaction(SIGSEGV, NULL, &action);
  printf("ours now: %d\n", action.sa_sigaction == open_page);
  signal(SIGSEGV, jump_away);
  protect_and_count();
  if (!sigsetjmp(escape, 1))
    fault();
  sigaltstack(&(stack_t){other_stack, 0, sizeof other_stack}, NULL);
  action = (struct sigaction){.sa_handler = jump_away,
                              .sa_flags = SA_ONSTACK | SA_RESETHAND};
  sigaction(SIGSEGV, &action, NULL);
  protect_and_count();
  if (!sigsetjmp(escape, 1))
    overflow(0);
  printf("reset: %d\n", signal(SIGSEGV, SIG_IGN) == SIG_DFL);
  raise(SIGSEGV);
  protect_and_count();
  signal(SIGSEGV, SIG_DFL);
}

static void *in_thread(void *unused) {
  protect_and_count();
  return unused;
}

static void make_pending(void) {
  raise(SIGUSR1);
  GC_start_incremental_collection();
}

static void masks(void) {
  sigset_t all, before;
  memset(&all, 0xff, sizeof all);
  sigaction(SIGUSR1, &(struct sigaction){.sa_handler = count, .sa_mask = all},
            NULL);
  GC_start_incremental_collection();
  raise(SIGUSR1);
  pthread_sigmask(SIG_SETMASK, &all, &before);
  protect_and_count();
  pthread_t thread;
  pthread_create(&thread, NULL, in_thread, NULL);
  pthread_join(thread, NULL);
  sigdelset(&all, SIGUSR1);
  make_pending();
  sigsuspend(&all);
  make_pending();
  pselect(0, NULL, NULL, NULL, NULL, &all);
  make_pending();
  ppoll(NULL, 0, NULL, &all);
  make_pending();
  struct epoll_event event;
  epoll_pwait(epoll_create1(0), &event, 1, -1, &all);
  sigprocmask(SIG_SETMASK, &before, NULL);
}

int main(int argument_count, char **arguments) {
  counter = calloc(1, sizeof *counter); /* rbmm: global */
  guarded = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  own_handlers();
  masks();
  printf("%ld\n", *counter);
  fflush(stdout);
  const char *end = argument_count > 1 ? arguments[1] : "";
  if (strcmp(end, "fault") == 0)
    fault();
  if (strcmp(end, "bus") == 0)
    raise(SIGBUS);
  if (strcmp(end, "jump") == 0)
    ((void (*)(void))counter)();
  return 0;
}
