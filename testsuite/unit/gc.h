/* What the tests of the Boehm back end share. */
#ifndef RBMM_TESTS_GC_H
#define RBMM_TESTS_GC_H

#include "unit.h"

#include "gc/collector.h"

#define NOINLINE __attribute__((noinline))
#define GLOBAL (&rbmm_GlobalRegion)

enum { MEGABYTE = 1 << 20 };

static inline void create(rbmm_region *region, const char *site) {
  rbmm_CreateInferredRegion(region, RBMM_INFERRED, site);
}

struct node {
  struct node *next;
  size_t number;
};

/* A list of COUNT nodes of SIZE bytes, in FIRST and SECOND by turns. */
struct node *make_list(rbmm_region *first, rbmm_region *second, size_t count,
                       size_t size);
bool is_intact(const struct node *list, size_t count);
/* Collects, and overwrites the small objects that this freed. */
void collect_and_reuse(void);
/* What a collection finds in use. */
size_t live_bytes(void);

int run_thread_tests(void);

#endif
