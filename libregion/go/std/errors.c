/* errors.New. The error gets a copy of the text, which can therefore be in a
   region.
   SPDX-License-Identifier: MIT */
#include "library.h"

struct go_interface go_new_error(struct go_string text) __asm__("errors.New");

struct go_interface rbmm_go_NewError(struct go_string text) {
  return go_new_error(copy_text(&rbmm_GlobalRegion, text));
}
