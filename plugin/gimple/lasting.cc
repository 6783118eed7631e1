/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "lasting.h"

#include "operand.h"

static bool is_of_lasting_regions(const char *name) {
  return startswith(name, "region.") ||
         (startswith(name, "rbmm_") &&
          (endswith(name, "Compact") || endswith(name, "Collected") ||
           endswith(name, "Eager")));
}

bool uses_lasting_regions(void) {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    if (TREE_PUBLIC(node->decl) && DECL_EXTERNAL(node->decl) &&
        is_of_lasting_regions(symbol_name(node->decl)))
      return true;
  }
  return false;
}
