/* What Store copies of a Go value, and what it leaves as a reference.
   SPDX-License-Identifier: MIT */
#include "lasting-go.h"
#include "lasting/walk.h"

enum { KNOWN_TYPES = 16 };

struct go_walk {
  struct rbmm_walk walk;
  const struct go_type *plain[KNOWN_TYPES]; /* lately found not to be opaque */
};

/* Their objects are known by their addresses: to the run-time system, to a
   finalizer, or to a comparison. */
static bool is_opaque_package(struct go_string path) {
  static const char *const roots[] = {"errors", "internal", "os",   "reflect",
                                      "region", "runtime",  "sync", "time"};
  const char *slash = memchr(path.data, '/', (size_t)path.length);
  size_t length = slash ? (size_t)(slash - path.data) : (size_t)path.length;
  for (size_t i = 0; i < sizeof roots / sizeof *roots; i++)
    if (strlen(roots[i]) == length && memcmp(roots[i], path.data, length) == 0)
      return true;
  return false;
}

static bool is_opaque(struct go_walk *go, const struct go_type *type) {
  const struct go_type **known = &go->plain[type->hash % KNOWN_TYPES];
  const struct go_uncommon *named = type->uncommon;
  if (*known == type || !named || !named->package)
    return false;
  if (is_opaque_package(*named->package))
    return true;
  *known = type;
  return false;
}

static struct objects row_of(const void *start, size_t count,
                             const struct go_type *type) {
  return (struct objects){start, count, type->size,
                          type->pointer_bytes ? type : NULL};
}

static void find_type(void *context, const void *const *slot,
                      const struct go_type *type) {
  (void)slot;
  *(const struct go_type **)context = type;
}

static struct objects pointer_target(struct go_walk *go, const void *pointer,
                                     const struct go_type *type) {
  return kind_of(type) == GO_KIND_POINTER && !is_opaque(go, element_of(type))
             ? row_of(pointer, 1, element_of(type))
             : (struct objects){0};
}

/* A direct value is a pointer, perhaps as a structure's only field. */
static struct objects value_target(struct go_walk *go, struct go_any value) {
  if (!value.type)
    return (struct objects){0};
  if (!(value.type->kind & GO_KIND_DIRECT))
    return row_of(value.data, 1, value.type);
  const struct go_type *pointer = value.type;
  rbmm_go_each_pointer(value.type, &value.data, find_type, &pointer);
  return pointer_target(go, value.data, pointer);
}

static struct objects target_of(struct go_walk *go, const void *const *slot,
                                const struct go_type *type) {
  switch (kind_of(type)) {
  case GO_KIND_STRING:
    return (struct objects){*slot, ((const struct go_string *)slot)->length, 1,
                            NULL};
  case GO_KIND_SLICE:
    return row_of(*slot, ((const struct go_slice *)slot)->capacity,
                  element_of(type));
  case GO_KIND_INTERFACE: {
    const void *first = slot[-1];
    bool has_methods = ((const struct go_struct_type *)type)->fields.length;
    const struct go_type *held =
        first && has_methods ? *(const struct go_type *const *)first : first;
    return value_target(go, (struct go_any){held, *slot});
  }
  default:
    return pointer_target(go, *slot, type);
  }
}

/* The root is copied even if it is a package's variable. */
static bool overlaps(struct objects a, struct objects b) {
  return (uintptr_t)a.start < (uintptr_t)b.start + b.count * b.size &&
         (uintptr_t)b.start < (uintptr_t)a.start + a.count * a.size;
}

static void follow(void *context, const void *const *slot,
                   const struct go_type *type) {
  struct go_walk *go = context;
  struct objects target =
      type && *slot ? target_of(go, slot, type) : (struct objects){0};
  if (target.start && !go_span_in_use(target.start) &&
      !overlaps(target, go->walk.root))
    target.start = NULL;
  rbmm_walk_follow(&go->walk, slot, target);
}

static void trace(struct rbmm_walk *walk, const char *object,
                  const void *type) {
  rbmm_go_each_pointer(type, object, follow, walk);
}

int rbmm_go_store(struct lasting *region, struct go_any *value) {
  static const uint64_t nowhere;
  struct go_walk go = {
      .walk = {.region = region, .trace = trace, .nowhere = &nowhere}};
  struct objects root = value_target(&go, *value);
  if (!root.start || !root.size)
    return 0;
  const void *copy = rbmm_walk_store(&go.walk, root);
  if (copy)
    GO_STORE(value->data, copy);
  return go.walk.error;
}
