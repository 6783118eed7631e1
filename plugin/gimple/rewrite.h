/* What the files that rewrite a variant share.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_REWRITE_H
#define RBMM_REWRITE_H

#include "runtime.h"

struct rewriter {
  const unit *u;
  variant *v;
  tree descriptors[MAX_REGIONS]; /* local regions' variables, made on demand */
  tree parameters[MAX_REGION_PARAMETERS];
  int tuned; /* allocations given a fast path so far */
};

/* rewrite.cc */

tree region_value(rewriter *r, int region);
void insert(gimple_seq seq, gimple *stmt, bool after);
/* CALLEE gets the type of its declaration, unless TYPE is given. */
gcall *replace_call(gcall *old, tree callee, tree type,
                    const vec<tree> &arguments);

/* Brings GCC's view of the current function up to date with its new calls. */
void repair_function(void);

/* rewrite-call.cc */

/* Makes the indirect CALL first test for TARGET. Returns the direct call. */
gcall *test_for_target(gcall *call, cgraph_node *target,
                       profile_probability likelihood);
/* Any site but a library call. */
void rewrite_call(rewriter *r, const site *s);

#endif
