/* Large objects: each is an object of the collector's, which is freed with its
   region unless that has dissolved since.
   SPDX-License-Identifier: MIT

   A vacant entry of the ledger is odd, and holds twice what `used` was before.
 */
#include "body.h"

static bool is_vacant(uintptr_t entry) { return entry & 1; }

static bool enter(struct body *body, struct prefix *prefix) {
  struct ledger *ledger = body->large;
  if (ledger && ledger->used) {
    prefix->index = ledger->used - 1;
    ledger->used = ledger->entries[prefix->index] / 2;
    ledger->entries[prefix->index] = (uintptr_t)prefix;
    return true;
  }
  ledger = rbmm_gc_append(ledger, (uintptr_t)prefix);
  if (!ledger)
    return false;
  body->large = ledger;
  prefix->index = ledger->count - 1;
  return true;
}

void *rbmm_gc_large_alloc(struct body *body, size_t size) {
  struct prefix *prefix =
      rbmm_gc_new(sizeof *prefix + size, rbmm_gc_collector->region_kind);
  if (!prefix)
    return NULL;
  prefix->body = body;
  rbmm_gc_catch_up(body);
  if (enter(body, prefix))
    count_pages(body, 1, (int64_t)GC_size(prefix));
  return prefix + 1;
}

void rbmm_gc_large_free(struct prefix *prefix) {
  struct ledger *ledger = prefix->body->large;
  if (ledger && prefix->index < ledger->count &&
      ledger->entries[prefix->index] == (uintptr_t)prefix) {
    ledger->entries[prefix->index] = 2 * ledger->used + 1;
    ledger->used = prefix->index + 1;
    count_pages(prefix->body, -1, -(int64_t)GC_size(prefix));
  }
  rbmm_gc_delete(prefix);
}

void rbmm_gc_large_free_all(struct body *body) {
  struct ledger *ledger = body->large;
  while (ledger->count) {
    volatile uintptr_t shown = ledger->entries[--ledger->count];
    if (!is_vacant(shown) && is_current(body))
      rbmm_gc_delete((void *)shown);
    shown = 0;
  }
  ledger->used = 0;
}
