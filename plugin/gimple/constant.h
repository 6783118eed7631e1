/* Reading constants: Go's method tables and type descriptors above all.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_CONSTANT_H
#define RBMM_CONSTANT_H

#include "words.h"

/* NULL if DECL may change, or is not known here. */
tree constant_value(tree decl);

/* Whether nothing can be stored in DECL, or through a pointer read from it.
   With CODE_MATTERS, it must not lead to a function either. */
bool is_inert(tree decl, bool code_matters);

/* What a Go type descriptor says. */
struct go_descriptor {
  uint64_t size, pointer_bytes;
  uint32_t hash;
};
/* Returns false if ADDRESS is not that of a descriptor defined in this unit. */
bool read_go_descriptor(tree address, go_descriptor *out);
/* The same for the elements of a slice type. */
bool read_element_descriptor(tree address, go_descriptor *out);
/* The descriptor of the type whose method table is DECL, or NULL. */
tree table_descriptor(tree decl);

/* Whether DESCRIPTOR's type has no methods, and holds nothing whose methods fmt
   could call. */
bool is_plain_type(tree descriptor);

struct method {
  int function;
  int64_t slot;   /* see method_slot */
  int64_t offset; /* in a table */
};

/* Stands for a method's name. That of a function value is 0. */
int64_t method_slot(const char *name, size_t length);
int64_t field_slot(tree field);

/* Both return false unless DECL is such a thing, and all of its functions have
   summaries. A table is a method table, and then sets *DESCRIPTOR, or is what a
   function value points at. */
bool read_table(const unit *u, tree decl, vec<method> *methods,
                tree *descriptor);
bool read_methods(const unit *u, tree descriptor, vec<method> *methods);

#endif
