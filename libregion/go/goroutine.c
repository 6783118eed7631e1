/* Regions that goroutines share, and their thread counts.
   SPDX-License-Identifier: MIT

   A region has no count until a goroutine starts with it. Its creator goes on
   as before, and removing it then decrements the count. A goroutine that panics
   or calls Goexit never decrements, which leaves the region to the collector.
   Nothing there may lead back to a body, or its finalizer would never run. */
#include "body.h"

/* A chain of goroutines might otherwise count all of its ancestors' regions. */
enum { MAX_LISTED = 16 };

/* A region as one goroutine holds it. */
struct hold {
  rbmm_region region;  /* its body is scanned */
  struct share *share; /* scanned: if it is RBMM_JOINED */
  struct hold *next;   /* scanned */
  struct rbmm_region_list cell;
};

typedef void thunk(void *, void *, void *, void *, void *, void *, void *,
                   void *);

struct rbmm_launch {
  void *argument;     /* scanned */
  struct hold *holds; /* scanned */
  thunk *function;    /* it may take fewer regions, which x86-64 allows */
  void *parameters[RBMM_GO_PARAMETERS];
  int listing;
};

#define BIT(type, field) (1 << offsetof(type, field) / sizeof(void *))

static const uint8_t share_mask[] = {BIT(struct share, idle)};
static const uint8_t hold_mask[] = {BIT(struct hold, region.body) |
                                    BIT(struct hold, share) |
                                    BIT(struct hold, next)};
static const uint8_t launch_mask[] = {BIT(struct rbmm_launch, argument) |
                                      BIT(struct rbmm_launch, holds)};

static const struct go_type share_type =
    GO_TYPE(sizeof(struct share), offsetof(struct share, lock), share_mask,
            GO_KIND_STRUCT);
static const struct go_type hold_type =
    GO_TYPE(sizeof(struct hold), offsetof(struct hold, cell), hold_mask,
            GO_KIND_STRUCT);
static const struct go_type launch_type =
    GO_TYPE(sizeof(struct rbmm_launch), offsetof(struct rbmm_launch, function),
            launch_mask, GO_KIND_STRUCT);

struct rbmm_launch *rbmm_go_NewLaunch(void (*function)(void), void *argument,
                                      int listing) {
  struct rbmm_launch *launch = go_mallocgc(sizeof *launch, &launch_type, true);
  GO_STORE(launch->argument, argument);
  launch->function = (thunk *)function;
  for (int i = 0; i < RBMM_GO_PARAMETERS; i++)
    launch->parameters[i] = i == listing ? NULL : &rbmm_GlobalRegion;
  launch->listing = listing;
  return launch;
}

/* The goroutine's callees must not remove the region, so it is protected. */
static struct hold *add_hold(struct rbmm_launch *launch,
                             const rbmm_region *region, uint32_t parameters) {
  struct hold *hold = go_mallocgc(sizeof *hold, &hold_type, true);
  hold->region =
      (rbmm_region){RBMM_EMPTY, 1, region->flags & ~RBMM_DENSE, region->site};
  GO_STORE(hold->next, launch->holds);
  GO_STORE(launch->holds, hold);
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

static void enter(struct share *share, struct body *body) {
  atomic_fetch_add_explicit(&share->charge, body->charge, memory_order_relaxed);
  GO_STORE(body->share, share);
}

/* NULL if REGION is global, or has no objects and must become so. */
static struct share *share_of(rbmm_region *region) {
  if (region->flags & RBMM_GLOBAL)
    return NULL;
  if (region->flags & RBMM_JOINED)
    return ((struct hold *)region)->share;
  struct body *body = region->body == RBMM_EMPTY ? rbmm_go_attach(region)
                                                 : (struct body *)region->body;
  if (!body) {
    region->flags |= RBMM_GLOBAL;
    return NULL;
  }
  if (!body->share) {
    struct share *share = go_mallocgc(sizeof *share, &share_type, true);
    share->lock = (pthread_mutex_t)PTHREAD_MUTEX_INITIALIZER;
    share->threads = 1;
    body->sparse = true;
    enter(share, body);
  }
  return body->share;
}

/* Returns the share that was counted, or NULL. */
static struct share *count_thread(rbmm_region *region) {
  struct share *share = share_of(region);
  if (share) {
    pthread_mutex_lock(&share->lock);
    share->threads++;
    pthread_mutex_unlock(&share->lock);
  }
  return share;
}

void rbmm_go_IncrThreadCnt(struct rbmm_launch *launch, rbmm_region *region,
                           uint32_t parameters) {
  struct share *share = count_thread(region);
  if (!share)
    return;
  struct hold *hold = add_hold(launch, region, parameters);
  hold->region.flags |= RBMM_JOINED;
  GO_STORE(hold->share, share);
}

/* The regions past the limit get a count that nobody gives up. That leaves them
   to the collector, so they need not be listed any more. */
void rbmm_go_IncrThreadCnts(struct rbmm_launch *launch,
                            struct rbmm_region_list *list,
                            uint32_t parameters) {
  struct rbmm_region_list *last = NULL;
  for (int i = 0; list && i < MAX_LISTED; i++, last = list, list = list->next)
    rbmm_go_IncrThreadCnt(launch, list->region, parameters);
  if (list)
    last->next = NULL;
  for (; list; list = list->next)
    count_thread(list->region);
}

void rbmm_go_HandOver(struct rbmm_launch *launch, rbmm_region *region,
                      uint32_t parameters) {
  if (region->flags & RBMM_GLOBAL ||
      (region->body == RBMM_EMPTY && !parameters))
    return;
  struct hold *hold = add_hold(launch, region, parameters);
  GO_STORE(hold->region.body, region->body);
  GO_STORE(region->body, RBMM_EMPTY);
}

struct body *rbmm_go_join(rbmm_region *region) {
  struct share *share = ((struct hold *)region)->share;
  pthread_mutex_lock(&share->lock);
  struct body *body = pop_body(&share->idle);
  pthread_mutex_unlock(&share->lock);
  if (body)
    GO_STORE(body->share, share);
  else if ((body = rbmm_go_take_body()))
    enter(share, body);
  return body;
}

void rbmm_go_DecrThreadCnt(struct share *share, struct body *body,
                           const char *site) {
  if (body)
    GO_STORE(body->share, NULL);
  pthread_mutex_lock(&share->lock);
  if (body)
    push_body(&share->idle, body);
  bool last = --share->threads == 0;
  pthread_mutex_unlock(&share->lock);
  while (last && share->idle)
    rbmm_go_release(pop_body(&share->idle), site);
}

void rbmm_go_start(struct rbmm_launch *launch) __asm__(RBMM_GO_START);

void rbmm_go_start(struct rbmm_launch *launch) {
  void **r = launch->parameters;
  void *argument = launch->argument;
  GO_STORE(launch->argument, NULL);
  launch->function(argument, r[0], r[1], r[2], r[3], r[4], r[5], r[6]);
  for (struct hold *hold = launch->holds; hold; hold = hold->next) {
    hold->region.protection = 0;
    if (hold->region.body != RBMM_EMPTY)
      rbmm_RemoveRegion(&hold->region);
    else if (hold->share)
      rbmm_go_DecrThreadCnt(hold->share, NULL, hold->region.site);
  }
}
