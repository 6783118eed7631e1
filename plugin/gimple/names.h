/* The source's own names for what GIMPLE holds. They last as long as the
   compiler, and each is NULL where the source has none.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_NAMES_H
#define RBMM_NAMES_H

#include "unit.h"

const char *format_text(const char *format, ...) ATTRIBUTE_PRINTF_1;

/* NAME is a DECL_NAME. A Go package's directories are left out. */
const char *written_name(const unit *u, const char *name);
const char *function_label(const unit *u, tree decl);
/* If STMT is part of an inlined function of another package's, or of a system
   header's, the one that the source calls. The rest of this file takes STMT to
   be at that call. */
const char *inlined_library_label(const unit *u, const gimple *stmt);
const char *called_label(const unit *u, const gcall *call);
/* REF, or if it goes through the address of a variable or member, that. */
tree plain_reference(tree ref);
/* Such as `list->next`. */
const char *reference_label(const unit *u, tree ref);
/* The last field that REF names. */
const char *field_label(const unit *u, tree ref);
/* REF, or if it names no field, a reference to the same place that does. */
tree named_twin(const unit *u, tree ref);

/* The function in whose source STMT of V stands, though it be inlined. */
const char *enclosing_function(const unit *u, const variant *v, gimple *stmt);
/* Adds the blocks that STMT was inlined as, innermost first. */
void find_inlined_calls(gimple *stmt, vec<tree> *blocks);

/* Where STMT is, or failing that its nearest neighbour, or FUNCTION. */
location_t place_of(gimple *stmt, tree function);

/* CALL allocates: what the source wrote, such as `malloc` or `slice`. */
const char *allocator_label(const unit *u, const gcall *call, const model *m);

#endif
