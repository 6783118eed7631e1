/* What the linker's options and inputs say about using LTO.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_LINK_H
#define RBMM_LINK_H

#include "command.h"
#include "objects.h"

struct link {
  struct objects objects;
  bool only_libc; /* it has no other input, and no option that could add one */
  bool defeats_lto; /* which would change what it makes */
  /* The symbols of a malloc that it defines or wraps. */
  struct words allocator;
};

/* Reads the files that COMMAND names, and the archives in its -L
   directories. */
struct link examine_link(const struct command *command);

#endif
