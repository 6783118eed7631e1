/* Counts each allocation by its place and its region's.
   SPDX-License-Identifier: MIT */
#include <pthread.h>
#include <stdlib.h>

#include "profile.h"
#include "stats.h"

enum {
  FEWEST_TALLIES = 4,
  /* Past either, a table that is full keeps only the tallies of live objects.
   */
  MANY_TALLIES = 1024,
  MANY_BYTES = 8 << 20,
  /* The clock is read after so many calls, or pages of so many units. */
  PATIENCE = 256,
  UNIT = 256,
};

struct rbmm_gauge *rbmm_gauges;
size_t rbmm_gauge_bytes;

static _Thread_local struct {
  uint64_t places;
  struct rbmm_gauge *gauge;
} thread;
static pthread_key_t exit_key;
static atomic_bool have_exit_key;

static unsigned bucket_of(size_t bytes) {
  unsigned bucket =
      63 - __builtin_clzll((bytes - !!bytes) | (RBMM_C_ALIGN - 1));
  return bucket < BUCKETS ? bucket : BUCKETS - 1;
}

static struct tally *find_tally(struct tally *tallies, size_t mask,
                                uint64_t key) {
  size_t at = hash_of(key) & mask;
  while (tallies[at].key && tallies[at].key != key)
    at = (at + 1) & mask;
  return &tallies[at];
}

static size_t table_bytes(const struct rbmm_gauge *gauge) {
  return (gauge->mask + 1) * sizeof(struct tally);
}

struct rbmm_gauge *rbmm_new_gauge(void) {
  if (!rbmm_stats.profiling || !rbmm_lock_profile())
    return NULL;
  struct rbmm_gauge *gauge = calloc(1, sizeof *gauge);
  struct tally *tallies = calloc(FEWEST_TALLIES, sizeof *tallies);
  if (gauge && tallies) {
    *gauge = (struct rbmm_gauge){tallies, FEWEST_TALLIES - 1, .epoch = 1,
                                 .next = rbmm_gauges, .back = &rbmm_gauges};
    if (rbmm_gauges)
      rbmm_gauges->back = &gauge->next;
    rbmm_gauges = gauge;
    rbmm_gauge_bytes += sizeof *gauge + table_bytes(gauge);
  } else {
    free(gauge);
    free(tallies);
    gauge = NULL;
  }
  rbmm_unlock_profile();
  return gauge;
}

void rbmm_drop_gauge(struct rbmm_gauge *gauge) {
  if (!gauge || !rbmm_lock_profile())
    return;
  for (size_t i = 0; i <= gauge->mask; i++)
    if (gauge->tallies[i].key)
      rbmm_retire_tally(&gauge->tallies[i]);
  rbmm_retire_reclaimed(gauge->reclaimed);
  *gauge->back = gauge->next;
  if (gauge->next)
    gauge->next->back = gauge->back;
  rbmm_gauge_bytes -= sizeof *gauge + table_bytes(gauge);
  free(gauge->tallies);
  free(gauge);
  rbmm_unlock_profile();
}

static bool rebuild(struct rbmm_gauge *gauge) {
  bool thrifty = gauge->mask >= MANY_TALLIES || rbmm_gauge_bytes > MANY_BYTES;
  size_t kept = 0, size = FEWEST_TALLIES;
  for (size_t i = 0; i <= gauge->mask; i++)
    kept += gauge->tallies[i].key &&
            (!thrifty || gauge->tallies[i].epoch == gauge->epoch);
  while (size < 4 * kept)
    size *= 2;
  struct tally *tallies = calloc(size, sizeof *tallies);
  if (!tallies)
    return false;
  for (size_t i = 0; i <= gauge->mask; i++) {
    const struct tally *old = &gauge->tallies[i];
    if (old->key && thrifty && old->epoch != gauge->epoch)
      rbmm_retire_tally(old);
    else if (old->key)
      *find_tally(tallies, size - 1, old->key) = *old;
  }
  rbmm_gauge_bytes += size * sizeof *tallies - table_bytes(gauge);
  free(gauge->tallies);
  gauge->tallies = tallies;
  gauge->mask = size - 1;
  gauge->count = kept;
  gauge->latest = 0;
  return true;
}

