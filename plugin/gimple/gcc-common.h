/* GCC's headers, in the order they need, and the plain C parts of the plugin.
   Differences between GCC's versions belong here and nowhere else.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_GCC_COMMON_H
#define RBMM_GCC_COMMON_H

// clang-format off
#include <gcc-plugin.h>
#include <backend.h>
#include <target.h>
#include <rtl.h>
#include <tree.h>
#include <gimple.h>
#include <cfghooks.h>
#include <predict.h>
#include <tree-pass.h>
#include <ssa.h>
#include <stringpool.h>
#include <attribs.h>
#include <cgraph.h>
#include <context.h>
#include <diagnostic-core.h>
#include <file-prefix-map.h>
#include <fold-const.h>
#include <stor-layout.h>
#include <cfganal.h>
#include <cfgloop.h>
#include <gimple-iterator.h>
#include <gimple-walk.h>
#include <gimple-fold.h>
#include <gimplify.h>
#include <langhooks.h>
#include <opts.h>
#include <toplev.h>
#include <value-prof.h>
#include <output.h>
#include <tree-cfg.h>
#include <tree-dfa.h>
#include <tree-eh.h>
#include <tree-inline.h>
#include <tree-into-ssa.h>
#include <ipa-param-manipulation.h>
#include <ipa-modref-tree.h>
#include <ipa-modref.h>
// clang-format on

extern "C" {
#include "analysis/array.h"
#include "analysis/components.h"
#include "analysis/parameters.h"
#include "analysis/print.h"
#include "analysis/program.h"
#include "analysis/solve.h"
#include "analysis/targets.h"
#include "analysis/trace.h"
#include "analysis/wording.h"
#include "gc/region-gc.h"
#include "go/libgo.h"
#include "layout.h"
#include "models/kernel.h"
#include "models/model.h"
#include "packages/format.h"
#include "packages/tags.h"
}

static inline void forget_modref_summaries(void) {
#if BUILDING_GCC_MAJOR >= 12
  ipa_modref_cc_finalize();
#else
  ipa_modref_c_finalize();
#endif
}

#if BUILDING_GCC_MAJOR < 12
static inline bool startswith(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}
#endif

static inline void forbid_warnings(gimple *stmt) {
#if BUILDING_GCC_MAJOR >= 12
  suppress_warning(stmt);
#else
  gimple_set_no_warning(stmt, true);
#endif
}

#endif
