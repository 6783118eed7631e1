/* What the files that rewrite a variant share.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_REWRITE_H
#define RBMM_REWRITE_H

#include "runtime.h"

struct rewriter {
  const unit *u;
  variant *v;
  tree descriptors[MAX_REGIONS]; /* local regions' variables, made on demand */
  tree older[MAX_REGIONS];       /* likewise, the halves that turns remove */
  tree buffers[MAX_REGIONS];     /* likewise, finite regions' */
  tree parameters[MAX_REGION_PARAMETERS];
};

/* rewrite.cc */

tree region_value(rewriter *r, int region);
void insert(gimple_seq seq, gimple *stmt, bool after);
/* CALLEE gets the type of its declaration, unless TYPE is given. */
gcall *replace_call(gcall *old, tree callee, tree type,
                    const vec<tree> &arguments);

/* Brings GCC's view of the current function up to date with its new calls. */
void repair_function(void);

/* fast-path.cc */

void append(basic_block block, gimple_seq seq, location_t location);
/* Puts CALL in a block of its own, and a new, likelier block beside it. Returns
   the edge out of that one, and sets the edges that lead to and from CALL. */
edge branch_around(gcall *call, edge *to_call, edge *from_call);
/* If the size is known, makes CALL, which has replaced S, the slow path of an
   inline bump. */
void inline_bump(const unit *u, gcall *call, const site *s);
/* The same where S allocates from a finite region. */
void inline_finite(const unit *u, gcall *call, const site *s);

/* places.cc. CALL allocates from the region that is its first argument. */

/* PLACE may be NULL. */
tree flags_with_place(gimple_seq *seq, tree flags, tree place);
/* Here CALL is any that needs the result. */
tree global_region_of(gcall *call, tree place);
void announce_call(gcall *call, tree place);
/* Adds to the inline path of S, if it has a place. */
void announce_bump(gimple_seq *seq, gcall *call, const site *s);

/* rewrite-free.cc: each makes something run only if a region has spilled. */

/* This comes before the steps are inserted. */
void skip_loop(rewriter *r, const dead_loop *dead);
void skip_free(rewriter *r, const site *s);

/* rewrite-call.cc */

/* Makes the indirect CALL first test for TARGET. Returns the direct call. */
gcall *test_for_target(gcall *call, cgraph_node *target,
                       profile_probability likelihood);
/* Any site but a library call. */
void rewrite_call(rewriter *r, const site *s);

#endif
