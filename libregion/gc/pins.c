/* Keeps writable what the kernel is about to write. Where the program would
   fault on a protected page, a system call fails with EFAULT.
   SPDX-License-Identifier: MIT

   A pin is listed and then touched, and every collection touches the listed
   ones again before the threads go on. A thread's pins are a stack in a ring:
   those that longjmp or cancellation leaves behind are harmless, as touching
   changes nothing, and later ones overwrite them. */
#include <limits.h>
#include <sys/socket.h>
#include <sys/uio.h>

#include "body.h"

enum { RING = 32, SEPARATE_BUFFERS = 4 };

struct range {
  uintptr_t start, end;
};

/* The collector neither scans nor protects this. */
struct pins {
  struct pins *next, **link; /* under the collector's lock */
  size_t depth;
  struct range ring[RING];
  /* This saves touching a large buffer for each small read into it. */
  struct range touched;
  GC_word touched_epoch;
  bool touching; /* a signal's handler must leave those two alone */
};

struct pins *rbmm_gc_new_pins(void) {
  struct pins *pins = GC_malloc_atomic_uncollectable(sizeof *pins);
  if (!pins)
    rbmm_die("global=gc", " has no memory for a thread");
  struct pins **first = &rbmm_gc_collector->pins;
  GC_alloc_lock();
  *pins = (struct pins){.next = *first, .link = first};
  if (pins->next)
    pins->next->link = &pins->next;
  *first = pins;
  GC_alloc_unlock();
  return pins;
}

void rbmm_gc_delete_pins(struct pins *pins) {
  GC_alloc_lock();
  *pins->link = pins->next;
  if (pins->next)
    pins->next->link = pins->link;
  GC_alloc_unlock();
  GC_free(pins);
}

static uintptr_t next_page(uintptr_t address) {
  return (address | (RBMM_GC_BLOCK - 1)) + 1;
}

static void touch_again(struct range range) {
  for (uintptr_t at = range.start; at < range.end; at = next_page(at))
    if (GC_base((void *)(at & -(uintptr_t)RBMM_GC_BLOCK)))
      touch(at);
}

void rbmm_gc_touch_pins(void) {
  for (struct pins *pins = rbmm_gc_collector->pins; pins; pins = pins->next)
    for (size_t i = 0; i < RING; i++)
      touch_again(pins->ring[i]);
}

/* The part of those bytes that is in BUFFER's object; none, if that is not the
   collector's. */
static struct range in_heap(const void *buffer, size_t size) {
  const char *object = GC_base((void *)buffer);
  size_t rest = object ? object + GC_size(object) - (const char *)buffer : 0;
  return (struct range){(uintptr_t)buffer,
                        (uintptr_t)buffer + (size < rest ? size : rest)};
}

static void list(struct pins *pins, struct range range) {
  volatile struct range *slot = &pins->ring[pins->depth++ % RING];
  fence();
  slot->end = 0;
  slot->start = range.start;
  slot->end = range.end;
  fence();
}

static void touch_all(struct range range) {
  for (uintptr_t at = range.start; at < range.end; at = next_page(at))
    touch(at);
}

static void make_writable(struct pins *pins, struct range range) {
  if (pins->touching || range.end - range.start <= RBMM_GC_BLOCK) {
    touch_all(range);
    return;
  }
  pins->touching = true;
  fence();
  GC_word epoch = GC_get_gc_no();
  if (epoch != pins->touched_epoch || range.start < pins->touched.start ||
      range.end > pins->touched.end) {
    touch_all(range);
    pins->touched = range;
    pins->touched_epoch = epoch;
  }
  fence();
  pins->touching = false;
}

static size_t depth(void) {
  return rbmm_gc_thread ? rbmm_gc_thread->pins->depth : 0;
}

size_t rbmm_gc_Pin(const void *buffer, size_t size) {
  size_t before = depth();
  if (!protects_pages())
    return before;
  struct range range = in_heap(buffer, size);
  if (range.start < range.end && this_thread()) {
    list(rbmm_gc_thread->pins, range);
    make_writable(rbmm_gc_thread->pins, range);
  }
  return before;
}

/* A ring has no room for a thousand buffers, so one pin spans them. */
static void pin_together(const struct iovec *buffers, size_t count) {
  struct range span = {UINTPTR_MAX, 0};
  for (size_t i = 0; i < count; i++) {
    struct range range = in_heap(buffers[i].iov_base, buffers[i].iov_len);
    if (range.start == range.end)
      continue;
    span.start = range.start < span.start ? range.start : span.start;
    span.end = range.end > span.end ? range.end : span.end;
  }
  if (!span.end || !this_thread())
    return;
  list(rbmm_gc_thread->pins, span);
  for (size_t i = 0; i < count; i++)
    touch_all(in_heap(buffers[i].iov_base, buffers[i].iov_len));
}

size_t rbmm_gc_PinVector(const void *vector, size_t count) {
  const struct iovec *buffers = vector;
  size_t before = depth();
  if (!protects_pages() || !buffers || count > IOV_MAX)
    return before;
  if (count > SEPARATE_BUFFERS)
    pin_together(buffers, count);
  else
    for (size_t i = 0; i < count; i++)
      rbmm_gc_Pin(buffers[i].iov_base, buffers[i].iov_len);
  return before;
}

size_t rbmm_gc_PinMessage(const void *header, size_t size) {
  const struct msghdr *message = header;
  size_t before = rbmm_gc_Pin(message, size);
  if (protects_pages() && message) {
    rbmm_gc_Pin(message->msg_name, message->msg_namelen);
    rbmm_gc_Pin(message->msg_control, message->msg_controllen);
    rbmm_gc_PinVector(message->msg_iov, message->msg_iovlen);
  }
  return before;
}

void rbmm_gc_Unpin(size_t before) {
  while (depth() > before) {
    struct pins *pins = rbmm_gc_thread->pins;
    pins->ring[(pins->depth - 1) % RING].end = 0;
    fence();
    pins->depth--;
  }
}
