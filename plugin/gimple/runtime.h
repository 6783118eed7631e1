/* libregion as GIMPLE: its declarations and its data.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_RUNTIME_H
#define RBMM_RUNTIME_H

#include "unit.h"

/* For GCC's collector: the declarations made so far. */
extern const ggc_root_tab runtime_roots[];

tree new_descriptor(void);
tree new_buffer(int64_t bytes); /* for a finite region */
tree global_region(void);

/* Memory of libregion's. It may alias anything, and never traps. */
tree load(gimple_seq *seq, tree type, tree pointer, size_t offset);
void store(gimple_seq *seq, tree pointer, size_t offset, tree value);

/* Calls one of the operations that take only a region. */
gimple *build_operation(const char *name, tree region);

/* SITE is NULL outside check mode. */
void build_creation(gimple_seq *seq, const rbmm_options *options,
                    tree descriptor, tree flags, const char *site);
void build_finite_creation(gimple_seq *seq, const rbmm_options *options,
                           tree descriptor, tree flags, tree buffer);
/* Two descriptors change bodies. */
void build_exchange(gimple_seq *seq, tree first, tree second);
/* FLAGS, with RBMM_GLOBAL too if REGION has that. */
tree inherit_global_flag(gimple_seq *seq, tree flags, tree region);

/* Starting a thread or goroutine; see layout.h. */
tree build_launch(gimple_seq *seq, const char *name, tree function,
                  tree argument, int listing);
void build_sharing(gimple_seq *seq, const char *name, tree launch, tree regions,
                   unsigned parameters);
tree build_list_cell(gimple_seq *seq, tree region, tree next);
tree goroutine_start(void);

/* An external function that throws nothing, declared once. */
tree declare_function(const char *name, tree type);

/* What C's back end calls its function NAME. */
const char *back_end_name(const unit *u, const char *name);
/* The declaration of what replaces CALL, which has model M. */
tree replacement_decl(const unit *u, const gcall *call, const model *m);
/* The type that it returns, in C. */
tree replacement_result(const model *m);

/* Whether CALL, of M's function or its replacement, asks for a size that is
   known. M is MODEL_BUMPS. */
bool constant_size(const gcall *call, const model *m, size_t *size);

/* Makes this object file call NAME before the program's own constructors. */
void emit_constructor(const char *name);

#endif
