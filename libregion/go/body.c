/* A Go region's growth, dissolution and removal.
   SPDX-License-Identifier: MIT

   Dead objects in a live region are never reused, and they keep other objects
   alive. So a region's pages are charged to a budget that all regions share,
   and a region may hold no more than is left of it. One that wants more
   dissolves: the collector owns its pages where they lie, and serves its later
   objects one by one. A dense region has no dead objects, and is charged only
   for the pages that it is still filling. */
#include "body.h"
#include "check.h"
#include "stats.h"

enum {
  FIRST_PAGE = 512,
  PAGE_GROWTH = 8,
  LAST_PAGE = 32768,
  MAX_LARGE = 4 << 20, /* the collector is as quick with anything bigger */
};

static size_t used_bytes(const struct rbmm_cursor *cursor) {
  return cursor->next - (uintptr_t)((struct page *)cursor->page)->memory;
}

static void set_cursor(struct body *body, struct rbmm_cursor *cursor,
                       struct rbmm_cursor value) {
  uint32_t bit = (uint32_t)1 << (cursor - body->cursors);
  cursor->next = value.next;
  cursor->limit = value.limit;
  cursor->kind = value.kind;
  GO_STORE(cursor->page, value.page);
  body->used = value.page ? body->used | bit : body->used & ~bit;
}

static void add_full(struct body *body, struct page *page, size_t dirty) {
  page->dirty = dirty;
  GO_STORE(page->next, body->full);
  GO_STORE(body->full, page);
}

static void retire_cursor(struct body *body, struct rbmm_cursor *cursor) {
  if (cursor->page)
    add_full(body, cursor->page, used_bytes(cursor));
  set_cursor(body, cursor, (struct rbmm_cursor){0});
}

static void retire_cursors(struct body *body) {
  while (body->used)
    retire_cursor(body, &body->cursors[__builtin_ctz(body->used)]);
}

void rbmm_go_dissolve(struct body *body) {
  retire_cursors(body);
  rbmm_go_forget_pages(body);
  rbmm_count_dissolved(body->gauge, !body->dissolved);
  body->turned = body->dissolved = true;
}

void rbmm_go_strip(struct body *body) {
  retire_cursors(body);
  rbmm_go_forget_pages(body);
  rbmm_go_charge(body, sizeof *body);
}

static void poison_pages(struct body *body, const char *site) {
  uintptr_t poison = rbmm_check_poison(site);
  for (struct page *page = body->full; page; page = page->next) {
    rbmm_go_clear(page, page->dirty); /* for its write barrier */
    volatile uintptr_t *words = (uintptr_t *)page->memory;
    for (size_t i = 0; i < page->dirty / sizeof *words; i++)
      words[i] = poison;
  }
  rbmm_go_forget_pages(body);
}

static RBMM_NOINLINE void release_pages(struct body *body, const char *site) {
  if (body->owned.release)
    body->owned.release(&body->owned, site);
  if (site || rbmm_go_budget_tight())
    retire_cursors(body);
  if (site && body->closed)
    rbmm_go_verify_closed(body, site);
  if (site)
    poison_pages(body, site);
  if (body->full)
    rbmm_go_give_pages(body);
  size_t charge = sizeof *body;
  for (uint32_t rest = body->used; rest; rest &= rest - 1)
    charge += ((struct page *)body->cursors[__builtin_ctz(rest)].page)->bytes;
  rbmm_go_charge(body, charge);
  body->turned = body->dissolved = false;
}

/* Most regions are too small for a call of memset to pay. */
static inline void clear_cursor(const struct rbmm_cursor *cursor, size_t used) {
  enum { CHUNK = 64 };
  const struct page *page = cursor->page;
  if (used <= CHUNK && !go_barrier_on)
    memset(page->memory, 0, CHUNK);
  else
    rbmm_go_clear(page, used);
}

static inline void empty(struct body *body, const char *site) {
  rbmm_count_removal(body->gauge);
  if (body->turned || site)
    release_pages(body, site);
  for (uint32_t rest = body->used; rest; rest &= rest - 1) {
    struct rbmm_cursor *cursor = &body->cursors[__builtin_ctz(rest)];
    size_t used = used_bytes(cursor);
    if (used)
      clear_cursor(cursor, used);
    cursor->next -= used;
  }
}

void rbmm_go_release(struct body *body, const char *site) {
  empty(body, site);
  body->sparse = body->closed = false;
  rbmm_go_give_body(body);
}

static void remove_region(rbmm_region *region) {
  struct body *body = (struct body *)region->body;
  GO_STORE(region->body, RBMM_EMPTY);
  if (body->share)
    rbmm_go_DecrThreadCnt(body->share, body, region->site);
  else
    rbmm_go_release(body, region->site);
}

static void reset_region(rbmm_region *region) {
  struct body *body = (struct body *)region->body;
  if (body->share)
    remove_region(region);
  else
    empty(body, region->site);
  rbmm_go_Poll();
}

