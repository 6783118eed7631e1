/* SPDX-License-Identifier: GPL-3.0-or-later

   A function without a model is outside code, which gets only malloc's objects
   unless the program calls the collector itself.
   The kernel only reads a semaphore, but refuses a shared one that it could not
   write. */
#include "kernel.h"

#include <string.h>

#include "model.h"

// clang-format off
static const struct model rows[] = {
  {"__fread_chk", "b.nn", RESULT_NONE, 0, NULL},
  {"__fread_unlocked_chk", "b.nn", RESULT_NONE, 0, NULL},
  {"__getcwd_chk", "bn", RESULT_NONE, 0, NULL},
  {"__gethostname_chk", "bn", RESULT_NONE, 0, NULL},
  {"__poll_chk", "pn", RESULT_NONE, 0, NULL},
  {"__pread64_chk", ".bn", RESULT_NONE, 0, NULL},
  {"__pread_chk", ".bn", RESULT_NONE, 0, NULL},
  {"__read_chk", ".bn", RESULT_NONE, 0, NULL},
  {"__readlink_chk", ".bn", RESULT_NONE, 0, NULL},
  {"__realpath_chk", ".r", RESULT_NONE, 0, NULL},
  {"__recv_chk", ".bn", RESULT_NONE, 0, NULL},
  {"__recvfrom_chk", ".bn..ww", RESULT_NONE, 0, NULL},
  {"accept", ".ww", RESULT_NONE, 0, NULL},
  {"accept4", ".ww", RESULT_NONE, 0, NULL},
  {"clock_getres", ".w", RESULT_NONE, 0, NULL},
  {"clock_gettime", ".w", RESULT_NONE, 0, NULL},
  {"clock_nanosleep", "...w", RESULT_NONE, 0, NULL},
  {"fcntl", "..w", RESULT_NONE, 0, NULL},
  {"fcntl64", "..w", RESULT_NONE, 0, NULL},
  {"fread", "bnn", RESULT_NONE, 0, NULL},
  {"fread_unlocked", "bnn", RESULT_NONE, 0, NULL},
  {"fstat", ".w", RESULT_NONE, 0, NULL},
  {"fstat64", ".w", RESULT_NONE, 0, NULL},
  {"fstatat", "..w", RESULT_NONE, 0, NULL},
  {"fstatat64", "..w", RESULT_NONE, 0, NULL},
  {"fstatfs", ".w", RESULT_NONE, 0, NULL},
  {"fstatfs64", ".w", RESULT_NONE, 0, NULL},
  {"getcwd", "bn", RESULT_NONE, 0, NULL},
  {"getentropy", "bn", RESULT_NONE, 0, NULL},
  {"gethostname", "bn", RESULT_NONE, 0, NULL},
  {"getitimer", ".w", RESULT_NONE, 0, NULL},
  {"getpeername", ".ww", RESULT_NONE, 0, NULL},
  {"getrandom", "bn", RESULT_NONE, 0, NULL},
  {"getrlimit", ".w", RESULT_NONE, 0, NULL},
  {"getrlimit64", ".w", RESULT_NONE, 0, NULL},
  {"getrusage", ".w", RESULT_NONE, 0, NULL},
  {"getsockname", ".ww", RESULT_NONE, 0, NULL},
  {"getsockopt", "...rw", RESULT_NONE, 0, NULL},
  {"gettimeofday", "ww", RESULT_NONE, 0, NULL},
  {"lstat", ".w", RESULT_NONE, 0, NULL},
  {"lstat64", ".w", RESULT_NONE, 0, NULL},
  {"nanosleep", ".w", RESULT_NONE, 0, NULL},
  {"pipe", "w", RESULT_NONE, 0, NULL},
  {"pipe2", "w", RESULT_NONE, 0, NULL},
  {"poll", "pn", RESULT_NONE, 0, NULL},
  {"pread", ".bn", RESULT_NONE, 0, NULL},
  {"pread64", ".bn", RESULT_NONE, 0, NULL},
  {"pthread_sigmask", "..w", RESULT_NONE, 0, NULL},
  {"read", ".bn", RESULT_NONE, 0, NULL},
  {"readlink", ".bn", RESULT_NONE, 0, NULL},
  {"readlinkat", "..bn", RESULT_NONE, 0, NULL},
  {"readv", ".vn", RESULT_NONE, 0, NULL},
  {"realpath", ".r", RESULT_NONE, 0, NULL},
  {"recv", ".bn", RESULT_NONE, 0, NULL},
  {"recvfrom", ".bn.ww", RESULT_NONE, 0, NULL},
  {"recvmsg", ".m", RESULT_NONE, 0, NULL},
  {"sched_getaffinity", ".nb", RESULT_NONE, 0, NULL},
  {"select", ".rrrw", RESULT_NONE, 0, NULL},
  {"sem_post", "w", RESULT_NONE, 0, NULL},
  {"sem_timedwait", "w", RESULT_NONE, 0, NULL},
  {"sem_wait", "w", RESULT_NONE, 0, NULL},
  {"sendfile", "..w", RESULT_NONE, 0, NULL},
  {"sendfile64", "..w", RESULT_NONE, 0, NULL},
  {"setitimer", "..w", RESULT_NONE, 0, NULL},
  {"sigprocmask", "..w", RESULT_NONE, 0, NULL},
  {"socketpair", "...w", RESULT_NONE, 0, NULL},
  {"stat", ".w", RESULT_NONE, 0, NULL},
  {"stat64", ".w", RESULT_NONE, 0, NULL},
  {"statfs", ".w", RESULT_NONE, 0, NULL},
  {"statfs64", ".w", RESULT_NONE, 0, NULL},
  {"statvfs", ".w", RESULT_NONE, 0, NULL},
  {"statvfs64", ".w", RESULT_NONE, 0, NULL},
  {"sysinfo", "w", RESULT_NONE, 0, NULL},
  {"tcgetattr", ".w", RESULT_NONE, 0, NULL},
  {"thrd_sleep", ".w", RESULT_NONE, 0, NULL},
  {"time", "w", RESULT_NONE, 0, NULL},
  {"times", "w", RESULT_NONE, 0, NULL},
  {"timespec_get", "w", RESULT_NONE, 0, NULL},
  {"uname", "w", RESULT_NONE, 0, NULL},
  {"wait", "w", RESULT_NONE, 0, NULL},
  {"wait4", ".w.w", RESULT_NONE, 0, NULL},
  {"waitpid", ".w", RESULT_NONE, 0, NULL},
};
// clang-format on

