/* What the collector's generational mode must know of the C library, as it
   protects the heap's pages and takes SIGSEGV.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_KERNEL_H
#define RBMM_KERNEL_H

#include <stdbool.h>

/* How much the kernel may write at an argument, which is never more than the
   rest of its object. A '.' is nothing. */
enum written {
  WRITTEN_RECORD = 'w',  /* at most MAX_RECORD bytes */
  WRITTEN_BUFFER = 'b',  /* the product of the factors */
  WRITTEN_POLLED = 'p',  /* so many of struct pollfd */
  WRITTEN_VECTOR = 'v',  /* the buffers of so many of struct iovec */
  WRITTEN_MESSAGE = 'm', /* a struct msghdr, and its buffers */
  WRITTEN_REST = 'r',
  WRITTEN_FACTOR = 'n',
};

enum { MAX_RECORD = 512 };

/* A letter for each of the first arguments of a function that has a model; or
   NULL if the kernel writes at none. */
const char *written_by_kernel(const char *name);

/* Whether a program that uses this function must do without generations. */
bool rules_out_generations(const char *name);
/* Whether it must if it calls this one other than by way of its wrapper. */
bool needs_wrapper_for_generations(const char *name);

#endif
