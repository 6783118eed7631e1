/* Everything that this back end keeps on the collector's heap between regions:
   cached bodies and pages, the budget, and what happens at a collection.
   SPDX-License-Identifier: MIT

   Cached pages are garbage that the collector has not yet been offered: each
   collection empties the cache first, so it never makes the heap larger than
   the collector's own goal. A steady state allocates nothing, so it never
   collects, and keeps its pages. */
#include <pthread.h>
#include <string.h>

#include "body.h"
#include "stats.h"

enum {
  /* Region memory that may be garbage: this, plus a share of the heap. The
     collector's goal doubles it. */
  BASE_BUDGET = 14 << 20,
  HEAP_SHARE = 16,
  PAGE_BINS = 512,
  BIN_PROBES = 8,
  PROCESSORS = 256, /* a P with a higher number uses the shared list */
  PROCESSOR_BODIES = 32,
  /* Finding the P takes two calls of libgo, so a few bodies stay with each of
     the first threads. */
  THREADS = 64,
  THREAD_BODIES = 4,
  POLL_PERIOD = 64,
};

#define WORD(type, field) (offsetof(type, field) / sizeof(void *))

/* Only pointers, all of them scanned. */
static struct {
  struct {
    _Alignas(64) struct body *bodies;
  } processors[PROCESSORS], threads[THREADS];
  struct body *bodies;
  struct page *bins[PAGE_BINS]; /* a bin's pages have one kind and size */
} roots;

static struct {
  _Alignas(64) unsigned bodies;
} counts[PROCESSORS], thread_counts[THREADS];
static _Thread_local unsigned thread_number; /* from 1 */

/* Guards what is not per P or thread. It is never held across a call that may
   collect, so it is free whenever the world is stopped. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct body *newest_body;
static const struct go_func *next_cleanup;
static void (*collection_listener)(void);
static size_t fresh_bytes; /* in pages made since the last collection */

static atomic_size_t charged;
static size_t budget = BASE_BUDGET; /* changes with the world stopped */

const struct go_string rbmm_go_type_name = {"rbmm", 4};
static uint8_t root_mask[sizeof roots / sizeof(void *) / 8 + 1];
static uint8_t body_mask[sizeof(struct body) / sizeof(void *) / 8 + 1];
static const uint8_t first_word[] = {1}, first_two_words[] = {3};

static const struct go_type page_type =
    GO_TYPE(sizeof(struct page), offsetof(struct page, kind), first_two_words,
            GO_KIND_STRUCT);
static const struct go_type body_type =
    GO_TYPE(sizeof(struct body), offsetof(struct body, charge), body_mask,
            GO_KIND_STRUCT);
static const struct go_pointer_type body_pointer_type = {
    GO_TYPE(8, 8, first_word, GO_KIND_POINTER | GO_KIND_DIRECT), &body_type};
static const struct go_type *finalizer_parameter = &body_pointer_type.type;
static const struct go_func_type finalizer_type = {
    .type = GO_TYPE(8, 8, first_word, GO_KIND_FUNC | GO_KIND_DIRECT),
    .in = {&finalizer_parameter, 1, 1}};

static uint64_t collections(void) { return go_memstats.collections; }

static uint64_t heap_bytes(void) {
  uint64_t all = go_memstats.heap_inuse, room = rbmm_go_headroom_bytes();
  return all > room ? all - room : 0;
}

static bool describe(uint64_t number, struct rbmm_collection *out) {
  number %= RBMM_RECENT_COLLECTIONS;
  *out = (struct rbmm_collection){go_memstats.pause_end[number],
                                  go_memstats.pause_ns[number], false};
  return true;
}

static void scan_word(uint8_t *mask, size_t word) {
  mask[word / 8] |= (uint8_t)(1 << word % 8);
}

/* The list of roots may change only before libgo starts. */
__attribute__((constructor(101))) static void start(void) {
  static struct go_root_list list = {
      NULL, 1, {&roots, sizeof roots, sizeof roots, root_mask}};
  memset(root_mask, 0xff, sizeof root_mask);
  for (size_t i = 0; i < RBMM_GO_CURSORS; i++)
    scan_word(body_mask, WORD(struct body, cursors[0].page) +
                             i * sizeof(struct rbmm_cursor) / sizeof(void *));
  scan_word(body_mask, WORD(struct body, full));
  scan_word(body_mask, WORD(struct body, next));
  scan_word(body_mask, WORD(struct body, share));
  for (size_t i = 0; i < MOST_OWNED; i++)
    scan_word(body_mask, WORD(struct body, owned.regions) + i);
  go_register_roots(&list);
  static const struct rbmm_collector collector = {"go", false, heap_bytes,
                                                  describe};
  rbmm_stats.collections = collections;
  rbmm_stats.collector = &collector;
}

