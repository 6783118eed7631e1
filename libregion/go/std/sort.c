/* Package sort, without its allocations. libgo still does the sorting, so the
   comparisons and the order of equal elements are the same.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define SORT(name) __asm__("sort." name)

enum { MAX_ELEMENT = 256 };

typedef void method(void);

/* Sorting does not look at the type. */
struct sort_methods {
  const struct go_type *type;
  method *length, *less, *swap;
};

struct sorter {
  char *data;
  intptr_t length;
  const struct go_type *element;
  const struct go_func *less;
};

void go_sort(struct go_interface data) SORT("Sort");
void go_stable(struct go_interface data) SORT("Stable");
void go_sort_slice(struct go_any slice, const struct go_func *less)
    SORT("Slice");
void go_stable_slice(struct go_any slice, const struct go_func *less)
    SORT("SliceStable");
method go_ints_length SORT("IntSlice.Len"), go_ints_less SORT("IntSlice.Less"),
    go_ints_swap SORT("IntSlice.Swap");
method go_floats_length SORT("Float64Slice.Len"),
    go_floats_less SORT("Float64Slice.Less"),
    go_floats_swap SORT("Float64Slice.Swap");
method go_strings_length SORT("StringSlice.Len"),
    go_strings_less SORT("StringSlice.Less"),
    go_strings_swap SORT("StringSlice.Swap");

void rbmm_go_SortInts(struct go_slice slice) {
  static const struct sort_methods methods = {NULL, go_ints_length,
                                              go_ints_less, go_ints_swap};
  go_sort((struct go_interface){&methods, &slice});
}

void rbmm_go_SortFloat64s(struct go_slice slice) {
  static const struct sort_methods methods = {NULL, go_floats_length,
                                              go_floats_less, go_floats_swap};
  go_sort((struct go_interface){&methods, &slice});
}

void rbmm_go_SortStrings(struct go_slice slice) {
  static const struct sort_methods methods = {NULL, go_strings_length,
                                              go_strings_less, go_strings_swap};
  go_sort((struct go_interface){&methods, &slice});
}

static intptr_t length(const struct sorter *s) { return s->length; }

static bool less(const struct sorter *s, intptr_t i, intptr_t j) {
  bool (*code)(intptr_t, intptr_t) =
      (bool (*)(intptr_t, intptr_t))s->less->code;
  return __builtin_call_with_static_chain(code(i, j), s->less);
}

static RBMM_NOINLINE void swap_with_barrier(const struct go_type *type, char *a,
                                            char *b) {
  _Alignas(void *) char saved[MAX_ELEMENT];
  memcpy(saved, a, type->size);
  go_copy_slice(type, a, 1, b, 1);
  go_copy_slice(type, b, 1, saved, 1);
}

static inline void exchange(char *a, char *b, size_t size, size_t step) {
  for (size_t at = 0; at < size; at += step) {
    uint64_t first = 0, second = 0;
    memcpy(&first, a + at, step);
    memcpy(&second, b + at, step);
    memcpy(a + at, &second, step);
    memcpy(b + at, &first, step);
  }
}

static void swap(const struct sorter *s, intptr_t i, intptr_t j) {
  size_t size = s->element->size;
  char *a = s->data + (size_t)i * size, *b = s->data + (size_t)j * size;
  if (s->element->pointer_bytes && go_barrier_on)
    swap_with_barrier(s->element, a, b);
  else if (size % sizeof(uint64_t) == 0)
    exchange(a, b, size, sizeof(uint64_t));
  else if (size % sizeof(uint32_t) == 0)
    exchange(a, b, size, sizeof(uint32_t));
  else
    exchange(a, b, size, 1);
}

/* Returns false if X is for libgo. */
static bool sort_by(void (*sort)(struct go_interface), struct go_any x,
                    const struct go_func *is_less) {
  static const struct sort_methods methods = {NULL, (method *)length,
                                              (method *)less, (method *)swap};
  if (!x.type || (x.type->kind & GO_KIND_MASK) != GO_KIND_SLICE || !is_less)
    return false;
  const struct go_slice *slice = x.data;
  struct sorter sorter = {slice->data, slice->length,
                          ((const struct go_pointer_type *)x.type)->element,
                          is_less};
  if (sorter.element->size > MAX_ELEMENT)
    return false;
  sort((struct go_interface){&methods, &sorter});
  return true;
}

void rbmm_go_SortSlice(struct go_any x, const struct go_func *is_less) {
  if (!sort_by(go_sort, x, is_less))
    go_sort_slice(x, is_less);
}

void rbmm_go_SortSliceStable(struct go_any x, const struct go_func *is_less) {
  if (!sort_by(go_stable, x, is_less))
    go_stable_slice(x, is_less);
}
