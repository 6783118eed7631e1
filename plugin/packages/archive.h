/* The members of an ar archive. libelf cannot read thin ones.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_ARCHIVE_H
#define RBMM_ARCHIVE_H

#include "text.h"

struct archive {
  struct text contents;
  struct text names; /* the table of long names */
  size_t next;       /* the offset of the next header; may be set */
  bool thin, damaged;
};

struct member {
  struct text data; /* unless the archive is thin */
  /* If it is: the member's file, relative to the archive's directory. With an
     offset, that file is another archive, which has the member there. */
  struct text file;
  size_t offset;
};

/* Fails if CONTENTS is not an archive. */
bool open_archive(struct text contents, struct archive *archive);

/* Fails at the end, or after setting `damaged`. */
bool next_member(struct archive *archive, struct member *member);

#endif
