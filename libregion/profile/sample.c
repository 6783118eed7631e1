/* Adds up the gauges now and then. The threads that allocate do this, since
   one more thread would change how a program behaves.
   SPDX-License-Identifier: MIT */
#include <malloc.h>
#include <stdlib.h>
#include <time.h>

#include "profile.h"
#include "stats.h"

/* A static program with a malloc of its own must not get libc's too. */
#pragma weak mallinfo2

enum {
  /* The interval doubles after each batch, so the file grows ever more slowly.
   */
  FIRST_INTERVAL_NS = 50000,
  BATCH = 128,
  /* Sampling takes no more than one part in this many of the time. */
  COST_SHARE = 16,
  TOTALS_PERIOD = 8,
  FEWEST_SUMS = 64,
};

/* For a pair of places; or, with KEY_REGION, for one region's place. */
#define KEY_REGION ((uint64_t)1 << 61)
struct sum {
  uint64_t key;
  uint64_t retired_count, retired_bytes, written_count, dissolved;
  uint64_t count, bytes, used, wasted; /* these four, within one sample */
};

static struct sum *sums;
static size_t capacity, sum_count;
static uint64_t start, unix_start, interval = FIRST_INTERVAL_NS;
static uint64_t due, samples, collections, retired_reclaimed;

