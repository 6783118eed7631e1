/* The main thread forks while another is making the first use of a region. The
   linker's --wrap holds that thread just after a step of libregion's start.
   The child then uses a region, forks, and must die of its own fault. */
#include <pthread.h>
#include <region.h>
#include <semaphore.h>
#include <signal.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { HOLD_MICROSECONDS = 300000, HANG_SECONDS = 60 };

static sem_t may_fork;
static _Thread_local bool is_first_user;

static void hold(void) {
  if (!is_first_user)
    return;
  sem_post(&may_fork);
  usleep(HOLD_MICROSECONDS);
}

// NOLINTBEGIN(bugprone-reserved-identifier)
#if defined HOLD_sigaction
int __real_sigaction(int, const struct sigaction *, struct sigaction *);
int __wrap_sigaction(int number, const struct sigaction *action,
                     struct sigaction *old) {
  int result = __real_sigaction(number, action, old);
  if (action)
    hold();
  return result;
}
#elif defined HOLD_GC_set_on_collection_event
void __real_GC_set_on_collection_event(void (*)(int));
void __wrap_GC_set_on_collection_event(void (*listener)(int)) {
  __real_GC_set_on_collection_event(listener);
  hold();
}
#else
int __real_pthread_atfork(void (*)(void), void (*)(void), void (*)(void));
int __wrap_pthread_atfork(void (*before)(void), void (*in_parent)(void),
                          void (*in_child)(void)) {
  int result = __real_pthread_atfork(before, in_parent, in_child);
  hold();
  return result;
}
#endif
// NOLINTEND(bugprone-reserved-identifier)

#ifdef HOLD_GC_set_on_collection_event
void GC_gcollect(void);

static void use_region(void) {
  rbmm_AllocFromCompact(rbmm_CreateCompact(), 1);
  GC_gcollect();
}
#else
struct link {
  struct link *next;
};

static volatile int length = 1000;

static void use_region(void) {
  struct link *list = NULL;
  for (int i = 0; i < length; i++) {
    struct link *link = malloc(sizeof *link); /* rbmm: region */
    link->next = list;
    list = link;
  }
  int found = 0;
  for (; list; list = list->next)
    found++;
  length = found;
}
#endif

static void *use_first(void *unused) {
  is_first_user = true;
  use_region();
  sem_post(&may_fork);
  return unused;
}

int main(void) {
  pthread_t thread;
  sem_init(&may_fork, 0, 0);
  pthread_create(&thread, NULL, use_first, NULL);
  while (sem_wait(&may_fork) != 0)
    continue;
  if (fork() == 0) {
    alarm(HANG_SECONDS);
    use_region();
    if (fork() == 0)
      _exit(0);
    wait(NULL);
    raise(SIGSEGV);
    _exit(0);
  }
  int status = 0;
  wait(&status);
  pthread_join(thread, NULL);
  return WTERMSIG(status) != SIGSEGV;
}
