/* What a profile knows of one body, or of what one thread allocates outside
   any.
   SPDX-License-Identifier: MIT

   Only the thread that allocates from the body writes its tallies, with no lock
   and no atomic operation. A sample reads them meanwhile, so it may be an
   object or two out. The profile's lock keeps the gauge and its table in place.
 */
#ifndef RBMM_GAUGE_H
#define RBMM_GAUGE_H

#include "back-end.h"

enum {
  /* free does not know a block's place, but does know its size. So tallies are
     apart for each power of two, and those for one share its frees. */
  BUCKETS = 48,
};

#define PEEK(word) __atomic_load_n(&(word), __ATOMIC_RELAXED)
#define POKE(word, value) __atomic_store_n(&(word), value, __ATOMIC_RELAXED)

struct tally {
  uint64_t key;
  uint64_t count, bytes;
  /* If this is the gauge's, the body still has all but the old objects. */
  uint64_t epoch;
  uint64_t old_count, old_bytes;
};

struct rbmm_gauge {
  struct tally *tallies;
  size_t mask, count;
  uint64_t epoch;
  uint32_t region;    /* the place of the one that has the body */
  bool active;        /* some region has */
  bool shared;        /* other threads may free its objects */
  bool has_frees;     /* in this epoch */
  int32_t patience;   /* the clock is read when this runs out */
  int64_t held;       /* in the body's pages */
  uint64_t allocated; /* in this epoch */
  uint64_t reclaimed;
  /* The site and size of the last inline allocation, or 0; and its tally. */
  uint64_t latest;
  struct tally *latest_tally;
  struct rbmm_gauge *next, **back;
  uint64_t frees[BUCKETS];
};

/* gauge.c. Without a profile a body's gauge is NULL, and must not be given to
   any of these but the first two. */

struct rbmm_gauge *rbmm_new_gauge(void);
void rbmm_drop_gauge(struct rbmm_gauge *gauge);
/* BODY is NULL for the global region. The object's block has HELD bytes. */
void rbmm_gauge_allocation(struct rbmm_body *body, size_t bytes, size_t held);
void rbmm_gauge_pages(struct rbmm_gauge *gauge, int64_t bytes);
void rbmm_gauge_free(struct rbmm_gauge *gauge, size_t held);
/* Comes before the region's objects are freed. */
void rbmm_gauge_removal(struct rbmm_gauge *gauge);
/* Its objects so far are the collector's. COUNTS if that is a dissolution. */
void rbmm_gauge_forget(struct rbmm_gauge *gauge, bool counts);

/* The places of the call that this thread is in, for a goroutine to take along
   to another. */
uint64_t rbmm_save_places(void);
void rbmm_restore_places(uint64_t places);

#endif
