/* The parts of libgo 12 (Go 1.18) that the back end uses, declared in C. Each
   layout mirrors the type of the same name in libgo/go/runtime.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_LIBGO_H
#define RBMM_LIBGO_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

struct go_string {
  const char *data;
  intptr_t length;
};

struct go_slice {
  void *data;
  intptr_t length, capacity;
};

enum {
  GO_KIND_BOOL = 1,
  GO_KIND_INT = 2,
  GO_KIND_INT64 = 6,
  GO_KIND_UINT8 = 8,
  GO_KIND_UINTPTR = 12,
  GO_KIND_FLOAT32 = 13,
  GO_KIND_FLOAT64 = 14,
  GO_KIND_COMPLEX128 = 16, /* the numbers lie between */
  GO_KIND_ARRAY = 17,
  GO_KIND_FUNC = 19,
  GO_KIND_MAP = 21,
  GO_KIND_POINTER = 22,
  GO_KIND_SLICE = 23,
  GO_KIND_STRING = 24,
  GO_KIND_STRUCT = 25,
  GO_KIND_MASK = (1 << 5) - 1,
  GO_KIND_DIRECT = 1 << 5,
};

struct go_type {
  size_t size;
  size_t pointer_bytes; /* the prefix that may hold pointers */
  uint32_t hash;
  uint8_t flags, align, field_align, kind;
  const void *equal;
  const uint8_t *pointer_mask; /* a bit for each word of that prefix */
  const struct go_string *name;
  const void *uncommon;
  const void *pointer_to_this;
};

struct go_uncommon {
  const struct go_string *name, *package;
  struct go_slice methods;
};

/* A slice's is the same. */
struct go_pointer_type {
  struct go_type type;
  const struct go_type *element;
};

struct go_func_type {
  struct go_type type;
  bool variadic;
  struct go_slice in, out;
};

struct go_any {
  const struct go_type *type;
  const void *data;
};

struct go_func {
  void (*code)(void);
};

struct go_decoded {
  int32_t rune;
  intptr_t next;
};

struct go_root_list {
  struct go_root_list *next;
  intptr_t count;
  struct {
    void *variable;
    size_t size, pointer_bytes;
    const uint8_t *pointer_mask;
  } root;
};

struct go_memstats {
  uint64_t before_heap_inuse[7];
  uint64_t heap_inuse;
  uint64_t before_pauses[15];
  uint64_t pause_ns[256], pause_end[256];
  uint32_t collections, forced;
};

#define GO_NAME(name) __asm__("runtime." name)

extern uint32_t go_barrier_on GO_NAME("writeBarrier");
extern struct go_memstats go_memstats GO_NAME("memstats");
/* Called at the start of each collection, with the world stopped. */
extern const struct go_func *go_pool_cleanup GO_NAME("poolcleanup");
extern const uint16_t go_class_sizes[] GO_NAME("class__to__size");
extern const uint8_t go_classes_by_8[] GO_NAME("size__to__class8");
extern const uint8_t go_classes_by_128[] GO_NAME("size__to__class128");

/* These may collect, or move the goroutine to another thread. */
void *go_mallocgc(size_t size, const struct go_type *type, bool zero)
    GO_NAME("mallocgc");
void *go_makeslice(const struct go_type *type, intptr_t length,
                   intptr_t capacity) GO_NAME("makeslice");
struct go_slice go_growslice(const struct go_type *type, void *data,
                             intptr_t length, intptr_t capacity,
                             intptr_t needed) GO_NAME("growslice");
struct go_string go_concatstrings(void *buffer, const struct go_string *parts,
                                  intptr_t count) GO_NAME("concatstrings");
struct go_string go_slicebytetostring(void *buffer, const char *bytes,
                                      intptr_t length)
    GO_NAME("slicebytetostring");
struct go_slice go_stringtoslicebyte(void *buffer, struct go_string text)
    GO_NAME("stringtoslicebyte");
struct go_slice go_stringtoslicerune(void *buffer, struct go_string text)
    GO_NAME("stringtoslicerune");
struct go_string go_slicerunetostring(void *buffer, struct go_slice runes)
    GO_NAME("slicerunetostring");
struct go_string go_intstring(void *buffer, int64_t rune) GO_NAME("intstring");
void go_set_finalizer(struct go_any object, struct go_any finalizer)
    GO_NAME("SetFinalizer");
void go_semacquire(uint32_t *semaphore) GO_NAME("semacquire");
void go_semrelease(uint32_t *semaphore) GO_NAME("semrelease");

/* These do neither, since gccgo preempts only where it is asked to. */
void go_barrier_store(void *slot, const void *value) GO_NAME("gcWriteBarrier");
void go_clear_pointers(void *memory, size_t size) GO_NAME("memclrHasPointers");
intptr_t go_copy_slice(const struct go_type *type, void *to, intptr_t room,
                       const void *from, intptr_t count)
    GO_NAME("typedslicecopy");
struct go_decoded go_decoderune(struct go_string text, intptr_t at)
    GO_NAME("decoderune");
void go_register_roots(struct go_root_list *roots) GO_NAME("registerGCRoots");
intptr_t go_pin(void) GO_NAME("procPin"); /* returns the P's number */
void go_unpin(void) GO_NAME("procUnpin");

/* Every store to a word that the collector scans goes through this. */
#define GO_STORE(slot, value)                                                  \
  do {                                                                         \
    if (go_barrier_on)                                                         \
      go_barrier_store(&(slot), value);                                        \
    else                                                                       \
      (slot) = (value);                                                        \
  } while (0)

#endif
