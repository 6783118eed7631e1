/* The pages of a body whose blocks other threads may free.
   SPDX-License-Identifier: MIT

   One thread at a time, its user, allocates from a body. The cursors and their
   pages' free lists are the user's alone, so the inline path still serves it.
   Any other freed block is pushed on its page's `returned` word. Whatever moves
   a page between the lists, or releases it, holds the body's lock. */
#include "body.h"

/* The word has the first block's offset, a count, and this bit. */
enum { COUNT_SHIFT = 16, IS_CURSOR = 1 << 30 };

static _Thread_local uint_fast64_t thread_number;

static unsigned count_in(unsigned word) {
  return (word & ~(unsigned)IS_CURSOR) >> COUNT_SHIFT;
}

static void *first_in(struct page *page, unsigned word) {
  return count_in(word) ? (char *)page + (uint16_t)word : NULL;
}

static unsigned word_for(struct page *page, void *first, unsigned count) {
  return count ? count << COUNT_SHIFT | (unsigned)((char *)first - (char *)page)
               : 0;
}

/* An address would not do: a forked child reuses those of lost threads. */
void rbmm_use_body(struct body *body) {
  static atomic_uint_fast64_t threads;
  if (!thread_number)
    thread_number = ++threads;
  atomic_store_explicit(&body->user, thread_number, memory_order_relaxed);
}

static void guard_list(struct link *link) {
  for (; link; link = link->next) {
    struct page *page = (struct page *)link;
    page->guarded = true;
    page->returned = word_for(page, page->free_list, page->freed);
  }
}

void rbmm_share_body(struct body *body, struct share *share) {
  body->share = share;
  if (body->gauge)
    POKE(body->gauge->shared, true);
  rbmm_use_body(body);
  guard_list(body->full);
  for (uint64_t rest = body->partial_classes; rest; rest &= rest - 1)
    guard_list(body->partial[__builtin_ctzll(rest)]);
  for (uint64_t rest = body->classes; rest; rest &= rest - 1) {
    struct page *page = body->cursors[__builtin_ctzll(rest)].page;
    page->guarded = true;
    page->returned = IS_CURSOR;
  }
}

/* Makes the returned blocks PAGE's own free list, and PAGE a cursor's. */
static bool take_returned(struct page *page) {
  unsigned word = atomic_exchange_explicit(&page->returned, IS_CURSOR,
                                           memory_order_acq_rel);
  page->free_list = first_in(page, word);
  page->freed = count_in(word);
  return page->freed;
}

static void *turn_page(struct body *body, unsigned size_class) {
  struct page *last = body->cursors[size_class].page;
  unsigned unchanged = IS_CURSOR;
  /* With no block returned, the next free waits for the lock. */
  if (last && !atomic_compare_exchange_strong(&last->returned, &unchanged, 0)) {
    take_returned(last);
    return reuse_block(last);
  }
  struct page *page = rbmm_next_page(body, size_class);
  if (page)
    take_returned(page);
  else if (last)
    last->returned = IS_CURSOR;
  return page ? start_page(body, page) : NULL;
}

void *rbmm_refill_shared(struct body *body, unsigned size_class) {
  struct page *page = body->cursors[size_class].page;
  if (page &&
      count_in(atomic_load_explicit(&page->returned, memory_order_relaxed)) &&
      take_returned(page))
    return reuse_block(page);
  pthread_mutex_lock(rbmm_lock_for(body));
  void *block = turn_page(body, size_class);
  pthread_mutex_unlock(rbmm_lock_for(body));
  return block;
}

static bool changes_lists(const struct page *page, unsigned word) {
  return !(word & IS_CURSOR) &&
         (count_in(word) == 0 || count_in(word) + 1 == page->capacity);
}

/* If this fails, *WORD is the present one. */
static bool push(struct page *page, void *block, unsigned *word) {
  *(void **)block = first_in(page, *word);
  return atomic_compare_exchange_weak_explicit(
      &page->returned, word,
      word_for(page, block, count_in(*word) + 1) | (*word & IS_CURSOR),
      memory_order_acq_rel, memory_order_relaxed);
}

static RBMM_NOINLINE void push_locked(struct page *page, void *block) {
  pthread_mutex_t *lock = rbmm_lock_for(page->body);
  pthread_mutex_lock(lock);
  unsigned word = page->returned;
  while (!push(page, block, &word)) {
  }
  if (!(word & IS_CURSOR) && count_in(word) == 0)
    rbmm_page_opened(page);
  if (!(word & IS_CURSOR) && count_in(word) + 1 == page->capacity)
    rbmm_page_emptied(page);
  pthread_mutex_unlock(lock);
}

void rbmm_free_shared(struct page *page, void *block) {
  unsigned word = atomic_load_explicit(&page->returned, memory_order_relaxed);
  if (word & IS_CURSOR && thread_number &&
      atomic_load_explicit(&page->body->user, memory_order_relaxed) ==
          thread_number) {
    *(void **)block = page->free_list;
    page->free_list = block;
    page->freed++;
    return;
  }
  while (!changes_lists(page, word))
    if (push(page, block, &word))
      return;
  push_locked(page, block);
}