void rbmm_go_charge(struct body *body, size_t charge) {
  if (charge != body->charge)
    atomic_fetch_add_explicit(&charged, charge - body->charge,
                              memory_order_relaxed);
  if (body->share)
    atomic_fetch_add_explicit(&body->share->charge, charge - body->charge,
                              memory_order_relaxed);
  body->charge = charge;
}

size_t rbmm_go_budget_left(void) {
  size_t used = atomic_load_explicit(&charged, memory_order_relaxed);
  return used < budget ? budget - used : 0;
}

bool rbmm_go_budget_tight(void) { return rbmm_go_budget_left() < budget / 8; }

/* Stacks are scanned conservatively, and a stale pointer to one header must not
   keep the whole list. Returns the bytes in it, and adds to *COUNT. */
static int64_t scatter(struct page **list, int64_t *count) {
  int64_t bytes = 0;
  while (*list) {
    struct page *page = *list;
    bytes += (int64_t)page->bytes;
    ++*count;
    GO_STORE(*list, page->next);
    GO_STORE(page->next, NULL);
  }
  return bytes;
}

void rbmm_go_forget_pages(struct body *body) {
  open_body(body);
  int64_t count = 0, bytes = scatter(&body->full, &count);
  rbmm_count_pages(body->gauge, -count, -bytes);
  disown(&body->owned);
}

/* A thread may never run a goroutine again. */
static void gather_thread_bodies(void) {
  for (size_t i = 0; i < THREADS; i++)
    for (; thread_counts[i].bodies; thread_counts[i].bodies--) {
      struct body *body = pop_body(&roots.threads[i].bodies);
      rbmm_go_strip(body);
      push_body(&roots.bodies, body);
    }
}

static void leave_full_pages(struct body *body) {
  rbmm_go_forget_pages(body);
  rbmm_count_dissolved(body->gauge, false);
}

/* A region's dead objects keep alive whatever they point at, which the budget
   does not count. So when it is other allocation that fills the heap, every
   region that may hold dead objects dissolves. And one that has stopped growing
   may have become mostly dead, so unless it is closed the collector gets its
   pages. Either way they stay charged until the region is removed. */
static void before_collection(void) {
  if (next_cleanup)
    next_cleanup->code();
  if (collection_listener)
    collection_listener();
  gather_thread_bodies();
  int64_t cached = 0;
  for (size_t i = 0; i < PAGE_BINS; i++)
    rbmm_count_cached(-scatter(&roots.bins[i], &cached));
  /* By default, half of the heap is new since the last collection. */
  bool outgrown = fresh_bytes < go_memstats.heap_inuse / 4;
  fresh_bytes = 0;
  for (struct body *body = newest_body; body; body = body->older) {
    if (outgrown && body->sparse)
      rbmm_go_dissolve(body);
    else if (body->full && !(body->closed ? rbmm_go_seal(body) : body->grew))
      leave_full_pages(body);
    body->grew = false;
  }
  budget = BASE_BUDGET + go_memstats.heap_inuse / HEAP_SHARE;
  rbmm_go_plan_headroom();
}

/* Package sync takes the hook without passing it on, perhaps after us. */
static void hook_collections(void) {
  static const struct go_func hook = {before_collection};
  if (!next_cleanup && go_pool_cleanup != &hook) {
    next_cleanup = go_pool_cleanup;
    go_pool_cleanup = &hook;
  }
}

void rbmm_go_listen(void (*listener)(void)) {
  pthread_mutex_lock(&lock);
  hook_collections();
  if (listener)
    collection_listener = listener;
  pthread_mutex_unlock(&lock);
}

/* A loop that allocates only in regions would never let the collector start or
   finish. A real allocation is the way to ask libgo for a preemption. */
void rbmm_go_Poll(void) {
  static _Thread_local unsigned calls;
  if (go_barrier_on || ++calls % POLL_PERIOD == 0)
    go_mallocgc(16, NULL, false);
  if (is_headroom_due())
    rbmm_go_add_headroom();
}

/* A body becomes unreachable when a panic or Goexit skips the removal. */
static void finalize_body(struct body *body) {
  rbmm_go_charge(body, 0);
  rbmm_go_forget_pages(body);
  for (size_t i = 0; i < RBMM_GO_CURSORS; i++)
    if (body->cursors[i].page)
      rbmm_count_pages(body->gauge, -1,
                       -(int64_t)((struct page *)body->cursors[i].page)->bytes);
  rbmm_drop_gauge(body->gauge);
  body->gauge = NULL;
  pthread_mutex_lock(&lock);
  *(body->newer ? &body->newer->older : &newest_body) = body->older;
  if (body->older)
    body->older->newer = body->newer;
  pthread_mutex_unlock(&lock);
}

