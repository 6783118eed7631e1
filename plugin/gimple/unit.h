/* The compilation unit as the pass sees it. Data flows one way:
   GIMPLE -> constraints -> summaries -> regions -> placement -> GIMPLE.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_UNIT_H
#define RBMM_UNIT_H

#include "gcc-common.h"
#include "options.h"

/* A set of one function's regions. Its parameters have the lowest numbers. */
typedef uint64_t region_set;
enum { MAX_REGIONS = 64, GLOBAL_REGION = -1 };

static inline region_set region_bit(int region) {
  return region == GLOBAL_REGION ? 0 : (region_set)1 << region;
}

/* The region that a site allocates from, or passes for one parameter. */
struct binding {
  int region;
  bool protect; /* the callee must not remove it */
  reason why;   /* it is the global region */
};

/* A call that may be rewritten: to the allocator, or within the unit. */
struct site {
  gcall *stmt;
  const model *library; /* NULL for a call within the unit */
  int callee;           /* the function's number */
  int constraint;       /* the CALL constraint's index */
  int variable;         /* the first box; or the object, new or freed */
  bool may_free_region; /* what it frees is not known to be global */
  binding bindings[MAX_REGION_PARAMETERS];
};

struct local_variable {
  tree decl;
  int variable; /* points at its storage */
};

/* One body's constraints, and how they relate to its GIMPLE. */
struct lowering {
  constraints list;
  int *ssa_variables; /* by version; 0 for none */
  local_variable *locals;
  int local_count;
  site *sites;
  int site_count;
  bool pinned; /* region operations cannot be placed in it */
};

enum step_kind { STEP_CREATE, STEP_REMOVE };

/* Region operations at one place: on an edge, or next to a statement. */
struct step {
  step_kind kind;
  region_set regions;
  edge on_edge;
  gimple *stmt;
  bool after;
};

/* A body that will be compiled: the original, whose callers give it no regions,
   or the clone, which takes them. */
struct variant {
  cgraph_node *node;
  int function;
  bool is_clone;
  lowering lowered;
  int parameter_count, region_count;
  location_t origins[MAX_REGIONS]; /* each local region's first allocation */
  step *steps;
  int step_count;
  /* The rest depends on other variants; see propagate.cc. */
  region_set sparse;   /* regions that may hold dead objects as they grow */
  region_set fed;      /* parameters that are not always the global region */
  region_set released; /* parameters that some caller leaves unprotected */
  bool sees_regions;   /* region objects may come its way */
};

struct function_info {
  cgraph_node *node;
  lowering lowered; /* shared with its procedure and its original variant */
  /* Parameters that it allocates from, then those that it only removes. */
  parameters regions;
  int allocating_count;
  region_set removes; /* parameters that it removes, if they are unprotected */
  bool allocates;     /* it or a callee may allocate, or is unknown */
  bool bulk;          /* ... may allocate an unbounded amount */
  bool tail_called;   /* by its own component of the call graph */
  variant *original, *clone;
};

struct unit {
  rbmm_options options;
  bool is_go;
  function_info *functions;
  procedure *procedures;
  int count;
  int *numbers; /* by cgraph uid: 1 + the function's number, or 0 */
  int uid_limit;
  variant **variants;
  int variant_count;
};

static inline bool site_allocates(const site *s) {
  return s->library && s->library->result == RESULT_NEW;
}

static inline int binding_count(const unit *u, const site *s) {
  return s->library ? site_allocates(s) : u->functions[s->callee].regions.count;
}

static inline region_set parameter_set(const variant *v) {
  return region_bit(v->parameter_count) - 1;
}

/* unit.cc: the whole pass. Returns whether it changed anything. */
bool transform_unit(const rbmm_options *options);

/* lower.cc: the constraints of the current function. */
lowering lower_function(const unit *u, int box_count);
void lowering_free(lowering *lowered);

/* signature.cc: every function's region parameters. ORDER has callees first. */
void choose_signatures(unit *u, const int *order);
bool can_be_cloned(const function_info *f);

/* regions.cc: the regions, bindings and steps of the current function. */
void plan_variant(const unit *u, variant *v);

/* propagate.cc */
void propagate_between_variants(unit *u);
/* The variant that S, a call within the unit, is to call. */
variant *called_variant(const unit *u, const site *s);
/* Whether S passes any region, and so needs its callee's clone. */
bool passes_regions(const unit *u, const site *s);

/* clone.cc */
cgraph_node *clone_with_regions(cgraph_node *node, int count);

/* rewrite.cc: rewrites the current function. Returns whether it changed. */
bool rewrite_variant(const unit *u, variant *v);

/* dump.cc */
void dump_unit(FILE *out, const unit *u);

#endif
