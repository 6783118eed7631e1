/* The entry points that the plugin calls under global=gc. Object files have
   them built in, so this file may only grow.
   SPDX-License-Identifier: MIT

   The functions that allocate keep the contracts of libc's. REGION is
   rbmm_GlobalRegion, which here means the collector, or an inferred region. */
#ifndef RBMM_REGION_GC_H
#define RBMM_REGION_GC_H

#include <pthread.h>
#include <signal.h>
#include <sys/select.h>
#include <threads.h>

#include "layout.h"

enum {
  RBMM_GC_BLOCK = 4096, /* the collector's unit: objects of one size */
  RBMM_GC_NO_CLASS = RBMM_C_CURSORS - 2, /* a cursor that always fails */
};

/* The cursor for SIZE, at most RBMM_C_MAX_SMALL; it moves by rbmm_c_class_size.
   A spare byte makes a pointer just past an object keep it alive, and sizes of
   which a block holds equally many share a class. */
static inline unsigned rbmm_gc_class(size_t size) {
  unsigned granules = RBMM_GC_BLOCK / RBMM_C_ALIGN;
  return size < RBMM_C_MAX_SMALL
             ? granules / (granules / (rbmm_c_class(size + 1) + 1)) - 1
             : (unsigned)RBMM_GC_NO_CLASS;
}

/* A constructor of every object file compiled with global=gc. */
void rbmm_gc_Start(void);
/* Constructors too. The second comes earlier, and overrules the first. */
void rbmm_gc_StartGenerations(void);
void rbmm_gc_RefuseGenerations(void);

/* Each lets the kernel write memory, until Unpin gets the result of this call
   or an earlier one: up to SIZE bytes of BUFFER's object; the buffers of COUNT
   of struct iovec; or a struct msghdr and its buffers. */
size_t rbmm_gc_Pin(const void *buffer, size_t size);
size_t rbmm_gc_PinVector(const void *vector, size_t count);
size_t rbmm_gc_PinMessage(const void *header, size_t size);
void rbmm_gc_Unpin(size_t before);

void *rbmm_gc_AllocFromRegion(rbmm_region *region, size_t size);
void *rbmm_gc_Calloc(rbmm_region *region, size_t count, size_t size);
char *rbmm_gc_Strdup(rbmm_region *region, const char *text);
char *rbmm_gc_Strndup(rbmm_region *region, const char *text, size_t most);
void *rbmm_gc_AlignedAlloc(rbmm_region *region, size_t alignment, size_t size);
int rbmm_gc_PosixMemalign(rbmm_region *region, void **result, size_t alignment,
                          size_t size);
/* GC_malloc, whose objects are zeroed, and GC_malloc_atomic. */
void *rbmm_gc_Zeroed(rbmm_region *region, size_t size);
void *rbmm_gc_Atomic(rbmm_region *region, size_t size);

/* A collected region that is freed with REGION. */
rbmm_collected *rbmm_gc_CreateCollected(rbmm_region *region);
rbmm_collected *rbmm_gc_CreateEager(rbmm_region *region);

/* These take a block of a region's, the collector's or malloc's. One of
   malloc's stays so, and one of the collector's goes to no region. */
void *rbmm_gc_Realloc(rbmm_region *region, void *block, size_t size);
void *rbmm_gc_Reallocarray(rbmm_region *region, void *block, size_t count,
                           size_t size);
/* GC_realloc, which zeroes what it adds. */
void *rbmm_gc_ReallocZeroed(rbmm_region *region, void *block, size_t size);
void rbmm_gc_Free(void *block);
size_t rbmm_gc_UsableSize(void *block);

/* libc's functions, for threads that the collector can stop and scan. */
int rbmm_gc_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                           void *(*function)(void *), void *argument);
int rbmm_gc_thrd_create(thrd_t *thread, thrd_start_t function, void *argument);
/* These keep a thread's result alive from its exit until it is joined. */
__attribute__((noreturn)) void rbmm_gc_pthread_exit(void *result);
int rbmm_gc_pthread_join(pthread_t thread, void **result);
/* These leave out the collector's signals, so that no thread blocks them or
   takes them in sigwait. */
int rbmm_gc_sigfillset(sigset_t *set);
int rbmm_gc_pthread_sigmask(int how, const sigset_t *set, sigset_t *old);
int rbmm_gc_sigprocmask(int how, const sigset_t *set, sigset_t *old);
struct pollfd;
struct epoll_event;
int rbmm_gc_sigsuspend(const sigset_t *mask);
int rbmm_gc_pselect(int count, fd_set *readable, fd_set *writable,
                    fd_set *exceptional, const struct timespec *timeout,
                    const sigset_t *mask);
int rbmm_gc_ppoll(struct pollfd *files, size_t count,
                  const struct timespec *timeout, const sigset_t *mask);
int rbmm_gc___ppoll_chk(struct pollfd *files, size_t count,
                        const struct timespec *timeout, const sigset_t *mask,
                        size_t room);
int rbmm_gc_epoll_pwait(int file, struct epoll_event *events, int most,
                        int timeout, const sigset_t *mask);
/* These leave the collector the faults that are its own. The last is signal in
   ISO C. */
int rbmm_gc_sigaction(int number, const struct sigaction *action,
                      struct sigaction *old);
sighandler_t rbmm_gc_signal(int number, sighandler_t handler);
sighandler_t rbmm_gc___sysv_signal(int number, sighandler_t handler);
/* These hold collections off while a library's variables come or go. */
void *rbmm_gc_dlopen(const char *path, int mode);
int rbmm_gc_dlclose(void *library);

/* These keep alive what the array points at. */
void rbmm_gc_qsort(void *array, size_t count, size_t size,
                   int (*compare)(const void *, const void *));
void rbmm_gc_qsort_r(void *array, size_t count, size_t size,
                     int (*compare)(const void *, const void *, void *),
                     void *context);

#endif
