/* What the object files of a link say about using LTO on them.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OBJECTS_H
#define RBMM_OBJECTS_H

#include "words.h"

struct objects {
  bool any_plain; /* has machine code alone */
  bool any_fat;   /* has both machine code and LTO sections */
  bool any_slim;  /* has LTO sections alone */
  /* One works only as machine code: it calls into a library's, or a tool such
     as objcopy or `ld -r` has changed it and not its LTO sections. */
  bool need_machine_code;
  bool explain, require; /* one was compiled with that option */
  struct words defined;
  /* Symbols that machine code uses and its LTO sections do not list, such as
     GCC's built-in functions. The linker will look for them too late. */
  struct words unlisted;
};

/* Adds an object file, or an archive's members. Anything else adds nothing, and
   the linker will complain if there is cause. */
void read_objects(struct objects *objects, const char *path);

#endif
