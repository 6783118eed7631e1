/* Where pages come from: the thread's cache, the shared pool, then malloc.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <stdlib.h>

#include "body.h"
#include "check.h"

/* With what cached bodies hold, these bound the memory that no region uses. */
enum { ALL_SHARES = 2 << 20, FEWEST_SHARES = 8, POOL_BYTES = 20 << 20 };

enum { TRIM_EVIDENCE_BYTES = 8 << 20, TRIM_PROBE_BYTES = 12 << 20 };

_Static_assert((2048 << 2 * (TIERS - 1)) / GRANULE <= LAST_PAGE_MARK,
               "the map can number the largest page's granules");

struct cache {
  struct link *pages[TIERS]; /* singly linked */
  size_t bytes;
};

static _Thread_local struct cache thread_cache;
static _Thread_local bool watched;
atomic_size_t rbmm_thread_share = ALL_SHARES / FEWEST_SHARES;

/* How far this thread's large objects are below the most that they have been.
 */
static _Thread_local ptrdiff_t large_slack;

static struct cache pool;
static pthread_mutex_t pool_lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_once_t started = PTHREAD_ONCE_INIT;
static pthread_key_t exit_key;
static atomic_bool have_exit_key;

enum { LOCKS = 32 };
static struct {
  _Alignas(64) pthread_mutex_t mutex; /* glibc's initialiser is all zeroes */
} locks[LOCKS];

/* This thread holds every lock for fork, which runs the program's own handlers
   too. Those get one that nothing else uses. */
static _Thread_local bool forking;
static pthread_mutex_t spare_lock = PTHREAD_MUTEX_INITIALIZER;

pthread_mutex_t *rbmm_lock_for(const void *address) {
  if (forking)
    return &spare_lock;
  return &locks[((uintptr_t)address * 0x9e3779b97f4a7c15 >> 32) % LOCKS].mutex;
}

static void lock_pool(void) {
  if (!forking)
    pthread_mutex_lock(&pool_lock);
}

static void unlock_pool(void) {
  if (!forking)
    pthread_mutex_unlock(&pool_lock);
}

static struct page *pop(struct cache *cache, unsigned tier) {
  struct link *link = cache->pages[tier];
  if (link) {
    cache->pages[tier] = link->next;
    cache->bytes -= tier_bytes(tier);
    rbmm_count_cached(-(int64_t)tier_bytes(tier));
  }
  return (struct page *)link;
}

static bool push(struct cache *cache, struct page *page, size_t bound) {
  if (cache->bytes + tier_bytes(page->tier) > bound)
    return false;
  page->link.next = cache->pages[page->tier];
  cache->pages[page->tier] = &page->link;
  cache->bytes += tier_bytes(page->tier);
  rbmm_count_cached((int64_t)tier_bytes(page->tier));
  return true;
}

static struct page *new_page(unsigned tier, const char *site) {
  size_t bytes = tier_bytes(tier);
  char *allocation = site ? NULL : malloc(bytes + GRANULE - 1);
  char *start = site ? rbmm_check_take(bytes, site) : allocation;
  if (!start)
    return NULL;
  struct page *page = (struct page *)(start + -(uintptr_t)start % GRANULE);
  if (!rbmm_map_mark(page, bytes / GRANULE, 1)) {
    free(allocation);
    return NULL;
  }
  page->allocation = allocation;
  page->tier = (uint8_t)tier;
  return page;
}

/* Without the small free blocks that pin the top of a stock heap, glibc gives
   back all that a region frees, only to fault it in again. Freeing one mapped
   block makes it keep twice that size, unless the program chose a threshold. */
static void free_to_malloc(void *block, size_t size) {
  static _Thread_local size_t freed;
  static atomic_flag probed = ATOMIC_FLAG_INIT;
  free(block);
  if (freed > TRIM_EVIDENCE_BYTES)
    return;
  freed += size;
  if (freed > TRIM_EVIDENCE_BYTES && !atomic_flag_test_and_set(&probed)) {
    int saved = errno;
    void *volatile probe = malloc(TRIM_PROBE_BYTES);
    free(probe);
    errno = saved;
  }
}