const struct rbmm_back_end rbmm_go_back_end = {
    remove_region, reset_region, NULL, offsetof(struct body, gauge)};

/* Returns NULL, having dissolved the region, if the budget does not allow the
   page. SLACK is how much more unused space the cursors may then have, which
   is all that a dense region pays for. */
static struct page *grow(const rbmm_region *region, const struct go_type *kind,
                         size_t bytes, size_t slack) {
  struct body *body = (struct body *)region->body;
  body->turned = true;
  size_t cost = body->sparse ? bytes : slack;
  size_t held = body->share ? atomic_load_explicit(&body->share->charge,
                                                   memory_order_relaxed)
                            : body->charge;
  if (cost && held + cost > rbmm_go_budget_left()) {
    rbmm_go_dissolve(body);
    return NULL;
  }
  rbmm_go_charge(body, body->charge + cost);
  body->grew = true;
  struct page *page = rbmm_go_take_page(kind, bytes);
  body->grew = true; /* again, in case that collected */
  rbmm_count_pages(body->gauge, 1, (int64_t)bytes);
  return page;
}

/* A large object has a page to itself, in one of eight sizes per doubling, so
   that a similar object can reuse it. */
static void *allocate_large(const rbmm_region *region,
                            const struct go_type *kind, size_t bytes) {
  size_t step = ((size_t)1 << (63 - __builtin_clzll(bytes))) / 8;
  struct page *page = grow(region, kind, (bytes + step - 1) / step * step, 0);
  if (!page)
    return NULL;
  add_full((struct body *)region->body, page, bytes);
  return page->memory;
}

static bool is_idle(const struct rbmm_cursor *cursor) {
  return !cursor->page || used_bytes(cursor) == 0;
}

/* The cursor for KIND, which may have no page yet; NULL if all are busy. Only
   a kind's home cursor is tried inline, so it moves there when it can. */
static struct rbmm_cursor *find_cursor(struct body *body,
                                       const struct go_type *kind) {
  struct rbmm_cursor *home =
      &body->cursors[kind ? rbmm_go_home(kind->hash) : 0];
  if (home->kind == kind)
    return home;
  struct rbmm_cursor *found = NULL;
  for (size_t i = 1; i < RBMM_GO_CURSORS; i++) {
    struct rbmm_cursor *cursor = &body->cursors[i];
    if (cursor->kind == kind) {
      found = cursor;
      break;
    }
    if (is_idle(cursor) && (!found || (found->page && !cursor->page)))
      found = cursor;
  }
  if (found && found->kind != kind && found->page) {
    body->turned = true;
    retire_cursor(body, found);
  }
  if (!found || !is_idle(home))
    return found;
  struct rbmm_cursor moved = *found;
  set_cursor(body, found, *home);
  set_cursor(body, home, moved);
  return home;
}

static bool turn_page(const rbmm_region *region, struct rbmm_cursor *cursor,
                      const struct go_type *kind, size_t needed) {
  const struct page *last = cursor->page;
  size_t bytes = FIRST_PAGE;
  while (bytes < LAST_PAGE &&
         (bytes < needed * 4 || (last && bytes <= last->bytes)))
    bytes *= PAGE_GROWTH;
  struct page *page =
      grow(region, kind, bytes, bytes - (last ? last->bytes : 0));
  if (!page)
    return false;
  struct body *body = (struct body *)region->body;
  uintptr_t start = (uintptr_t)page->memory;
  retire_cursor(body, cursor);
  set_cursor(
      body, cursor,
      (struct rbmm_cursor){
          start, start + bytes - (kind ? bytes % kind->size : 0), kind, page});
  return true;
}

struct body *rbmm_go_attach(rbmm_region *region) {
  struct body *body =
      region->flags & RBMM_JOINED ? rbmm_go_join(region) : rbmm_go_take_body();
  if (body) {
    body->sparse = !(region->flags & RBMM_DENSE);
    body->closed = region->flags & RBMM_CLOSED;
    GO_STORE(region->body, &body->header);
  }
  return body;
}

void *rbmm_go_refill(rbmm_region *region, const struct go_type *kind,
                     size_t bytes) {
  if (region->flags & RBMM_FINITE) {
    rbmm_go_Poll();
    return take_from_frame(region, bytes, true);
  }
  if (bytes > MAX_LARGE)
    return NULL;
  struct body *body = region->body == RBMM_EMPTY ? rbmm_go_attach(region)
                                                 : (struct body *)region->body;
  if (!body || body->dissolved)
    return NULL;
  if (bytes > RBMM_GO_MAX_SMALL)
    return allocate_large(region, kind, bytes);
  struct rbmm_cursor *cursor = find_cursor(body, kind);
  if (!cursor || (cursor->next + bytes > cursor->limit &&
                  !turn_page(region, cursor, kind, bytes)))
    return NULL;
  cursor->next += bytes;
  return (void *)(cursor->next - bytes);
}
