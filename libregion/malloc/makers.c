/* Each thread lists the bodies that it made, so as to remove the regions that
   longjmp or pthread_exit leave behind. Nothing can reach their objects: a
   region is local to its creator only if no caller can.
   SPDX-License-Identifier: MIT

   Where a descriptor lies says nothing, as a program may switch stacks. But one
   on the thread's own stack that no longer names its body is certainly gone,
   unless the program copies stacks. Those that do seldom use longjmp. */
#include <errno.h>
#include <stdlib.h>

#include "body.h"

enum { MOST_AT_ONCE = 64, REFUSALS_PER_SEARCH = 64, MOST_STACK = 1 << 30 };

_Thread_local struct maker rbmm_maker;

static bool expects_jumps; /* written only by constructors */

void rbmm_ExpectJumps(void) { expects_jumps = true; }

struct body *rbmm_make_body(void) {
  struct body *body = calloc(1, sizeof *body);
  if (!body)
    return NULL;
  body->header.back_end = &rbmm_malloc_back_end;
  body->gauge = rbmm_new_gauge();
  return body;
}

void rbmm_adopt_body(struct body *body) {
  rbmm_watch_thread();
  pthread_mutex_lock(rbmm_lock_for(&rbmm_maker));
  link_insert(&rbmm_maker.made, &body->made);
  rbmm_maker.count++;
  body->maker = &rbmm_maker;
  pthread_mutex_unlock(rbmm_lock_for(&rbmm_maker));
}

static void strike_off(struct maker *maker, struct body *body) {
  link_remove(&body->made);
  maker->count--;
  body->descriptor = NULL;
  body->maker = NULL; /* last, since its user may then free it */
}

void rbmm_disown_body(struct body *body) {
  struct maker *maker = body->maker;
  if (!maker)
    return;
  pthread_mutex_lock(rbmm_lock_for(maker));
  if (body->maker) /* or its thread has just exited */
    strike_off(maker, body);
  pthread_mutex_unlock(rbmm_lock_for(maker));
}

static struct body *body_of(struct link *made) {
  return (struct body *)((char *)made - offsetof(struct body, made));
}

/* Leaves the stack empty if it cannot be found. One with no limit seems to
   reach down to the heap, which may then grow into that range. */
static void find_stack(void) {
  int saved = errno;
  pthread_attr_t attributes;
  void *begin = NULL;
  size_t size = 0;
  if (pthread_getattr_np(pthread_self(), &attributes) == 0) {
    pthread_attr_getstack(&attributes, &begin, &size);
    pthread_attr_destroy(&attributes);
  }
  rbmm_maker.stack_end = size ? (uintptr_t)begin + size : 1;
  rbmm_maker.stack_begin =
      rbmm_maker.stack_end - (size < MOST_STACK ? size : MOST_STACK);
  errno = saved;
}

/* The descriptor may be below the stack pointer. */
__attribute__((no_sanitize("address"))) static bool
is_left_behind(const struct body *body, bool exiting) {
  const rbmm_region *region = body->descriptor;
  return (uintptr_t)region >= rbmm_maker.stack_begin &&
         (uintptr_t)region < rbmm_maker.stack_end &&
         (exiting || region->body != &body->header);
}

static void remove_left_behind(bool exiting) {
  struct body *found[MOST_AT_ONCE];
  unsigned count = 0;
  if (!rbmm_maker.stack_end)
    find_stack();
  pthread_mutex_lock(rbmm_lock_for(&rbmm_maker));
  for (struct link *at = rbmm_maker.made; at && count < MOST_AT_ONCE;
       at = at->next)
    if (is_left_behind(body_of(at), exiting))
      found[count++] = body_of(at);
  pthread_mutex_unlock(rbmm_lock_for(&rbmm_maker));
  while (count)
    rbmm_release_body(found[--count]);
}

void rbmm_remove_skipped(void) {
  if (expects_jumps && rbmm_maker.count &&
      rbmm_maker.refusals % REFUSALS_PER_SEARCH == 0)
    remove_left_behind(false);
}

void rbmm_remove_remaining(void) {
  rbmm_flush_bodies();
  if (!rbmm_maker.count)
    return;
  remove_left_behind(true);
  rbmm_flush_bodies();
  pthread_mutex_lock(rbmm_lock_for(&rbmm_maker));
  while (rbmm_maker.made)
    strike_off(&rbmm_maker, body_of(rbmm_maker.made));
  pthread_mutex_unlock(rbmm_lock_for(&rbmm_maker));
}