void rbmm_free_large(void *block, size_t size) {
  large_slack += (ptrdiff_t)(size < POOL_BYTES ? size : POOL_BYTES);
  free_to_malloc(block, size);
}

static void free_page(struct page *page) {
  rbmm_map_clear(page, tier_bytes(page->tier) / GRANULE);
  free_to_malloc(page->allocation, tier_bytes(page->tier));
}

static void give_to_pool(struct page *page) {
  lock_pool();
  bool kept = push(&pool, page, POOL_BYTES);
  unlock_pool();
  if (!kept)
    free_page(page);
}

/* Idle pages go back to malloc before its heap grows for large objects. */
static RBMM_NOINLINE void spend_pool(void) {
  while (large_slack < 0) {
    lock_pool();
    struct page *page = pop(&pool, TIERS - 1);
    unlock_pool();
    if (!page) {
      large_slack = (ptrdiff_t)tier_bytes(TIERS - 1);
      return;
    }
    free_page(page);
    large_slack += (ptrdiff_t)tier_bytes(TIERS - 1);
  }
}

void rbmm_make_room(size_t size) {
  large_slack -= (ptrdiff_t)(size < POOL_BYTES ? size : POOL_BYTES);
  if (large_slack < 0)
    spend_pool();
}

static void drain(struct cache *cache, void (*dispose)(struct page *)) {
  for (unsigned tier = 0; tier < TIERS; tier++)
    while (cache->pages[tier])
      dispose(pop(cache, tier));
}

static void count_threads(int change) {
  static atomic_int threads;
  int count = atomic_fetch_add(&threads, change) + change;
  rbmm_thread_share =
      ALL_SHARES / (count > FEWEST_SHARES ? count : FEWEST_SHARES);
}

static void on_thread_exit(void *unused) {
  (void)unused;
  rbmm_remove_remaining();
  drain(&thread_cache, give_to_pool);
  count_threads(-1);
  watched = false; /* a later destructor may use regions again */
}

static void lock_all(void) {
  for (int i = 0; i < LOCKS; i++)
    pthread_mutex_lock(&locks[i].mutex);
  lock_pool();
  forking = true;
}

static void unlock_all(void) {
  forking = false;
  unlock_pool();
  for (int i = 0; i < LOCKS; i++)
    pthread_mutex_unlock(&locks[i].mutex);
}

/* Not at first use: a fork under way would miss the handlers, or its child
   would add them again. The priority follows that of check.c. */
__attribute__((constructor(102))) static void prepare_for_fork(void) {
  pthread_atfork(lock_all, unlock_all, unlock_all);
}

static void start(void) {
  have_exit_key = pthread_key_create(&exit_key, on_thread_exit) == 0;
}

/* After dlclose, threads must not call into this copy of the library. */
__attribute__((destructor)) static void stop(void) {
  if (atomic_exchange(&have_exit_key, false)) {
    pthread_key_delete(exit_key);
    rbmm_flush_caches();
  }
}

void rbmm_watch_thread(void) {
  if (watched)
    return;
  pthread_once(&started, start);
  if (have_exit_key)
    pthread_setspecific(exit_key, &thread_cache);
  count_threads(1);
  watched = true;
}

struct page *rbmm_take_page(unsigned tier, const char *site) {
  if (site)
    return new_page(tier, site);
  struct page *page = pop(&thread_cache, tier);
  if (page)
    return page;
  lock_pool();
  page = pop(&pool, tier);
  unlock_pool();
  return page ? page : new_page(tier, NULL);
}

void rbmm_give_page(struct page *page) {
  /* A retired page keeps its marks, so that freeing into it faults too. */
  if (!page->allocation) {
    rbmm_check_retire(page, tier_bytes(page->tier));
    return;
  }
  rbmm_watch_thread();
  if (!push(&thread_cache, page, thread_share()))
    give_to_pool(page);
}

void rbmm_flush_caches(void) {
  rbmm_flush_bodies();
  drain(&thread_cache, free_page);
  lock_pool();
  struct cache pooled = pool;
  pool = (struct cache){0};
  unlock_pool();
  drain(&pooled, free_page);
}
