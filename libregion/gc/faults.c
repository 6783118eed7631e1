/* Shares SIGSEGV between the program and the collector, which protects the heap
   to learn of writes. The kernel's handler is always on_fault; what the program
   asks for is only recorded, and gets the faults that are not the collector's.
   SPDX-License-Identifier: MIT */
#include <sched.h>
#include <stdlib.h>
#include <ucontext.h>

#include "collector.h"

/* Each writable page among protected ones costs the process two of its 65,530
   mappings. Past so many faults between collections, a fault therefore opens
   one of as many equal parts of the heap. */
enum { SINGLE_FAULTS = 8192 };

static void (*collectors)(int, siginfo_t *, void *);
/* Where the collector does not look: libc fills most of a mask from the stack,
   and one stale pointer can keep a whole queue alive. */
static struct sigaction *programs;
static atomic_flag busy = ATOMIC_FLAG_INIT; /* guards `programs` */
static atomic_size_t recent; /* faults since the last collection */

/* No signal may come in between, or its handler could wait for ever. */
static void lock(sigset_t *mask) {
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_SETMASK, &all, mask);
  while (atomic_flag_test_and_set(&busy))
    sched_yield();
}

static void unlock(const sigset_t *mask) {
  atomic_flag_clear(&busy);
  pthread_sigmask(SIG_SETMASK, mask, NULL);
}

static void forget_other_threads(void) { atomic_flag_clear(&busy); }

static void open_part(siginfo_t info, void *context) {
  uintptr_t bytes = RBMM_GC_BLOCK;
  while (bytes * SINGLE_FAULTS < GC_get_heap_size())
    bytes *= 2;
  uintptr_t start = (uintptr_t)info.si_addr & -bytes;
  for (uintptr_t page = start; page < start + bytes; page += RBMM_GC_BLOCK) {
    info.si_addr = (void *)page;
    if (GC_is_heap_ptr(info.si_addr))
      collectors(SIGSEGV, &info, context);
  }
}

static void pass_to_program(siginfo_t *info, ucontext_t *context) {
  sigset_t mask;
  lock(&mask);
  struct sigaction action = *programs;
  if (action.sa_flags & SA_RESETHAND)
    programs->sa_handler = SIG_DFL;
  unlock(&mask);
  bool was_sent = info->si_code <= 0;
  if (action.sa_handler == SIG_IGN && was_sent)
    return;
  if (action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN) {
    signal(SIGSEGV, SIG_DFL);
    raise(SIGSEGV);
    return;
  }
  sigorset(&mask, &action.sa_mask, &context->uc_sigmask);
  rbmm_gc_sigprocmask(SIG_SETMASK, &mask, NULL);
  if (action.sa_flags & SA_SIGINFO)
    action.sa_sigaction(SIGSEGV, info, context);
  else
    action.sa_handler(SIGSEGV);
}

static void on_fault(int number, siginfo_t *info, void *context) {
  greg_t instruction = ((ucontext_t *)context)->uc_mcontext.gregs[REG_RIP];
  if (info->si_code != SEGV_ACCERR || !GC_is_heap_ptr(info->si_addr) ||
      (greg_t)info->si_addr == instruction)
    pass_to_program(info, context);
  else if (recent++ < SINGLE_FAULTS)
    collectors(number, info, context);
  else
    open_part(*info, context);
}

void rbmm_gc_forget_faults(void) { recent = 0; }

/* Check mode may have put its own handler in front of on_fault. */
static void follow_flags(struct sigaction kernels) {
  int followed = SA_ONSTACK | SA_RESTART;
  kernels.sa_flags = SA_SIGINFO | (programs->sa_flags & followed);
  sigaction(SIGSEGV, &kernels, NULL);
}

static void exchange_action(const struct sigaction *action,
                            struct sigaction *old) {
  struct sigaction wanted = action ? *action : (struct sigaction){0}, kernels;
  sigset_t mask;
  lock(&mask);
  struct sigaction previous = *programs;
  if (action) {
    *programs = wanted;
    sigaction(SIGSEGV, NULL, &kernels);
    follow_flags(kernels);
  }
  unlock(&mask);
  if (old)
    *old = previous;
}

/* The collector passes on a page that another thread has just freed. */
static void ignore(int number) { (void)number; }

void rbmm_gc_track_writes(void) {
  programs = calloc(1, sizeof *programs);
  if (!programs)
    return;
  struct sigaction bus = {.sa_handler = SIG_DFL};
  if (!GC_is_incremental_mode()) { /* or else GC_ENABLE_INCREMENTAL is set */
    sigaction(SIGBUS, NULL, &bus);
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = ignore}, programs);
    rbmm_gc_unblock_faults();
    GC_enable_incremental();
  }
  sigaction(SIGBUS, &bus, NULL); /* the collector takes it, only to abort */
  if (!GC_is_incremental_mode() ||
      GC_incremental_protection_needs() == GC_PROTECTS_NONE) {
    sigaction(SIGSEGV, programs, NULL);
    return;
  }
  struct sigaction installed;
  sigaction(SIGSEGV, NULL, &installed);
  collectors = installed.sa_sigaction;
  /* Another signal's handler could write to the heap while this is blocked. */
  struct sigaction ours = {.sa_sigaction = on_fault};
  sigfillset(&ours.sa_mask);
  follow_flags(ours);
  pthread_atfork(NULL, NULL, forget_other_threads);
  rbmm_gc_collector->exchange_action = exchange_action;
}
