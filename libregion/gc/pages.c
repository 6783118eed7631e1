/* A class's pages: taken from the collector, and used again in the same order
   by each region that has the body.
   SPDX-License-Identifier: MIT

   A page is cleared before each reuse, or else pointers of its earlier objects
   would keep garbage alive from the bytes that the program does not write. */
#include <string.h>

#include "body.h"

enum {
  /* A ledger's entry is a page's address, with its length above, and CLEAN if
     it is still as zero as the collector gave it. */
  LENGTH_SHIFT = 48,
  CLEAN = 1,
  /* A body with more classes than this takes the pages from idle cursors. */
  KEPT_CLASSES = 4,
};

static uintptr_t page_start(uintptr_t entry) {
  return entry & (((uintptr_t)1 << LENGTH_SHIFT) - RBMM_C_ALIGN);
}

static size_t page_bytes(uintptr_t entry) { return entry >> LENGTH_SHIFT; }

static void set_cursor(struct rbmm_cursor *cursor, uintptr_t start,
                       size_t bytes) {
  cursor->next = start;
  cursor->limit = start + bytes;
}

/* The collector may give a single object of the next size. All that its user
   can write must be cleared with it, but it must not look like room for two. */
static size_t excess(const void *object, size_t size) {
  size_t actual = GC_size(object);
  return actual > size ? actual - size - 1 : 0;
}

/* Takes from *LIST the objects that lie each just below the last, clears their
   links, and returns the lowest. Guessing the link is quicker than following
   it; the guess is held in a register, where a collection finds it. */
static uintptr_t unlink_run(void **list, size_t size) {
  for (uintptr_t object = (uintptr_t)*list;;) {
    uintptr_t link = *(uintptr_t *)object, below = object - size;
    __asm__ volatile("" : "+r"(object), "+r"(below) : : "memory");
    *(uintptr_t *)object = 0;
    if (link != below || object % RBMM_GC_BLOCK == 0) {
      *list = (void *)link;
      return object;
    }
    object = below;
  }
}

/* The collector chains a block's free objects from the last to the first, so an
   empty block is one page, and a part-used one has a page for each gap. */
static RBMM_NOINLINE void add_pages(struct rbmm_cursor *cursor,
                                    unsigned size_class, struct body *body) {
  size_t size = rbmm_c_class_size(size_class);
  void *list = NULL;
  rbmm_gc_new_list(size_class, rbmm_gc_collector->region_kind, &list);
  rbmm_gc_catch_up(body);
  while (list) {
    uintptr_t end = (uintptr_t)list + size + excess(list, size);
    uintptr_t start = unlink_run(&list, size);
    struct ledger *ledger = rbmm_gc_append(
        cursor->page, start | (end - start) << LENGTH_SHIFT | CLEAN);
    if (!ledger)
      return;
    cursor->page = ledger;
  }
}

static bool has_spare_page(const struct rbmm_cursor *cursor) {
  const struct ledger *ledger = cursor->page;
  return ledger && ledger->used < ledger->count;
}

static bool use_spare_page(struct body *body, struct rbmm_cursor *cursor) {
  if (!has_spare_page(cursor))
    return false;
  struct ledger *ledger = cursor->page;
  uintptr_t entry = ledger->entries[ledger->used];
  set_cursor(cursor, page_start(entry), page_bytes(entry));
  if (!is_current(body)) {
    set_cursor(cursor, 0, 0);
    rbmm_gc_catch_up(body);
    return false;
  }
  ledger->used++;
  if (entry & CLEAN)
    ledger->entries[ledger->used - 1] -= CLEAN;
  else
    memset((void *)cursor->next, 0, page_bytes(entry));
  count_pages(body, 1, (int64_t)page_bytes(entry));
  return true;
}

bool rbmm_gc_turn_page(struct body *body, unsigned size_class) {
  struct rbmm_cursor *cursor = &body->cursors[size_class];
  uint64_t bit = (uint64_t)1 << size_class;
  if (!use_spare_page(body, cursor)) {
    if (!(body->classes & bit) && !rbmm_gc_may_keep(RBMM_GC_BLOCK))
      return false;
    add_pages(cursor, size_class, body);
    if (!use_spare_page(body, cursor))
      return false;
  }
  body->classes |= bit;
  return true;
}

static void clear_cursor(struct body *body, struct rbmm_cursor *cursor) {
  struct ledger *ledger = cursor->page;
  if (ledger)
    ledger->used = 0;
  set_cursor(cursor, 0, 0);
  body->classes &= ~((uint64_t)1 << (cursor - body->cursors));
}

/* A cursor that is still on its first page stays there. */
void rbmm_gc_rewind(struct body *body, bool keep) {
  unsigned count = 0;
  for (uint64_t rest = body->classes; rest; rest &= rest - 1) {
    struct rbmm_cursor *cursor = &body->cursors[__builtin_ctzll(rest)];
    const struct ledger *ledger = cursor->page;
    if (!keep || !ledger || ledger->used != 1) {
      clear_cursor(body, cursor);
      continue;
    }
    uintptr_t start = page_start(ledger->entries[0]);
    size_t dirty = cursor->next - start;
    cursor->next = start;
    if ((++count > KEPT_CLASSES && !dirty) || !is_current(body)) {
      clear_cursor(body, cursor);
      continue;
    }
    memset((void *)start, 0, dirty);
    if (rbmm_stats.on) /* too little to matter to the budget */
      count_pages(body, 1, (int64_t)page_bytes(ledger->entries[0]));
  }
}

void rbmm_gc_keep_pages(const struct body *body) {
  for (unsigned i = 0; i < RBMM_C_CURSORS; i++) {
    const struct ledger *ledger = body->cursors[i].page;
    size_t size = rbmm_c_class_size(i);
    for (size_t page = 0; ledger && page < ledger->used; page++) {
      uintptr_t entry = ledger->entries[page];
      for (size_t at = 0; at + size <= page_bytes(entry); at += size)
        GC_set_mark_bit((void *)(page_start(entry) + at));
    }
  }
}