static inline void add_to(struct rbmm_gauge *gauge, struct tally *tally,
                          size_t bytes) {
  if (tally->epoch != gauge->epoch) {
    POKE(tally->old_count, tally->count);
    POKE(tally->old_bytes, tally->bytes);
    POKE(tally->epoch, gauge->epoch);
  }
  POKE(tally->count, tally->count + 1);
  POKE(tally->bytes, tally->bytes + bytes);
  gauge->allocated += bytes;
}

static RBMM_NOINLINE void add_first(struct rbmm_gauge *gauge, uint64_t key,
                                    size_t bytes) {
  if (!rbmm_lock_profile())
    return;
  if (2 * gauge->count <= gauge->mask || rebuild(gauge)) {
    struct tally *tally = find_tally(gauge->tallies, gauge->mask, key);
    tally->key = key;
    gauge->count++;
    add_to(gauge, tally, bytes);
  }
  rbmm_unlock_profile();
}

static inline void add(struct rbmm_gauge *gauge, uint64_t key, size_t bytes) {
  struct tally *tally = find_tally(gauge->tallies, gauge->mask, key);
  if (RBMM_LIKELY(tally->key))
    add_to(gauge, tally, bytes);
  else
    add_first(gauge, key, bytes);
}

static inline void pass_time(struct rbmm_gauge *gauge, size_t bytes) {
  size_t units = 1 + bytes / UNIT;
  int32_t patience = PEEK(gauge->patience);
  bool runs_out = units > (size_t)patience;
  POKE(gauge->patience, runs_out ? PATIENCE : patience - (int32_t)units);
  if (runs_out)
    rbmm_sample_if_due();
}

static void on_thread_exit(void *gauge) {
  thread.gauge = NULL;
  rbmm_drop_gauge(gauge);
}

void rbmm_watch_threads(void) {
  have_exit_key = pthread_key_create(&exit_key, on_thread_exit) == 0;
}

/* After dlclose, threads must not call into this copy of the library. */
__attribute__((destructor)) static void stop(void) {
  if (atomic_exchange(&have_exit_key, false))
    pthread_key_delete(exit_key);
}

static RBMM_NOINLINE struct rbmm_gauge *new_thread_gauge(void) {
  thread.gauge = rbmm_new_gauge();
  if (have_exit_key)
    pthread_setspecific(exit_key, thread.gauge);
  return thread.gauge;
}

/* An object that is in no body: it is global, or in a frame. */
static RBMM_NOINLINE void add_outside(uint64_t key, size_t bytes) {
  struct rbmm_gauge *gauge = thread.gauge ? thread.gauge : new_thread_gauge();
  if (!gauge)
    return;
  add(gauge, key, bytes);
  if (key & KEY_IN_REGION)
    POKE(gauge->reclaimed, gauge->reclaimed + bytes);
  pass_time(gauge, bytes);
}

static inline struct rbmm_gauge *gauge_of(const struct rbmm_body *body) {
  return *(struct rbmm_gauge *const *)((const char *)body +
                                       body->back_end->gauge_offset);
}

static inline uint32_t number_of(struct rbmm_place *place) {
  uint32_t number = __atomic_load_n(&place->number, __ATOMIC_ACQUIRE);
  return RBMM_LIKELY(number) || !rbmm_stats.profiling
             ? number
             : rbmm_number_place(place);
}

uint32_t rbmm_ProfileRegion(struct rbmm_place *place) {
  return number_of(place) << RBMM_PLACE_SHIFT;
}

rbmm_region *rbmm_ProfileGlobal(struct rbmm_place *place) {
  return number_of(place) ? &place->global : &rbmm_GlobalRegion;
}

static inline uint64_t places_of(struct rbmm_place *place,
                                 const rbmm_region *region) {
  return key_of(number_of(place), region->flags >> RBMM_PLACE_SHIFT, 0);
}

void rbmm_ProfileCall(struct rbmm_place *place, const rbmm_region *region) {
  thread.places = places_of(place, region);
}

