/* What a Go function of another package does with each parameter, where there
   is no summary: from gccgo's escape tags, or from our own table.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_TAGS_H
#define RBMM_TAGS_H

#include <stdbool.h>
#include <stdint.h>

#include "imports.h"

enum { MAX_TAGGED_PARAMETERS = 16 };

enum treatment {
  /* The pointers in the parameter may be kept. */
  TREATMENT_KEPT,
  /* They are not kept. But pointers in the objects that they point at may be
     kept, returned, or replaced by pointers to the collector's heap. */
  TREATMENT_OPENED,
  /* No pointer reachable from the parameter is kept, moved or replaced. */
  TREATMENT_READ,
  /* The operands of fmt's functions. Those that lead it to no methods are
     read. Any other may be kept. */
  TREATMENT_FORMATTED,
};

struct tag {
  enum treatment treatment;
  /* Bit N: result N may itself hold one of the parameter's own pointers,
     perhaps moved within its object. */
  uint32_t results;
};

/* A method's receiver comes first. Parameters past `count` are kept. */
struct tags {
  int count;
  struct tag parameters[MAX_TAGGED_PARAMETERS];
};

struct tag_index;

/* Indexes the functions and methods in the export data of PACKAGES, which are
   libgo's. What it does not understand it leaves out. */
struct tag_index *index_tags(const struct package *packages, int count);
void tag_index_free(struct tag_index *index);
/* Notes a package that is not libgo's, though it may have the path of one. */
void index_other_package(struct tag_index *index, const struct package *other);
/* The same for each import that was not found, or may be either. */
void index_other_imports(struct tag_index *index,
                         const struct import_search *search);

/* Whether SYMBOL is of one of the packages that were indexed as libgo's. */
bool is_standard_symbol(const struct tag_index *index, const char *symbol);

/* SYMBOL is an assembler name. The table overrides the export data. */
bool find_tags(const struct tag_index *index, const char *symbol,
               struct tags *out);

#endif
