/* The libgo back end's data.
   SPDX-License-Identifier: MIT

   A page is an array of one type on the collector's heap, and bodies and page
   headers are collected objects too. So region objects may point anywhere,
   write barriers work on them, any allocation may be left to the collector,
   and whatever this library forgets is ordinary garbage.

   gccgo stops a goroutine only inside the calls that libgo.h says may collect.
   Code between two of them is atomic as far as the collector can tell. */
#ifndef RBMM_GO_BODY_H
#define RBMM_GO_BODY_H

#include <pthread.h>

#include "back-end.h"
#include "lasting/owned.h"
#include "libgo.h"

struct page {
  struct page *next;          /* scanned */
  char *memory;               /* scanned */
  const struct go_type *kind; /* NULL for pointer-free bytes */
  size_t bytes;
  size_t dirty; /* outside a cursor: the prefix that may not be zero */
};

struct body {
  struct rbmm_body header;
  /* Of each cursor, only `page` is scanned. From `next` on, a page is zero. */
  struct rbmm_cursor cursors[RBMM_GO_CURSORS];
  struct page *full; /* scanned: the pages that no cursor has */
  struct body *next; /* scanned: in a cache, or idle in a share */
  struct share
      *share;         /* scanned: while a goroutine has it in a shared region */
  struct owned owned; /* scanned: its regions */
  size_t charge;      /* what it has added to the budget's use */
  uint32_t used;      /* bit N: cursor N has a page */
  bool grew;          /* since the last collection */
  bool turned;        /* took a page since it was attached */
  bool sparse;        /* attached to a region that is not dense */
  bool dissolved;
  bool closed; /* and it has had all the region's objects; see closed.c */
  struct page *sealed; /* the end of `full` that is */
  size_t sealed_bytes;
  uint64_t least_rest; /* the other live bytes, when they were fewest */
  struct rbmm_gauge *gauge;
  /* The list of all bodies, hidden from the collector. */
  struct body *older, *newer;
};

/* What the goroutines that share a region have in common. Each allocates from a
   body of its own, with no lock, and leaves that here when it is done. */
struct share {
  struct body *idle;    /* scanned */
  pthread_mutex_t lock; /* never held across a call that may collect */
  size_t threads;
  atomic_size_t charge; /* of all its bodies */
};

_Static_assert(offsetof(struct body, cursors) ==
                   offsetof(struct rbmm_empty_body, cursors),
               "compiled code finds the cursors here");

extern RBMM_PRIVATE const struct rbmm_back_end rbmm_go_back_end;

extern RBMM_PRIVATE const struct go_string rbmm_go_type_name;

/* The descriptor of one of this back end's own types. */
#define GO_TYPE(bytes, scanned, mask, type_kind)                               \
  {                                                                            \
    .size = (bytes), .pointer_bytes = (scanned), .align = 8, .field_align = 8, \
    .kind = (type_kind), .pointer_mask = (mask), .name = &rbmm_go_type_name    \
  }

static inline struct body *pop_body(struct body **list) {
  struct body *body = *list;
  if (body) {
    GO_STORE(*list, body->next);
    GO_STORE(body->next, NULL);
  }
  return body;
}

static inline void push_body(struct body **list, struct body *body) {
  GO_STORE(body->next, *list);
  GO_STORE(*list, body);
}

static inline void disown(struct owned *owned) {
  for (size_t i = 0; owned->release && i < MOST_OWNED; i++) {
    GO_STORE(owned->regions[i], NULL);
    owned->callers[i] = NULL;
  }
  owned->release = NULL;
}

/* body.c */

/* Returns BYTES zeroed bytes of KIND from REGION, which is neither global nor
   shared, or NULL if they must come from the collector. */
RBMM_PRIVATE void *rbmm_go_refill(rbmm_region *region,
                                  const struct go_type *kind, size_t bytes);

/* Leaves the body's pages, and its region's later objects, to the collector. */
RBMM_PRIVATE void rbmm_go_dissolve(struct body *body);

/* Leaves an idle body's pages to the collector. */
RBMM_PRIVATE void rbmm_go_strip(struct body *body);

/* Frees the objects of a body that no descriptor has, and caches it. */
RBMM_PRIVATE void rbmm_go_release(struct body *body, const char *site);
/* Gives REGION, which has none, a body. Returns NULL if there are too many. */
RBMM_PRIVATE struct body *rbmm_go_attach(rbmm_region *region);

/* closed.c */

/* At the start of a collection: seals a closed body's full pages. Returns false
   if the collector should have them instead. */
RBMM_PRIVATE bool rbmm_go_seal(struct body *body);
RBMM_PRIVATE void rbmm_go_unseal(struct body *body);
/* Check mode: aborts if the body, whose pages are all full, is not closed. */
RBMM_PRIVATE void rbmm_go_verify_closed(const struct body *body,
                                        const char *site);

static inline void open_body(struct body *body) {
  body->closed = false;
  if (body->sealed)
    rbmm_go_unseal(body);
}

/* Comes before an object of REGION's is left to the collector. */
static inline void spill(rbmm_region *region) {
  if (!(region->flags & RBMM_CLOSED))
    return;
  region->flags &= ~RBMM_CLOSED;
  if (region->body != RBMM_EMPTY)
    open_body((struct body *)region->body);
}

/* goroutine.c */

/* A body for REGION, which is RBMM_JOINED, or NULL. */
RBMM_PRIVATE struct body *rbmm_go_join(rbmm_region *region);
/* One user is done with SHARE, and with BODY, which may be NULL. The last frees
   the objects. This does not collect. */
RBMM_PRIVATE void rbmm_go_DecrThreadCnt(struct share *share, struct body *body,
                                        const char *site);

/* headroom.c */

/* At the start of a collection. */
RBMM_PRIVATE void rbmm_go_plan_headroom(void);
extern RBMM_PRIVATE atomic_bool rbmm_go_headroom_due;
RBMM_PRIVATE uint64_t rbmm_go_headroom_bytes(void);
/* May collect. */
RBMM_PRIVATE void rbmm_go_add_headroom(void);

static inline bool is_headroom_due(void) {
  return atomic_load_explicit(&rbmm_go_headroom_due, memory_order_relaxed);
}

/* heap.c */

/* Makes sure that this library hears of collections. LISTENER, unless it is
   NULL, then runs at the start of each, with the world stopped and swept. */
RBMM_PRIVATE void rbmm_go_listen(void (*listener)(void));
/* Returns an empty body, or NULL when there are too many. */
RBMM_PRIVATE struct body *rbmm_go_take_body(void);
RBMM_PRIVATE void rbmm_go_give_body(struct body *body);
/* Returns a zeroed page. */
RBMM_PRIVATE struct page *rbmm_go_take_page(const struct go_type *kind,
                                            size_t bytes);
/* Caches the body's full pages until the next collection. */
RBMM_PRIVATE void rbmm_go_give_pages(struct body *body);
RBMM_PRIVATE void rbmm_go_clear(const struct page *page, size_t bytes);
/* Leaves the body's full pages to the collector. */
RBMM_PRIVATE void rbmm_go_forget_pages(struct body *body);
/* Sets the body's charge against the budget. */
RBMM_PRIVATE void rbmm_go_charge(struct body *body, size_t charge);
/* The part of the budget that no body is charged with. */
RBMM_PRIVATE size_t rbmm_go_budget_left(void);
/* True when so little is left that idle bodies should hold no pages. */
RBMM_PRIVATE bool rbmm_go_budget_tight(void);

#endif