static RBMM_NOINLINE struct body *take_shared_body(void) {
  static const struct go_func finalizer = {(void (*)(void))finalize_body};
  struct body *body = NULL;
  if (__atomic_load_n(&roots.bodies, __ATOMIC_RELAXED)) {
    pthread_mutex_lock(&lock);
    body = pop_body(&roots.bodies);
    pthread_mutex_unlock(&lock);
  }
  /* Bodies alone must leave most of the budget to pages. */
  if (body || rbmm_go_budget_left() < budget / 2)
    return body;
  body = go_mallocgc(sizeof *body, &body_type, true);
  body->header.back_end = &rbmm_go_back_end;
  body->gauge = rbmm_new_gauge();
  rbmm_go_charge(body, sizeof *body);
  go_set_finalizer((struct go_any){&body_pointer_type.type, body},
                   (struct go_any){&finalizer_type.type, &finalizer});
  pthread_mutex_lock(&lock);
  body->older = newest_body;
  if (newest_body)
    newest_body->newer = body;
  newest_body = body;
  pthread_mutex_unlock(&lock);
  return body;
}

/* The goroutine keeps its P until the next call that may collect. */
static size_t processor(void) {
  size_t number = (size_t)go_pin();
  go_unpin();
  return number;
}

static RBMM_NOINLINE struct body *take_processor_body(void) {
  static atomic_uint threads;
  if (!thread_number)
    thread_number = threads <= THREADS ? ++threads : threads;
  size_t p = processor();
  struct body *body =
      p < PROCESSORS ? pop_body(&roots.processors[p].bodies) : NULL;
  if (body)
    counts[p].bodies--;
  return body;
}

struct body *rbmm_go_take_body(void) {
  unsigned t = thread_number - 1;
  struct body *body = t < THREADS ? pop_body(&roots.threads[t].bodies) : NULL;
  if (body)
    thread_counts[t].bodies--;
  else
    body = take_processor_body();
  rbmm_go_Poll();
  return body ? body : take_shared_body();
}

static RBMM_NOINLINE void give_processor_body(struct body *body) {
  size_t p = processor();
  if (p < PROCESSORS && counts[p].bodies < PROCESSOR_BODIES) {
    counts[p].bodies++;
    push_body(&roots.processors[p].bodies, body);
    return;
  }
  pthread_mutex_lock(&lock);
  push_body(&roots.bodies, body);
  pthread_mutex_unlock(&lock);
}

void rbmm_go_give_body(struct body *body) {
  unsigned t = thread_number - 1;
  if (t >= THREADS || thread_counts[t].bodies == THREAD_BODIES) {
    give_processor_body(body);
    return;
  }
  thread_counts[t].bodies++;
  push_body(&roots.threads[t].bodies, body);
}

/* The bin that holds such pages, or else an empty one, or else NULL. */
static struct page **find_bin(const struct go_type *kind, size_t bytes) {
  uint64_t hash = ((uintptr_t)kind + bytes) * 0x9e3779b97f4a7c15 >> 32;
  struct page **empty = NULL;
  for (unsigned i = 0; i < BIN_PROBES; i++) {
    struct page **bin = &roots.bins[(hash + i) % PAGE_BINS];
    if (*bin && (*bin)->kind == kind && (*bin)->bytes == bytes)
      return bin;
    if (!*bin && !empty)
      empty = bin;
  }
  return empty;
}

void rbmm_go_clear(const struct page *page, size_t bytes) {
  if (page->kind && go_barrier_on)
    go_clear_pointers(page->memory, bytes);
  else
    memset(page->memory, 0, bytes);
}

struct page *rbmm_go_take_page(const struct go_type *kind, size_t bytes) {
  pthread_mutex_lock(&lock);
  hook_collections();
  struct page **bin = find_bin(kind, bytes);
  struct page *page = bin ? *bin : NULL;
  if (page) {
    GO_STORE(*bin, page->next);
    GO_STORE(page->next, NULL);
    rbmm_count_cached(-(int64_t)bytes);
  } else {
    fresh_bytes += bytes;
  }
  pthread_mutex_unlock(&lock);
  if (page) {
    /* Clearing now, not at removal, leaves the page in the processor's cache
       for the objects about to fill it. */
    rbmm_go_clear(page, page->dirty);
    rbmm_go_Poll();
    return page;
  }
  page = go_mallocgc(sizeof *page, &page_type, true);
  char *memory =
      go_mallocgc(kind ? bytes - bytes % kind->size : bytes, kind, true);
  GO_STORE(page->memory, memory);
  page->kind = kind;
  page->bytes = bytes;
  return page;
}

void rbmm_go_give_pages(struct body *body) {
  open_body(body);
  struct page *list = body->full;
  GO_STORE(body->full, NULL);
  pthread_mutex_lock(&lock);
  hook_collections();
  for (struct page *page = list, *next; page; page = next) {
    next = page->next;
    rbmm_count_pages(body->gauge, -1, -(int64_t)page->bytes);
    struct page **bin = find_bin(page->kind, page->bytes);
    rbmm_count_cached(bin ? (int64_t)page->bytes : 0);
    GO_STORE(page->next, bin ? *bin : NULL);
    if (bin)
      GO_STORE(*bin, page);
  }
  pthread_mutex_unlock(&lock);
}
