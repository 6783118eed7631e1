/* The two signals with which the collector stops and restarts threads.
   SPDX-License-Identifier: MIT */
#include "collector.h"

/* Programs handle the collector's defaults, SIGPWR and SIGXCPU, and number
   their real-time signals from SIGRTMIN. Debugging tools take the last ones. */
void rbmm_gc_choose_signals(void) {
  GC_set_suspend_signal(SIGRTMAX - 3);
  GC_set_thr_restart_signal(SIGRTMAX - 4);
}

void rbmm_gc_unblock_signals(void) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, GC_get_suspend_signal());
  sigaddset(&set, GC_get_thr_restart_signal());
  pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

static void leave_out(sigset_t *set) {
  sigdelset(set, GC_get_suspend_signal());
  sigdelset(set, GC_get_thr_restart_signal());
}

int rbmm_gc_sigfillset(sigset_t *set) {
  int status = sigfillset(set);
  if (status == 0)
    leave_out(set);
  return status;
}

static const sigset_t *copy_without(const sigset_t *set, sigset_t *copy) {
  if (!set)
    return NULL;
  *copy = *set;
  leave_out(copy);
  return copy;
}

int rbmm_gc_pthread_sigmask(int how, const sigset_t *set, sigset_t *old) {
  sigset_t copy;
  return pthread_sigmask(how, copy_without(set, &copy), old);
}

int rbmm_gc_sigprocmask(int how, const sigset_t *set, sigset_t *old) {
  sigset_t copy;
  return sigprocmask(how, copy_without(set, &copy), old);
}
