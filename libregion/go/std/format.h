/* The plain cases of package fmt: the common verbs, on numbers and strings that
   have no methods.
   SPDX-License-Identifier: MIT */
#ifndef RBMM_GO_FORMAT_H
#define RBMM_GO_FORMAT_H

#include "library.h"

enum style { STYLE_PRINTF, STYLE_PRINT, STYLE_PRINTLN };

struct request {
  enum style style;
  struct go_string format; /* for STYLE_PRINTF */
  struct go_slice operands;
};

/* Returns the length of the text, which is at OUT if ROOM is enough; or -1 if
   the request is not a plain one. It runs none of the program's code. */
RBMM_PRIVATE intptr_t rbmm_go_format(const struct request *request, char *out,
                                     intptr_t room);

#endif
