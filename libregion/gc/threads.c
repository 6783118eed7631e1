/* Makes threads known to the collector, and keeps what passes between them
   alive while only libc has it.
   SPDX-License-Identifier: MIT

   The collector's own wrappers must be used for every call on a thread, or it
   leaks. These may be mixed with libc's functions. */
#include <errno.h>
#include <unistd.h>

#include "collector.h"

enum { RESULT_BUCKETS = 256 };

_Thread_local struct thread *rbmm_gc_thread;

static pthread_key_t exit_key;

static void register_stack(void) {
  struct GC_stack_base stack;
  rbmm_gc_unblock_signals();
  if (GC_thread_is_registered() && gettid() == getpid())
    return; /* asking for the main thread's stack needs /proc */
  if (GC_get_stack_base(&stack) != GC_SUCCESS)
    rbmm_die("global=gc", " cannot find a thread's stack");
  GC_register_my_thread(&stack);
}

/* Other keys' destructors may use collected objects, so the thread stays for
   one more round of them. The collector's wrapper lets go of it before any. */
static void on_thread_exit(void *token) {
  static _Thread_local bool waited;
  register_stack();
  if (!waited) {
    waited = true;
    pthread_setspecific(exit_key, token);
    return;
  }
  struct thread *thread = rbmm_gc_thread;
  rbmm_gc_thread = NULL;
  if (thread)
    rbmm_gc_delete_pins(thread->pins);
  GC_free(thread);
  GC_unregister_my_thread();
}

static void start(void) {
  rbmm_gc_start_collector();
  if (pthread_key_create(&exit_key, on_thread_exit) != 0)
    rbmm_die("global=gc", " needs a thread-specific key, and none is left");
}

struct thread *rbmm_gc_register_thread(void) {
  static pthread_once_t started = PTHREAD_ONCE_INIT;
  int saved = errno;
  pthread_once(&started, start);
  register_stack();
  struct thread *thread = GC_malloc_uncollectable(sizeof *thread);
  if (thread)
    thread->pins = rbmm_gc_new_pins();
  rbmm_gc_thread = thread;
  /* Any value but NULL has the destructor run. */
  if (pthread_setspecific(exit_key, &exit_key) != 0)
    rbmm_die("global=gc", " has no memory for a thread");
  errno = saved;
  return rbmm_gc_thread;
}

void rbmm_gc_Start(void) { this_thread(); }

/* What the last thread with this identifier returned. A new thread may get the
   identifier, and end, before the old one's joiner has come for its entry. */
struct result {
  struct result *next;
  pthread_t thread;
  void *value;
  size_t joins; /* still to come */
};

static struct result *results[RESULT_BUCKETS]; /* under the collector's lock */

static struct result **find_result(pthread_t thread) {
  struct result **link = &results[thread / RBMM_GC_BLOCK % RESULT_BUCKETS];
  while (*link && !pthread_equal((*link)->thread, thread))
    link = &(*link)->next;
  return link;
}

static bool is_joinable(void) {
  pthread_attr_t attributes;
  int state = PTHREAD_CREATE_JOINABLE;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getdetachstate(&attributes, &state);
    pthread_attr_destroy(&attributes);
  }
  return state == PTHREAD_CREATE_JOINABLE;
}

static void *keep_result(void *value) {
  if (!this_thread() || !GC_base(value) || !is_joinable())
    return value;
  struct result *result = rbmm_gc_new(sizeof *result, GC_I_NORMAL);
  if (!result)
    rbmm_die("global=gc", " has no memory for a thread's result");
  *result = (struct result){NULL, pthread_self(), value, 1};
  GC_alloc_lock();
  struct result **link = find_result(result->thread);
  if (*link) {
    result->next = (*link)->next;
    result->joins += (*link)->value == value ? (*link)->joins : 0;
  }
  *link = result;
  GC_alloc_unlock();
  return value;
}

void rbmm_gc_pthread_exit(void *result) { pthread_exit(keep_result(result)); }

int rbmm_gc_pthread_join(pthread_t thread, void **result) {
  void *value = NULL;
  this_thread();
  int error = pthread_join(thread, &value);
  if (error)
    return error;
  GC_alloc_lock();
  struct result **link = find_result(thread);
  if (*link && (*link)->value == value && --(*link)->joins == 0)
    *link = (*link)->next;
  GC_alloc_unlock();
  if (result)
    *result = value;
  return 0;
}

struct launch {
  void *(*posix)(void *);
  thrd_start_t standard;
  void *argument;
};

/* A copy of LAUNCH that lasts until take_launch, or NULL. */
static struct launch *hold_launch(struct launch launch) {
  struct launch *held =
      this_thread() ? GC_malloc_uncollectable(sizeof launch) : NULL;
  if (held)
    *held = launch;
  return held;
}

static struct launch take_launch(struct launch *held) {
  this_thread();
  struct launch launch = *held;
  rbmm_gc_delete(held);
  return launch;
}

static void *run_posix(void *held) {
  struct launch launch = take_launch(held);
  return keep_result(launch.posix(launch.argument));
}

static int run_standard(void *held) {
  struct launch launch = take_launch(held);
  return launch.standard(launch.argument);
}

int rbmm_gc_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                           void *(*function)(void *), void *argument) {
  struct launch *held = hold_launch((struct launch){function, NULL, argument});
  int error =
      held ? pthread_create(thread, attributes, run_posix, held) : EAGAIN;
  if (error)
    GC_free(held);
  return error;
}

int rbmm_gc_thrd_create(thrd_t *thread, thrd_start_t function, void *argument) {
  struct launch *held = hold_launch((struct launch){NULL, function, argument});
  int status = held ? thrd_create(thread, run_standard, held) : thrd_nomem;
  if (status != thrd_success)
    GC_free(held);
  return status;
}
