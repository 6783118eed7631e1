/* Turns a signature in gccgo's export data into tags.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SIGNATURE_H
#define RBMM_SIGNATURE_H

#include "tags.h"
#include "text.h"

/* Each is what follows "type N " in the export data, methods included. The
   first is a placeholder, since numbering starts at 1. */
struct types {
  struct text *items;
  int count;
};

/* Takes "NAME <esc:0xN> <type N>" and adds its tag. */
bool take_receiver(struct text *line, const struct types *types,
                   struct tags *tags);

/* LINE is what follows the opening parenthesis, without any "<inl:N>". */
bool read_signature(struct text line, const struct types *types,
                    struct tags *tags);

#endif
