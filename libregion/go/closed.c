/* Closed regions, whose full pages the collector does not scan.
   SPDX-License-Identifier: MIT

   The body keeps every page alive, and no object points outside them. So a page
   is *sealed*: the bitmap says that its pointers end before its first word. The
   pointer bits stay, for the write barrier. A page is unsealed before it leaves
   the list, and all are before any object is left to the collector. That may be
   during marking, which keeps whatever was reachable when it began. */
#include <stdlib.h>

#include "body.h"
#include "heap-bits.h"

enum {
  SCAN_FIRST = 1 << 4,
  OBLET = 128 << 10, /* the collector scans larger objects in such parts */
  SMALLEST_SEALED = 4096,
  SMALLEST_KEPT = 1 << 20,
  /* How much the rest of the heap may grow while a region does not. */
  BASE_GROWTH = 8 << 20,
  GROWTH_SHARE = 8,
  GO_KIND_PROGRAM = 1 << 6, /* its pointer mask is a program */
};

struct go_system_stats {
  uint64_t before_goal[8];
  uint64_t heap_goal;
  uint64_t cycles[2];
};

void go_read_system_stats(struct go_system_stats *stats)
    GO_NAME("sysStatsAggregate.compute");

static void set_sealed(const struct page *page, bool sealed) {
  const struct go_type *kind = page->kind;
  if (!kind || page->bytes < SMALLEST_SEALED ||
      (uintptr_t)page->memory % BITMAP_UNIT)
    return;
  size_t end =
      (page->bytes / kind->size - 1) * kind->size + kind->pointer_bytes;
  for (size_t offset = 0; offset < end; offset += OBLET) {
    uint8_t *bits = heap_byte(page->memory + offset);
    *bits = sealed ? *bits & ~SCAN_FIRST : *bits | SCAN_FIRST;
  }
}

void rbmm_go_unseal(struct body *body) {
  for (const struct page *page = body->sealed; page; page = page->next)
    set_sealed(page, false);
  body->sealed = NULL;
  body->sealed_bytes = 0;
}

/* What the last collection found alive. libgo exports only the goal that it set
   from that, so a program that raises the percentage gets too high a figure. */
static uint64_t live_bytes(void) {
  static uint64_t live, percent;
  static uint32_t collections;
  if (collections == go_memstats.collections)
    return live;
  if (!collections) {
    const char *chosen = getenv("GOGC");
    percent = chosen && *chosen ? strtoull(chosen, NULL, 10) : 100;
  }
  struct go_system_stats stats;
  go_read_system_stats(&stats);
  collections = go_memstats.collections;
  live =
      stats.heap_goal > INT64_MAX ? 0 : stats.heap_goal / (100 + percent) * 100;
  return live;
}

/* A region that has stopped growing may have become mostly dead. That costs
   little unless the rest of the heap grows. */
bool rbmm_go_seal(struct body *body) {
  bool roomy = false;
  if (body->sealed_bytes >= SMALLEST_KEPT) {
    uint64_t own = body->sealed_bytes + rbmm_go_headroom_bytes();
    uint64_t rest = live_bytes() > own ? live_bytes() - own : 0;
    if (rest < body->least_rest)
      body->least_rest = rest;
    roomy = rest - body->least_rest <= BASE_GROWTH + own / GROWTH_SHARE;
  } else {
    body->least_rest = live_bytes();
  }
  if (!body->grew && !roomy)
    return false;
  for (struct page *page = body->full; page != body->sealed;
       page = page->next) {
    set_sealed(page, true);
    body->sealed_bytes += page->bytes;
  }
  body->sealed = body->full;
  return true;
}

static int compare_pages(const void *a, const void *b) {
  const char *first = ((const struct page *)a)->memory;
  const char *second = ((const struct page *)b)->memory;
  return (first > second) - (first < second);
}

static int find_in_page(const void *address, const void *entry) {
  const struct page *page = entry;
  return (const char *)address < page->memory
             ? -1
             : (const char *)address >= page->memory + page->bytes;
}

static bool points_outside(const struct page *page, const struct page *all,
                           size_t count) {
  const struct go_type *kind = page->kind;
  for (size_t at = 0; kind && !(kind->kind & GO_KIND_PROGRAM) &&
                      at + kind->size <= page->dirty;
       at += kind->size) {
    void *const *words = (void *const *)(page->memory + at);
    for (size_t i = 0; i < kind->pointer_bytes / sizeof *words; i++)
      if (kind->pointer_mask[i / 8] >> i % 8 & 1 && words[i] &&
          !bsearch(words[i], all, count, sizeof *all, find_in_page) &&
          go_span_in_use(words[i]))
        return true;
  }
  return false;
}

void rbmm_go_verify_closed(const struct body *body, const char *site) {
  size_t count = 0;
  for (const struct page *page = body->full; page; page = page->next)
    count++;
  struct page *all = count ? malloc(count * sizeof *all) : NULL;
  if (!all)
    return;
  count = 0;
  for (const struct page *page = body->full; page; page = page->next)
    all[count++] = *page;
  qsort(all, count, sizeof *all, compare_pages);
  for (size_t i = 0; i < count; i++)
    if (points_outside(&all[i], all, count))
      rbmm_die("a pointer leads out of the closed region created at ", site);
  free(all);
}
