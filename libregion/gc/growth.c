/* Has the collector's heap grow upwards.
   SPDX-License-Identifier: MIT

   The collector keeps the end of its last mapping in a variable that it scans.
   Linux maps downwards, so that is the start of some object. It then keeps a
   whole long-lived region alive, or a queue, until the heap grows; and each
   minor collection in between makes the queue longer. The variable is also the
   hint for the next mapping, so one made just below a gap has the heap grow
   upwards from then on. */
#include <errno.h>
#include <string.h>
#include <sys/mman.h>

#include "collector.h"

enum { FIRST_SECTION = 2 << 20, ATTEMPTS = 3, MOST_PLUGS = 64 };

#define GAP ((size_t)1 << 40)

struct plug {
  void *start;
  size_t bytes;
};

static void *reserve(size_t bytes) {
  return mmap(NULL, bytes, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
}

/* Fills the holes above GAP that a section could take, such as those around
   malloc's arenas. Linux may pad a plug as large as the section, to align it.
   Returns the number of plugs. */
static size_t plug_holes(const void *gap, struct plug *plugs) {
  size_t count = 0;
  for (size_t bytes = GAP / 2;
       bytes >= FIRST_SECTION / 2 && count < MOST_PLUGS;) {
    void *start = reserve(bytes);
    if (start != MAP_FAILED && (uintptr_t)start > (uintptr_t)gap) {
      plugs[count++] = (struct plug){start, bytes};
      continue;
    }
    if (start != MAP_FAILED)
      munmap(start, bytes);
    bytes /= 2;
  }
  return count;
}

/* Whether the collector's last mapping is now just below GAP. It may have found
   room at its hint instead, or have mapped its tables since. */
static bool map_below(const char *gap) {
  struct plug plugs[MOST_PLUGS];
  size_t count = plug_holes(gap, plugs);
  size_t before = GC_get_obtained_from_os_bytes();
  GC_expand_hp(FIRST_SECTION);
  for (; count; count--)
    munmap(plugs[count - 1].start, plugs[count - 1].bytes);
  explicit_bzero(plugs, sizeof plugs); /* the heap may come to lie there */
  return (const char *)GC_least_plausible_heap_addr < gap &&
         GC_get_obtained_from_os_bytes() - before <= FIRST_SECTION;
}

/* Each attempt's gap lies below all that the earlier ones mapped. */
static void map_below_gap(void) {
  void *gaps[ATTEMPTS];
  size_t count = 0;
  while (count < ATTEMPTS && (gaps[count] = reserve(GAP)) != MAP_FAILED)
    if (map_below(gaps[count++]))
      break;
  for (; count; count--)
    munmap(gaps[count - 1], GAP);
  explicit_bzero(gaps, sizeof gaps);
}

void rbmm_gc_grow_upwards(void) {
  static pthread_once_t once = PTHREAD_ONCE_INIT;
  int saved = errno;
  pthread_once(&once, map_below_gap);
  errno = saved;
}
