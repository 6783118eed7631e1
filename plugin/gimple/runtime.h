/* libregion as GIMPLE: its declarations, and its inline fast paths.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_RUNTIME_H
#define RBMM_RUNTIME_H

#include "unit.h"

/* For GCC's collector: the declarations made so far. */
extern const ggc_root_tab runtime_roots[];

tree new_descriptor(void);
tree global_region(void);

/* Calls one of the operations that take only a region. */
gimple *build_operation(const char *name, tree region);

/* SITE is NULL outside check mode. */
void build_creation(gimple_seq *seq, const rbmm_options *options,
                    tree descriptor, tree flags, const char *site);
/* FLAGS, with RBMM_GLOBAL too if REGION has that. */
tree inherit_global_flag(gimple_seq *seq, tree flags, tree region);

/* Starting a goroutine; see layout.h. */
tree build_launch(gimple_seq *seq, tree function, tree argument, int listing);
void build_sharing(gimple_seq *seq, const char *name, tree launch, tree regions,
                   unsigned parameters);
tree build_list_cell(gimple_seq *seq, tree region, tree next);
tree goroutine_start(void);

/* An external function that throws nothing, declared once. */
tree declare_function(const char *name, tree type);

/* The declaration of what replaces CALL, which has model M. */
tree replacement_decl(const gcall *call, const model *m);

/* If the size is known, makes CALL, a replacement for M, the slow path of an
   inline bump. */
void inline_bump(gcall *call, const model *m);

/* Makes this object file start the statistics. */
void emit_stats_constructor(void);

#endif
