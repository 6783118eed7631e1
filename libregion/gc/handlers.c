/* libc's functions that set a signal's handler, for a process whose SIGSEGV is
   shared; see faults.c.
   SPDX-License-Identifier: MIT */
#include "collector.h"

int rbmm_gc_sigaction(int number, const struct sigaction *action,
                      struct sigaction *old) {
  if (!protects_pages())
    return sigaction(number, action, old);
  if (number == SIGSEGV) {
    rbmm_gc_collector->exchange_action(action, old);
    return 0;
  }
  if (!action)
    return sigaction(number, NULL, old);
  struct sigaction copy = *action;
  sigdelset(&copy.sa_mask, SIGSEGV);
  return sigaction(number, &copy, old);
}

static bool is_shared(int number, sighandler_t handler) {
  return number == SIGSEGV && handler != SIG_ERR && protects_pages();
}

static sighandler_t exchange_handler(sighandler_t handler, unsigned flags) {
  struct sigaction action = {.sa_handler = handler, .sa_flags = (int)flags};
  rbmm_gc_collector->exchange_action(&action, &action);
  return action.sa_handler;
}

sighandler_t rbmm_gc_signal(int number, sighandler_t handler) {
  return is_shared(number, handler) ? exchange_handler(handler, SA_RESTART)
                                    : signal(number, handler);
}

sighandler_t rbmm_gc___sysv_signal(int number, sighandler_t handler) {
  return is_shared(number, handler)
             ? exchange_handler(handler, SA_RESETHAND | SA_NODEFER)
             : sysv_signal(number, handler);
}