static uint64_t read_clock(clockid_t clock) {
  struct timespec now = {0};
  clock_gettime(clock, &now);
  return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

static uint64_t elapsed(void) { return read_clock(CLOCK_MONOTONIC) - start; }

void rbmm_start_clock(void) {
  start = read_clock(CLOCK_MONOTONIC);
  unix_start = read_clock(CLOCK_REALTIME);
}

static struct sum *find_sum(struct sum *table, size_t size, uint64_t key) {
  size_t at = hash_of(key) & (size - 1);
  while (table[at].key && table[at].key != key)
    at = (at + 1) & (size - 1);
  return &table[at];
}

static bool grow(void) {
  size_t size = capacity ? 2 * capacity : FEWEST_SUMS;
  struct sum *table = calloc(size, sizeof *table);
  if (!table)
    return false;
  for (size_t i = 0; i < capacity; i++)
    if (sums[i].key)
      *find_sum(table, size, sums[i].key) = sums[i];
  free(sums);
  sums = table;
  capacity = size;
  return true;
}

/* Valid until the next call. Without memory, what is added to it is lost. */
static struct sum *sum_for(uint64_t key) {
  static struct sum lost;
  key &= ~key_of(0, 0, 63);
  if (2 * sum_count >= capacity && !grow())
    return &lost;
  struct sum *sum = find_sum(sums, capacity, key);
  sum_count += !sum->key;
  sum->key = key;
  return sum;
}

static struct sum *region_sum(uint32_t region) {
  return sum_for(KEY_REGION | key_of(0, region, 0));
}

void rbmm_retire_tally(const struct tally *tally) {
  struct sum *sum = sum_for(tally->key);
  sum->retired_count += tally->count;
  sum->retired_bytes += tally->bytes;
}

void rbmm_retire_reclaimed(uint64_t bytes) { retired_reclaimed += bytes; }

void rbmm_add_dissolution(uint32_t region) { region_sum(region)->dissolved++; }

static uint64_t excess(uint64_t a, uint64_t b) { return a > b ? a - b : 0; }

/* What TALLY has made since GAUGE's region began. */
static struct tally recent(const struct rbmm_gauge *gauge,
                           const struct tally *tally) {
  if (!tally->key || PEEK(tally->epoch) != PEEK(gauge->epoch))
    return (struct tally){0};
  return (struct tally){
      .key = tally->key,
      .count = excess(PEEK(tally->count), PEEK(tally->old_count)),
      .bytes = excess(PEEK(tally->bytes), PEEK(tally->old_bytes))};
}

/* The share of each bucket's bytes that GAUGE's pages still hold. */
static void find_shares(const struct rbmm_gauge *gauge, uint64_t held,
                        double shares[BUCKETS]) {
  uint64_t counts[BUCKETS] = {0}, bytes[BUCKETS] = {0};
  for (size_t i = 0; i <= gauge->mask; i++) {
    struct tally made = recent(gauge, &gauge->tallies[i]);
    counts[bucket_in(made.key)] += made.count;
    bytes[bucket_in(made.key)] += made.bytes;
  }
  double used = 0;
  for (size_t b = 0; b < BUCKETS; b++) {
    uint64_t live = excess(counts[b], PEEK(gauge->frees[b]));
    shares[b] = live ? (double)live / (double)counts[b] : 0;
    used += shares[b] * (double)bytes[b];
  }
  for (size_t b = 0; used > (double)held && b < BUCKETS; b++)
    shares[b] *= (double)held / used;
}

static void add_use(const struct rbmm_gauge *gauge, uint64_t held) {
  double shares[BUCKETS];
  find_shares(gauge, held, shares);
  uint64_t used = 0;
  for (size_t i = 0; i <= gauge->mask; i++) {
    struct tally made = recent(gauge, &gauge->tallies[i]);
    uint64_t bytes =
        (uint64_t)((double)made.bytes * shares[bucket_in(made.key)]);
    if (bytes)
      sum_for(made.key)->used += bytes;
    used += bytes;
  }
  struct sum *region = region_sum(PEEK(gauge->region));
  region->used += used;
  region->wasted += excess(held, used);
}

static void write_totals(void) {
  uint64_t reclaimed = retired_reclaimed;
  for (const struct rbmm_gauge *gauge = rbmm_gauges; gauge;
       gauge = gauge->next) {
    reclaimed += PEEK(gauge->reclaimed);
    for (size_t i = 0; i <= gauge->mask; i++)
      if (gauge->tallies[i].key) {
        struct sum *sum = sum_for(gauge->tallies[i].key);
        sum->count += PEEK(gauge->tallies[i].count);
        sum->bytes += PEEK(gauge->tallies[i].bytes);
      }
  }
  for (size_t i = 0; i < capacity; i++) {
    struct sum *sum = &sums[i];
    uint64_t count = sum->count + sum->retired_count;
    if (count != sum->written_count)
      WRITE_LINE("total", site_in(sum->key), region_in(sum->key),
                 !!(sum->key & KEY_IN_REGION), count,
                 sum->bytes + sum->retired_bytes);
    sum->written_count = count;
    sum->count = sum->bytes = 0;
  }
  WRITE_LINE("reclaimed", reclaimed);
}

static void write_uses(void) {
  for (size_t i = 0; i < capacity; i++) {
    struct sum *sum = &sums[i];
    if (sum->key & KEY_REGION && (sum->used || sum->wasted))
      WRITE_LINE("region", region_in(sum->key), sum->used, sum->wasted);
    else if (sum->used)
      WRITE_LINE("site", site_in(sum->key), region_in(sum->key), sum->used);
    if (sum->dissolved)
      WRITE_LINE("dissolved", region_in(sum->key), sum->dissolved);
    sum->used = sum->wasted = sum->dissolved = 0;
  }
}

static void write_collections(const struct rbmm_collector *collector) {
  uint64_t count = rbmm_stats.collections();
  if (count > collections + RBMM_RECENT_COLLECTIONS)
    collections = count - RBMM_RECENT_COLLECTIONS;
  struct rbmm_collection one;
  for (; collections < count && collector->describe(collections, &one);
       collections++)
    WRITE_LINE("collection", excess(one.end, unix_start), one.pause, one.minor);
}

static uint64_t malloc_bytes(void) {
  struct mallinfo2 heap = mallinfo2 ? mallinfo2() : (struct mallinfo2){0};
  return excess(heap.uordblks + heap.hblkhd,
                rbmm_gauge_bytes + capacity * sizeof *sums);
}

static void sample(uint64_t now, bool with_totals) {
  const struct rbmm_collector *collector = rbmm_stats.collector;
  if (!samples++)
    rbmm_write_program(collector ? collector->name : "malloc");
  uint64_t active = 0, idle = (uint64_t)rbmm_stats.cached_bytes;
  for (const struct rbmm_gauge *gauge = rbmm_gauges; gauge;
       gauge = gauge->next) {
    int64_t held = PEEK(gauge->held);
    bool in_use = PEEK(gauge->active);
    if (held > 0 && in_use)
      add_use(gauge, (uint64_t)held);
    *(in_use ? &active : &idle) += held > 0 ? (uint64_t)held : 0;
  }
  uint64_t heap = collector ? collector->heap_bytes() : 0;
  if (!collector || collector->uses_malloc)
    heap += malloc_bytes();
  WRITE_LINE("sample", now, excess(heap, active + idle), idle);
  write_uses();
  if (collector)
    write_collections(collector);
  if (with_totals)
    write_totals();
}

/* Unlike the time of day, this leaves out any wait for a processor. */
static uint64_t thread_time(void) {
  struct timespec now = {0};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &now);
  return (uint64_t)now.tv_sec * 1000000000 + (uint64_t)now.tv_nsec;
}

void rbmm_sample_if_due(void) {
  uint64_t now = elapsed();
  if (now < PEEK(due) || !rbmm_lock_profile())
    return;
  if (now >= due) {
    uint64_t before = thread_time();
    sample(now, samples % TOTALS_PERIOD == 0);
    rbmm_flush_profile();
    if (samples % BATCH == 0)
      interval *= 2;
    uint64_t pause = (thread_time() - before) * COST_SHARE;
    POKE(due, now + (pause > interval ? pause : interval));
  }
  rbmm_unlock_profile();
}

void rbmm_sample_last(void) {
  uint64_t now = elapsed();
  sample(now, true);
  WRITE_LINE("end", now);
}
