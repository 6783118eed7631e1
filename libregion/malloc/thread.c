/* Threads that start with inferred regions, and those regions' thread counts.
   SPDX-License-Identifier: MIT

   A region has no count until a thread starts with it. Its creator goes on as
   before, and removing it then decrements the count. Each thread allocates from
   a body of its own, and leaves that idle when it ends, for the next one. The
   last user frees them all. */
#include <errno.h>
#include <stdlib.h>
#include <threads.h>

#include "body.h"

/* A chain of threads might count all of its ancestors' regions, so one that
   starts with this many creates none. */
enum { MAX_HOLDS = 48 };

/* Under the lock for it. */
struct share {
  unsigned threads;
  struct body *idle;
};

/* A region as one thread holds it. */
struct hold {
  rbmm_region region;
  struct share *share; /* if it is RBMM_JOINED */
  struct hold *next;
  struct rbmm_region_list cell;
};

typedef void *start_routine(void *, void *, void *, void *, void *, void *,
                            void *, void *);

struct rbmm_launch {
  start_routine *function; /* it may take fewer regions, which x86-64 allows */
  void *argument;
  void *parameters[RBMM_GO_PARAMETERS];
  int listing;
  struct hold *holds;
  unsigned hold_count;
  bool failed; /* for want of memory */
};

struct rbmm_launch *rbmm_NewLaunch(void (*function)(void), void *argument,
                                   int listing) {
  struct rbmm_launch *launch = calloc(1, sizeof *launch);
  if (!launch)
    return NULL;
  launch->function = (start_routine *)function;
  launch->argument = argument;
  for (int i = 0; i < RBMM_GO_PARAMETERS; i++)
    launch->parameters[i] = i == listing ? NULL : &rbmm_GlobalRegion;
  launch->listing = listing;
  return launch;
}

/* The thread's callees must not remove the region, so it is protected. */
static struct hold *add_hold(struct rbmm_launch *launch,
                             const rbmm_region *region, uint32_t parameters) {
  struct hold *hold = calloc(1, sizeof *hold);
  launch->failed |= !hold;
  if (!hold)
    return NULL;
  hold->region = (rbmm_region){RBMM_EMPTY, 1, region->flags, region->site};
  hold->next = launch->holds;
  launch->holds = hold;
  launch->hold_count++;
  for (; parameters; parameters &= parameters - 1) {
    void **passed = &launch->parameters[__builtin_ctz(parameters)];
    if (__builtin_ctz(parameters) == launch->listing) {
      hold->cell = (struct rbmm_region_list){&hold->region, *passed};
      *passed = &hold->cell;
    } else {
      *passed = &hold->region;
    }
  }
  return hold;
}

/* NULL if REGION is global, or has no objects and must become so. */
static struct share *share_of(struct rbmm_launch *launch, rbmm_region *region) {
  if (region->flags & RBMM_GLOBAL)
    return NULL;
  if (region->flags & RBMM_JOINED)
    return ((struct hold *)region)->share;
  struct body *body = region->body == RBMM_EMPTY ? rbmm_attach_body(region)
                                                 : (struct body *)region->body;
  if (!body) {
    region->flags |= RBMM_GLOBAL;
    return NULL;
  }
  if (!body->share) {
    struct share *share = calloc(1, sizeof *share);
    launch->failed |= !share;
    if (!share)
      return NULL;
    share->threads = 1;
    rbmm_share_body(body, share);
  }
  return body->share;
}

void rbmm_ShareRegion(struct rbmm_launch *launch, rbmm_region *region,
                      uint32_t parameters) {
  struct share *share = launch ? share_of(launch, region) : NULL;
  struct hold *hold = share ? add_hold(launch, region, parameters) : NULL;
  if (!hold)
    return;
  hold->region.flags |= RBMM_JOINED;
  hold->share = share;
  pthread_mutex_lock(rbmm_lock_for(share));
  share->threads++;
  pthread_mutex_unlock(rbmm_lock_for(share));
}

void rbmm_ShareRegions(struct rbmm_launch *launch,
                       struct rbmm_region_list *list, uint32_t parameters) {
  for (; list; list = list->next)
    rbmm_ShareRegion(launch, list->region, parameters);
}

void rbmm_HandOver(struct rbmm_launch *launch, rbmm_region *region,
                   uint32_t parameters) {
  if (!launch || region->flags & RBMM_GLOBAL ||
      (region->body == RBMM_EMPTY && !parameters))
    return;
  struct hold *hold = add_hold(launch, region, parameters);
  if (!hold || region->body == RBMM_EMPTY)
    return;
  struct body *body = (struct body *)region->body;
  rbmm_disown_body(body);
  atomic_store_explicit(&body->user, 0, memory_order_relaxed);
  hold->region.body = region->body;
  region->body = RBMM_EMPTY;
}

struct body *rbmm_join(rbmm_region *region) {
  struct share *share = ((struct hold *)region)->share;
  pthread_mutex_lock(rbmm_lock_for(share));
  struct body *body = share->idle;
  if (body)
    share->idle = body->next;
  pthread_mutex_unlock(rbmm_lock_for(share));
  if (body) {
    rbmm_use_body(body);
  } else if ((body = rbmm_make_body())) {
    body->site = region->site;
    body->inferred = true;
    rbmm_share_body(body, share);
  }
  if (body)
    region->body = &body->header;
  return body;
}

void rbmm_leave(struct share *share, struct body *body) {
  if (body) {
    rbmm_disown_body(body);
    atomic_store_explicit(&body->user, 0, memory_order_relaxed);
  }
  pthread_mutex_lock(rbmm_lock_for(share));
  if (body) {
    body->next = share->idle;
    share->idle = body;
  }
  bool last = --share->threads == 0;
  pthread_mutex_unlock(rbmm_lock_for(share));
  if (!last)
    return;
  while ((body = share->idle)) {
    share->idle = body->next;
    rbmm_free_body(body);
  }
  free(share);
}

static void finish(void *data) {
  struct rbmm_launch *launch = data;
  for (struct hold *hold = launch->holds, *next; hold; hold = next) {
    next = hold->next;
    if (hold->region.body != RBMM_EMPTY)
      rbmm_release_body((struct body *)hold->region.body);
    else if (hold->share)
      rbmm_leave(hold->share, NULL);
    free(hold);
  }
  free(launch);
}

static void *run(void *data) {
  struct rbmm_launch *launch = data;
  void **r = launch->parameters;
  void *result = NULL;
  rbmm_maker.closed = launch->hold_count >= MAX_HOLDS;
  for (struct hold *hold = launch->holds; hold; hold = hold->next)
    if (hold->region.body != RBMM_EMPTY)
      rbmm_use_body((struct body *)hold->region.body);
  pthread_cleanup_push(finish, launch);
  result = launch->function(launch->argument, r[0], r[1], r[2], r[3], r[4],
                            r[5], r[6]);
  pthread_cleanup_pop(true);
  return result;
}

static int run_c11(void *launch) { return (int)(intptr_t)run(launch); }

int rbmm_pthread_create(void *thread, const void *attributes,
                        struct rbmm_launch *launch) {
  int error = launch && !launch->failed
                  ? pthread_create(thread, attributes, run, launch)
                  : EAGAIN;
  if (error && launch)
    finish(launch);
  return error;
}

int rbmm_thrd_create(void *thread, struct rbmm_launch *launch) {
  int status = launch && !launch->failed ? thrd_create(thread, run_c11, launch)
                                         : thrd_nomem;
  if (status != thrd_success && launch)
    finish(launch);
  return status;
}
