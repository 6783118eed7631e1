/* Long-lived regions on libgo's collector: the code behind package region.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_LASTING_H
#define RBMM_GO_LASTING_H

#include "go/allocate.h"
#include "go/heap-bits.h"
#include "lasting/lasting.h"

/* More of libgo 12; see libgo.h. */

enum { GO_KIND_CHANNEL = 18, GO_KIND_INTERFACE = 20 };

struct go_array_type {
  struct go_type type;
  const struct go_type *element, *slice;
  size_t length;
};

struct go_field {
  const struct go_string *name, *package;
  const struct go_type *type;
  const struct go_string *tag;
  size_t doubled_offset; /* plus 1 if it is embedded */
};

/* An interface's is the same, with its methods. */
struct go_struct_type {
  struct go_type type;
  struct go_slice fields;
};

struct go_span {
  const void *links[3];
  uintptr_t start;
  uint64_t before_class[8];
  uint16_t allocated;
  uint8_t span_class; /* odd if its objects have no pointers */
  size_t object_bytes;
};

/* None of these collects. */
struct go_span *go_span_ever(const void *address) GO_NAME("spanOf");
size_t go_object_index(const struct go_span *span, const void *address)
    GO_NAME("mspan.objIndex");
bool go_is_free(const struct go_span *span, size_t index)
    GO_NAME("mspan.isFree");
void go_move(const struct go_type *type, void *to, const void *from)
    GO_NAME("typedmemmove");

static inline unsigned kind_of(const struct go_type *type) {
  return type->kind & GO_KIND_MASK;
}

/* Of a pointer or a slice. */
static inline const struct go_type *element_of(const struct go_type *type) {
  return ((const struct go_pointer_type *)type)->element;
}

/* lasting-heap.c */

RBMM_PRIVATE struct lasting *rbmm_go_new_lasting(enum lasting_kind kind);
/* Tells the collector of a pointer in a new object of an eager region. */
RBMM_PRIVATE void rbmm_go_expose_pointer(const void *slot);
/* Keeps the chunks of a dead region for others, if no collection is marking. */
RBMM_PRIVATE void rbmm_go_cache_chunks(struct lasting *region);

/* lasting-check.c */

/* Has each collection verify REGION, for as long as that lives. */
RBMM_PRIVATE void rbmm_go_watch(struct lasting *region);

/* pointers.c */

/* TYPE is that of the pointer, string, slice or interface that SLOT is part of,
   or NULL for an interface's first word. */
typedef void pointer_visitor(void *context, const void *const *slot,
                             const struct go_type *type);
RBMM_PRIVATE void rbmm_go_each_pointer(const struct go_type *type,
                                       const void *object,
                                       pointer_visitor *visit, void *context);

/* store.c */

/* Makes *VALUE's data a copy in REGION, which is entered. */
RBMM_PRIVATE int rbmm_go_store(struct lasting *region, struct go_any *value);

/* The package's functions. Those that return a string return what is wrong, or
   an empty one. The package has checked the handle. */

struct lasting *rbmm_go_NewCompact(void);
struct lasting *rbmm_go_NewCollected(void);
struct lasting *rbmm_go_NewEager(void);
struct go_string rbmm_go_LastingStore(struct lasting *region,
                                      struct go_any *value);
void rbmm_go_LastingDissolve(struct lasting *region);
struct go_string rbmm_go_LastingNew(struct lasting *region,
                                    struct go_any target);
struct go_string rbmm_go_LastingSlice(struct lasting *region,
                                      struct go_any target, intptr_t length);
struct go_string rbmm_go_LastingString(struct lasting *region,
                                       struct go_string text);
/* The address of *VALUE's value if SLOT points at just that type, or NULL. */
const void *rbmm_go_LastingValue(struct go_any slot,
                                 const struct go_any *value);
/* SLOT is a pointer, and FROM one of its type. */
struct go_string rbmm_go_LastingSet(struct lasting *region, struct go_any slot,
                                    const void *from);

/* The plugin calls these for a collected region that dies with REGION. */
struct lasting *rbmm_go_CreateCollected(rbmm_region *region);
struct lasting *rbmm_go_CreateEager(rbmm_region *region);

#endif
