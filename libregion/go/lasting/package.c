/* The functions that package region calls.
   SPDX-License-Identifier: MIT */
#include "lasting-go.h"

#define PROBLEM(text) ((struct go_string){text, sizeof(text) - 1})

/* The limit of libgo's own allocations. */
#define MAX_BYTES ((size_t)1 << 48)

enum { POLL_PERIOD = 256 };

static const struct go_string no_problem;
static const uint64_t nothing; /* where objects of no size are */

struct lasting *rbmm_go_NewCompact(void) {
  return rbmm_go_new_lasting(LASTING_COMPACT);
}

struct lasting *rbmm_go_NewCollected(void) {
  return rbmm_go_new_lasting(LASTING_COLLECTED);
}

struct lasting *rbmm_go_NewEager(void) {
  return rbmm_go_new_lasting(LASTING_EAGER);
}

struct go_string rbmm_go_LastingStore(struct lasting *region,
                                      struct go_any *value) {
  rbmm_lasting_enter(region);
  struct go_string problem =
      region->state != LASTING_WHOLE ? PROBLEM("the region is dissolved")
      : rbmm_go_store(region, value) ? PROBLEM("out of memory")
                                     : no_problem;
  rbmm_lasting_leave(region);
  return problem;
}

void rbmm_go_LastingDissolve(struct lasting *region) {
  rbmm_lasting_enter(region);
  rbmm_lasting_dissolve(region);
  rbmm_lasting_leave(region);
}

struct assignment {
  struct lasting *region;
  ptrdiff_t distance; /* from the value to the slot */
  size_t outgoing;
};

static void count_outgoing(void *context, const void *const *word,
                           const struct go_type *type) {
  (void)type;
  struct assignment *a = context;
  a->outgoing += is_outgoing(a->region, *word);
}

static void refer(void *context, const void *const *word,
                  const struct go_type *type) {
  (void)type;
  struct assignment *a = context;
  rbmm_lasting_refer(a->region, (const void *)((uintptr_t)word + a->distance),
                     is_outgoing(a->region, *word) ? *word : NULL);
}

/* Nothing collects between the change of the table and that of the slot. */
static void assign(struct lasting *region, const struct go_type *type,
                   void *slot, const void *from) {
  if (is_unscanned(region)) {
    struct assignment a = {region, (uintptr_t)slot - (uintptr_t)from, 0};
    rbmm_go_each_pointer(type, from, count_outgoing, &a);
    rbmm_lasting_reserve(region, a.outgoing);
    rbmm_go_each_pointer(type, from, refer, &a);
  }
  go_move(type, slot, from);
}

const void *rbmm_go_LastingValue(struct go_any slot,
                                 const struct go_any *value) {
  if (!slot.type || kind_of(slot.type) != GO_KIND_POINTER || !slot.data ||
      element_of(slot.type) != value->type)
    return NULL;
  return value->type->kind & GO_KIND_DIRECT ? &value->data : value->data;
}

struct go_string rbmm_go_LastingSet(struct lasting *region, struct go_any slot,
                                    const void *from) {
  const struct go_type *type = element_of(slot.type);
  if (!type->size)
    return no_problem;
  rbmm_lasting_enter(region);
  bool allowed = region->state == LASTING_DISSOLVED ||
                 rbmm_lasting_holds(region, slot.data, type->size);
  if (allowed)
    assign(region, type, (void *)slot.data, from);
  rbmm_lasting_leave(region);
  return allowed ? no_problem : PROBLEM("the slot is not in this region");
}

struct marking {
  struct chunk *chunk; /* NULL in an eager region */
  unsigned steps;
};

static void mark_pointer(void *context, const void *const *slot,
                         const struct go_type *type) {
  (void)type;
  struct marking *m = context;
  if (m->chunk)
    note_pointer(m->chunk, slot);
  else
    rbmm_go_expose_pointer(slot);
  if (++m->steps % POLL_PERIOD == 0)
    rbmm_go_Poll();
}

/* TYPE is NULL for text. A collected region never dissolves, so only check mode
   needs to know where its pointers are. */
static void *new_objects(struct lasting *region, const struct go_type *type,
                         size_t count) {
  size_t size = type ? type->size : 1;
  if (!size || !count)
    return (void *)&nothing;
  rbmm_lasting_enter(region);
  char *objects = rbmm_lasting_allocate(region, count * size, 0);
  bool eager = region->kind == LASTING_EAGER;
  if (type && type->pointer_bytes && (eager || rbmm_lasting_checked)) {
    struct marking m = {eager ? NULL : region->ops->chunk_at(objects), 0};
    for (size_t i = 0; i < count; i++)
      rbmm_go_each_pointer(type, objects + i * size, mark_pointer, &m);
  }
  rbmm_lasting_leave(region);
  return objects;
}

/* The type that TARGET points at, if that is of KIND; otherwise NULL. */
static const struct go_type *variable_type(struct go_any target,
                                           unsigned kind) {
  return target.type && kind_of(target.type) == GO_KIND_POINTER &&
                 target.data && kind_of(element_of(target.type)) == kind
             ? element_of(target.type)
             : NULL;
}

/* TARGET may itself be in a region, whose table then has to know. */
static void deliver(struct lasting *region, struct go_any target,
                    const void *from) {
  const struct go_type *type = element_of(target.type);
  const struct chunk *chunk = region->ops->chunk_at(target.data);
  struct lasting *holder = chunk ? chunk->region : NULL;
  if (holder && (holder != region ||
                 __atomic_load_n(&region->references, __ATOMIC_RELAXED)))
    rbmm_go_LastingSet(holder, target, from);
  else
    go_move(type, (void *)target.data, from);
}

struct go_string rbmm_go_LastingNew(struct lasting *region,
                                    struct go_any target) {
  const struct go_type *type = variable_type(target, GO_KIND_POINTER);
  if (!type)
    return PROBLEM("the argument is not the address of a pointer");
  void *object = new_objects(region, element_of(type), 1);
  deliver(region, target, &object);
  return no_problem;
}

struct go_string rbmm_go_LastingSlice(struct lasting *region,
                                      struct go_any target, intptr_t length) {
  const struct go_type *type = variable_type(target, GO_KIND_SLICE);
  size_t bytes = 0;
  if (!type)
    return PROBLEM("the argument is not the address of a slice");
  if (length < 0 ||
      __builtin_mul_overflow(element_of(type)->size, length, &bytes) ||
      bytes > MAX_BYTES)
    return PROBLEM("the length is out of range");
  struct go_slice slice = {
      new_objects(region, element_of(type), (size_t)length), length, length};
  deliver(region, target, &slice);
  return no_problem;
}

struct go_string rbmm_go_LastingString(struct lasting *region,
                                       struct go_string text) {
  if (!text.length)
    return (struct go_string){0};
  char *copy = new_objects(region, NULL, (size_t)text.length);
  return (struct go_string){memcpy(copy, text.data, (size_t)text.length),
                            text.length};
}
