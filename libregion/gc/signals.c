/* The two signals with which the collector stops and restarts threads, and
   SIGSEGV where it protects pages: no thread may block them.
   SPDX-License-Identifier: MIT */
#include <poll.h>
#include <sys/epoll.h>

#include "collector.h"

/* Programs handle the collector's defaults, SIGPWR and SIGXCPU, and number
   their real-time signals from SIGRTMIN. Debugging tools take the last ones. */
void rbmm_gc_choose_signals(void) {
  GC_set_suspend_signal(SIGRTMAX - 3);
  GC_set_thr_restart_signal(SIGRTMAX - 4);
}

void rbmm_gc_unblock_faults(void) {
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, SIGSEGV);
  pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

void rbmm_gc_unblock_signals(void) {
  if (protects_pages())
    rbmm_gc_unblock_faults();
  sigset_t set;
  sigemptyset(&set);
  sigaddset(&set, GC_get_suspend_signal());
  sigaddset(&set, GC_get_thr_restart_signal());
  pthread_sigmask(SIG_UNBLOCK, &set, NULL);
}

static void leave_out(sigset_t *set) {
  sigdelset(set, GC_get_suspend_signal());
  sigdelset(set, GC_get_thr_restart_signal());
  if (protects_pages())
    sigdelset(set, SIGSEGV);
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

int rbmm_gc_sigsuspend(const sigset_t *mask) {
  sigset_t copy;
  return sigsuspend(copy_without(mask, &copy));
}

int rbmm_gc_pselect(int count, fd_set *readable, fd_set *writable,
                    fd_set *exceptional, const struct timespec *timeout,
                    const sigset_t *mask) {
  sigset_t copy;
  return pselect(count, readable, writable, exceptional, timeout,
                 copy_without(mask, &copy));
}

int rbmm_gc_ppoll(struct pollfd *files, size_t count,
                  const struct timespec *timeout, const sigset_t *mask) {
  sigset_t copy;
  return ppoll(files, count, timeout, copy_without(mask, &copy));
}

int rbmm_gc___ppoll_chk(struct pollfd *files, size_t count,
                        const struct timespec *timeout, const sigset_t *mask,
                        size_t room) {
  if (room / sizeof *files < count)
    rbmm_die("buffer overflow detected in ", "ppoll");
  return rbmm_gc_ppoll(files, count, timeout, mask);
}

int rbmm_gc_epoll_pwait(int file, struct epoll_event *events, int most,
                        int timeout, const sigset_t *mask) {
  sigset_t copy;
  return epoll_pwait(file, events, most, timeout, copy_without(mask, &copy));
}