const char *written_by_kernel(const char *name) {
  const struct model *m = search_models(rows, sizeof rows / sizeof *rows, name);
  return m ? m->arguments : NULL;
}

static bool is_listed(const char *const *names, const char *name) {
  while (*names && strcmp(*names, name) != 0)
    names++;
  return *names;
}

/* Rare ways to take or block SIGSEGV, and attributes with which the kernel
   needs a lock to be writable. */
bool rules_out_generations(const char *name) {
  static const char *const names[] = {"bsd_signal",
                                      "epoll_pwait2",
                                      "pthread_barrierattr_setpshared",
                                      "pthread_condattr_setpshared",
                                      "pthread_mutexattr_setprotocol",
                                      "pthread_mutexattr_setpshared",
                                      "pthread_rwlockattr_setpshared",
                                      "sigblock",
                                      "sighold",
                                      "sigignore",
                                      "sigset",
                                      "sigsetmask",
                                      "ssignal",
                                      "sysv_signal",
                                      NULL};
  return is_listed(names, name);
}

bool needs_wrapper_for_generations(const char *name) {
  static const char *const names[] = {
      "__ppoll_chk", "__sysv_signal",   "epoll_pwait", "ppoll",
      "pselect",     "pthread_sigmask", "sigaction",   "signal",
      "sigprocmask", "sigsuspend",      NULL};
  return is_listed(names, name);
}
