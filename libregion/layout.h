/* What compiled code knows of libregion: the layout behind the inline
   allocation path, and the entry points that only the plugin calls. The plugin
   and the library both take it from here. Object files have it built in, so
   nothing in this file may change between releases; it may only grow.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_LAYOUT_H
#define RBMM_LAYOUT_H

#include "region.h"

enum {
  /* C: cursor N serves sizes up to (N + 1) * RBMM_C_ALIGN. */
  RBMM_C_ALIGN = 16,
  RBMM_C_CURSORS = 64,
  RBMM_C_MAX_SMALL = RBMM_C_ALIGN * RBMM_C_CURSORS,
  /* Go: cursor 0 serves every pointer-free type, in multiples of
     RBMM_GO_ALIGN; rbmm_go_home picks the cursor of any other type. */
  RBMM_GO_ALIGN = 8,
  RBMM_GO_CURSORS = 16,
  RBMM_GO_MAX_SMALL = 8192,
};

/* Bits of rbmm_region.flags. */
enum {
  /* The program was written for the stock allocator, so any object may be
     left to it when that takes less memory. */
  RBMM_INFERRED = 1 << 0,
  /* Every object stays reachable for as long as the region grows. */
  RBMM_DENSE = 1 << 1,
  RBMM_SHARED = 1 << 2,
  RBMM_GLOBAL = 1 << 3,
  /* A thread's descriptor of a region that another one created. */
  RBMM_JOINED = 1 << 4,
  /* C: some object was left to malloc, so its free is not dead. */
  RBMM_SPILLED = 1 << 5,
  /* It never has a body. `site` is the next byte of a buffer in its creator's
     frame, which the plugin has proved to be large enough. */
  RBMM_FINITE = 1 << 6,
  /* With RBMM_FINITE, in C: it gets one object, of any size. If that does not
     fit in RBMM_SOLE_BYTES, it becomes an ordinary region. */
  RBMM_SOLE = 1 << 7,
  /* With RBMM_DENSE: unless some object is left to the collector, none points
     at any other of the collector's. */
  RBMM_CLOSED = 1 << 8,
};

enum { RBMM_SOLE_BYTES = 128 };

/* The unused end of a page. next <= limit; both are 0 when there is none. */
struct rbmm_cursor {
  uintptr_t next;
  uintptr_t limit;
  const void *kind; /* Go: the page's type descriptor */
  void *page;
};

/* A region that has allocated has a body: this header, then its cursors, then
   whatever its back end needs. Any other region points at rbmm_EmptyBody,
   whose cursors all fail, as do global and shared regions. */
struct rbmm_body {
  const struct rbmm_back_end *back_end;
};

struct rbmm_empty_body {
  struct rbmm_body header;
  struct rbmm_cursor cursors[RBMM_C_CURSORS];
};

static inline unsigned rbmm_c_class(size_t size) {
  return size ? (unsigned)((size - 1) / RBMM_C_ALIGN) : 0;
}

static inline size_t rbmm_c_class_size(unsigned size_class) {
  return ((size_t)size_class + 1) * RBMM_C_ALIGN;
}

static inline unsigned rbmm_go_home(uint32_t type_hash) {
  return 1 + type_hash % (RBMM_GO_CURSORS - 1);
}

static inline size_t rbmm_go_round(size_t bytes) {
  return (bytes + RBMM_GO_ALIGN - 1) & ~(size_t)(RBMM_GO_ALIGN - 1);
}

/* What an object takes of a finite region. */
static inline size_t rbmm_finite_size(size_t bytes) {
  return (bytes + RBMM_C_ALIGN - 1) & ~(size_t)(RBMM_C_ALIGN - 1);
}

extern const struct rbmm_empty_body rbmm_EmptyBody;

/* aligned_alloc and posix_memalign, for an inferred region or the global one.
 */
void *rbmm_AlignedAlloc(rbmm_region *region, size_t alignment, size_t size);
int rbmm_PosixMemalign(rbmm_region *region, void **result, size_t alignment,
                       size_t size);

/* Creation in check or stats mode; otherwise it is inline. */
void rbmm_CreateInferredRegion(rbmm_region *region, uint32_t flags,
                               const char *site);

/* The regions that a caller's objects are in, for a callee that hands those to
   goroutines. The callee may shorten it. */
struct rbmm_region_list {
  rbmm_region *region;
  struct rbmm_region_list *next;
};

/* Starting a goroutine that uses regions. The parent makes a launch, adds each
   region that the goroutine can reach, and has libgo run RBMM_GO_START with it.
   That calls FUNCTION with ARGUMENT and its region parameters, then decrements
   the thread counts. Tracebacks leave out a function with such a name.

   Bit N of PARAMETERS passes the region as the Nth, or adds it to the list that
   is passed there if N is LISTING. Any other is the global region. */
#define RBMM_GO_START "rbmm.start..thunk0"
enum { RBMM_GO_PARAMETERS = 7 };
struct rbmm_launch *rbmm_go_NewLaunch(void (*function)(void), void *argument,
                                      int listing);
void rbmm_go_IncrThreadCnt(struct rbmm_launch *launch, rbmm_region *region,
                           uint32_t parameters);
void rbmm_go_IncrThreadCnts(struct rbmm_launch *launch,
                            struct rbmm_region_list *list, uint32_t parameters);
/* For a parent that has no more use for the region: its count passes to the
   goroutine, and REGION is left empty. */
void rbmm_go_HandOver(struct rbmm_launch *launch, rbmm_region *region,
                      uint32_t parameters);

/* Lets the collector stop this goroutine, now and then, as allocating would. */
void rbmm_go_Poll(void);

/* Starting a thread in C, as for a goroutine. The last two stand for libc's
   functions, and fail as those do if there was no memory for the launch. */
struct rbmm_launch *rbmm_NewLaunch(void (*function)(void), void *argument,
                                   int listing);
void rbmm_ShareRegion(struct rbmm_launch *launch, rbmm_region *region,
                      uint32_t parameters);
void rbmm_ShareRegions(struct rbmm_launch *launch,
                       struct rbmm_region_list *list, uint32_t parameters);
void rbmm_HandOver(struct rbmm_launch *launch, rbmm_region *region,
                   uint32_t parameters);
int rbmm_pthread_create(void *thread, const void *attributes,
                        struct rbmm_launch *launch);
int rbmm_thrd_create(void *thread, struct rbmm_launch *launch);

/* A constructor of every C object file that has both regions and longjmp. */
void rbmm_ExpectJumps(void);

/* A constructor of every object file that uses compact or collected regions and
   is compiled in check mode. */
void rbmm_CheckLasting(void);

/* A constructor of every object file compiled in stats mode. */
void rbmm_StartStats(void);

/* The rest is for the option `profile`. A place starts as zeroes, followed by
   the text of its line in the profile, from KIND on. */
struct rbmm_place {
  uint32_t number;
  rbmm_region global;
};

/* From this bit up, a region's flags are the number of its place. */
enum { RBMM_PLACE_SHIFT = 12 };

void rbmm_StartProfile(void);
/* The flags to add to those of a region that is created at PLACE. */
uint32_t rbmm_ProfileRegion(struct rbmm_place *place);
/* The global region, as the call at PLACE gives it. */
rbmm_region *rbmm_ProfileGlobal(struct rbmm_place *place);
/* Comes before a call that allocates from REGION. */
void rbmm_ProfileCall(struct rbmm_place *place, const rbmm_region *region);
/* Stands for that call on its inline path. */
void rbmm_ProfileBump(struct rbmm_place *place, const rbmm_region *region,
                      size_t size);

#endif