uint64_t rbmm_save_places(void) { return thread.places; }

void rbmm_restore_places(uint64_t places) { thread.places = places; }

static inline uint64_t object_key(const struct rbmm_gauge *gauge, uint32_t site,
                                  size_t held) {
  return KEY_IN_REGION | key_of(site, gauge->region, bucket_of(held));
}

static RBMM_NOINLINE void bump_slowly(struct rbmm_place *place,
                                      const rbmm_region *region, size_t size) {
  if (!rbmm_stats.profiling)
    return;
  if (!region->body->back_end) /* the empty body */
    add_outside(KEY_IN_REGION | places_of(place, region), size);
  else if (gauge_of(region->body))
    add(gauge_of(region->body),
        object_key(gauge_of(region->body), number_of(place), size), size);
}

void rbmm_ProfileBump(struct rbmm_place *place, const rbmm_region *region,
                      size_t size) {
  uint32_t site = PEEK(place->number);
  struct rbmm_gauge *gauge =
      site && region->body->back_end ? gauge_of(region->body) : NULL;
  if (!gauge) {
    bump_slowly(place, region, size);
    return;
  }
  uint64_t request = (uint64_t)size << 32 | site;
  if (request != gauge->latest) {
    uint64_t key = object_key(gauge, site, size);
    struct tally *tally = find_tally(gauge->tallies, gauge->mask, key);
    if (!tally->key) {
      add_first(gauge, key, size);
      return;
    }
    gauge->latest = request;
    gauge->latest_tally = tally;
  }
  add_to(gauge, gauge->latest_tally, size);
}

void rbmm_gauge_allocation(struct rbmm_body *body, size_t bytes, size_t held) {
  uint64_t places = thread.places;
  if (!body || body == RBMM_EMPTY) {
    add_outside((body ? KEY_IN_REGION : KEY_GLOBAL) | places, bytes);
    return;
  }
  struct rbmm_gauge *gauge = gauge_of(body);
  if (!gauge)
    return;
  if (!gauge->active) {
    POKE(gauge->region, region_in(places));
    POKE(gauge->active, true);
    gauge->latest = 0;
  }
  add(gauge, object_key(gauge, site_in(places), held), bytes);
  pass_time(gauge, bytes);
}

/* No sample is taken here, as the object that the page is for is yet to be
   counted. */
void rbmm_gauge_pages(struct rbmm_gauge *gauge, int64_t bytes) {
  if (PEEK(gauge->shared))
    __atomic_fetch_add(&gauge->held, bytes, __ATOMIC_RELAXED);
  else
    POKE(gauge->held, gauge->held + bytes);
  int64_t patience = PEEK(gauge->patience) - llabs(bytes) / UNIT;
  POKE(gauge->patience, patience < 0 ? 0 : (int32_t)patience);
}

void rbmm_gauge_free(struct rbmm_gauge *gauge, size_t held) {
  uint64_t *frees = &gauge->frees[bucket_of(held)];
  if (PEEK(gauge->shared))
    __atomic_fetch_add(frees, 1, __ATOMIC_RELAXED);
  else
    POKE(*frees, *frees + 1);
  POKE(gauge->has_frees, true);
  pass_time(gauge, 0);
}

static void next_epoch(struct rbmm_gauge *gauge) {
  POKE(gauge->epoch, gauge->epoch + 1);
  gauge->allocated = 0;
  for (size_t i = 0; gauge->has_frees && i < BUCKETS; i++)
    POKE(gauge->frees[i], 0);
  POKE(gauge->has_frees, false);
}

/* A region is at its largest now. */
void rbmm_gauge_removal(struct rbmm_gauge *gauge) {
  pass_time(gauge, gauge->allocated);
  POKE(gauge->reclaimed, gauge->reclaimed + gauge->allocated);
  POKE(gauge->active, false);
  next_epoch(gauge);
}

void rbmm_gauge_forget(struct rbmm_gauge *gauge, bool counts) {
  next_epoch(gauge);
  if (counts && rbmm_lock_profile()) {
    rbmm_add_dissolution(gauge->region);
    rbmm_unlock_profile();
  }
}
