/* container/heap, for a type whose Push or Pop method takes regions. libgo does
   the rest, on a method table in which that one does nothing. The method is a
   clone, and ignores the regions that it has no parameters for.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define HEAP(name) __asm__("container_1heap." name)

#define REGIONS                                                                \
  void *r0, void *r1, void *r2, void *r3, void *r4, void *r5, void *r6
_Static_assert(RBMM_GO_PARAMETERS == 7, "REGIONS has them all");

typedef void push_clone(void *heap, struct go_any value, REGIONS);
typedef struct go_any pop_clone(void *heap, REGIONS);

struct heap_methods {
  const void *type, *length, *less;
  struct go_any (*pop)(void *heap);
  void (*push)(void *heap, struct go_any value);
  const void *swap;
};

void go_heap_push(struct go_interface heap, struct go_any value) HEAP("Push");
struct go_any go_heap_pop(struct go_interface heap) HEAP("Pop");
struct go_any go_heap_remove(struct go_interface heap, intptr_t index)
    HEAP("Remove");

static void skip_push(void *heap, struct go_any value) {
  (void)heap;
  (void)value;
}

static struct go_any skip_pop(void *heap) {
  (void)heap;
  return (struct go_any){0};
}

static struct heap_methods ordering_only(struct go_interface heap) {
  struct heap_methods methods = *(const struct heap_methods *)heap.methods;
  methods.push = skip_push;
  methods.pop = skip_pop;
  return methods;
}

void rbmm_go_HeapPush(struct go_interface heap, struct go_any value,
                      push_clone *push, REGIONS) {
  struct heap_methods methods = ordering_only(heap);
  push(heap.object, value, r0, r1, r2, r3, r4, r5, r6);
  go_heap_push((struct go_interface){&methods, heap.object}, value);
}

struct go_any rbmm_go_HeapPop(struct go_interface heap, pop_clone *pop,
                              REGIONS) {
  struct heap_methods methods = ordering_only(heap);
  go_heap_pop((struct go_interface){&methods, heap.object});
  return pop(heap.object, r0, r1, r2, r3, r4, r5, r6);
}

struct go_any rbmm_go_HeapRemove(struct go_interface heap, intptr_t index,
                                 pop_clone *pop, REGIONS) {
  struct heap_methods methods = ordering_only(heap);
  go_heap_remove((struct go_interface){&methods, heap.object}, index);
  return pop(heap.object, r0, r1, r2, r3, r4, r5, r6);
}
