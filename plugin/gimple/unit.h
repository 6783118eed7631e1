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
  int wanted;   /* if that is for want of a parameter: 1 + its number */
  bool repeats; /* the site may run again before the region is removed */
  tree place;   /* in a profile; see places.cc */
};

/* What becomes of a call that frees. */
enum fate {
  FATE_RUNS,
  FATE_OPTIONAL, /* all it does is free objects of local regions */
  FATE_DEAD,     /* and those are removed before memory is wanted again */
};

/* A call that may be rewritten: to the allocator, or to a function that has a
   summary. Starting a thread or goroutine is a call of its function, and so is
   handing one to qsort. */
struct site {
  gcall *stmt;          /* NULL in a dispatcher */
  const model *library; /* NULL unless it is the allocator */
  int callee;           /* the function's number */
  int constraint;       /* the CALL constraint's index */
  int variable;         /* the first box; or the object, new or freed */
  bool may_use_region;  /* what it frees or reads is not known to be global */
  bool frees_no_region; /* C: all that its callee frees is global */
  bool gets_no_regions; /* there is no way to pass them */
  binding bindings[MAX_REGION_PARAMETERS];
  /* What goes in the callee's sharing parameter, whose binding has the first.
   */
  region_set listed;
  /* The row of a library function that calls the callee. Its replacement takes
     the clone and RBMM_GO_PARAMETERS regions after the usual arguments. */
  const model *relay;
  bool starts_thread;
  region_set shared; /* what the thread gets a thread count of */
  region_set handed; /* those of them whose count it takes from its parent */
  bool bumps;        /* it gets an inline path */
  fate free_fate;
  region_set freed; /* the local regions that it frees objects of */
  int64_t bytes;    /* what an allocator's call takes of a finite region */
};

/* A loop that does nothing but dead frees. */
struct dead_loop {
  edge entry, exit;
  region_set freed;
};

struct local_variable {
  tree decl;
  int variable; /* points at its storage */
};

/* The constraints of a statement that replaces a whole structure variable. */
struct replacement {
  gimple *stmt;
  int first, end;
};

/* One body's constraints, and how they relate to its GIMPLE. */
struct lowering {
  constraints list;
  gimple **statements; /* by constraint, if chains of reasons are wanted */
  int *ssa_variables;  /* by version; 0 for none */
  local_variable *locals;
  int local_count;
  site *sites;
  int site_count;
  int *deferred; /* variables that deferred calls use, at any time */
  int deferred_count;
  replacement *replacements; /* in Go */
  int replacement_count;
  bool pinned; /* region operations cannot be placed in it */
};

enum step_kind { STEP_CREATE, STEP_REMOVE, STEP_TURN /* see turns.cc */ };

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
  tree places[MAX_REGIONS];        /* and its place in a profile */
  /* For each local region, the parameters that make it global by being so: its
     objects are passed to code that a caller supplies. */
  uint8_t witnesses[MAX_REGIONS];
  region_set turning; /* local regions that have an older half */
  step *steps;
  int step_count;
  dead_loop *dead_loops;
  int dead_loop_count;
  /* The rest depends on other variants; see propagate.cc. */
  region_set sparse; /* regions that may hold dead objects as they grow */
  region_set strays; /* those whose nodes may have global objects too */
  region_set closed; /* see closed.cc */
  /* Parameters that it frees into, though its summary does not say so. */
  region_set unbounded;
  region_set sole;   /* C: those whose one object is, if it is small */
  region_set finite; /* local regions that are in the frame */
  int64_t bounds[MAX_REGIONS]; /* the most that a region gets from this body */
  region_set fed;      /* parameters that are not always the global region */
  region_set released; /* parameters that some caller leaves unprotected */
  bool sees_regions;   /* region objects may come its way */
};

enum function_kind {
  FUNCTION_OWN,
  FUNCTION_IMPORTED, /* known by a summary in another package's object file */
  /* Stands for the indirect calls that have one type and one set of targets. It
     has no body: each call tests for the targets in place. */
  FUNCTION_DISPATCHER,
};

struct function_info {
  function_kind kind;
  cgraph_node *node;             /* NULL for a dispatcher */
  bool exported;                 /* its summary goes in the object file */
  const function_record *record; /* if it is imported */
  lowering lowered; /* shared with its procedure and its original variant */
  parameters regions;
  region_set removes; /* parameters that it removes, if they are unprotected */
  bool allocates;     /* it or a callee may allocate, or is unknown */
  bool bulk;          /* ... may allocate an unbounded amount */
  int format;         /* if not 0, 1 + its format_parameter */
  bool sweeps;        /* see sweepers.cc */
  bool opaque;        /* see closed.cc */
  bool tail_called;   /* by its own component of the call graph */
  bool runs_on_any_thread; /* even one that the collector has not met */
  bool has_new_calls;      /* of hooks; see dispatch-c.cc */
  variant *original, *clone;
  /* For each parameter, why some caller has no region for it, if that is known.
   */
  reason withheld[MAX_REGION_PARAMETERS];
};

/* An indirect call in C whose targets are not all known. */
struct open_call {
  location_t location;
  reason why; /* it applies to the function pointer */
};

struct unit {
  rbmm_options options;
  bool is_go;
  bool switches_stacks; /* it uses makecontext or its like */
  bool jumps;           /* it uses setjmp or longjmp */
  /* Under global=gc, the types that mark the calls that stay malloc's. */
  hash_set<tree> *kept;
  open_call *open_calls;
  int open_call_count;
  /* These three are for Go without LTO, and otherwise 0. */
  uint64_t home;    /* identifies the package */
  bool typed_words; /* see words.h */
  tag_index *tags;
  record_list imported;
  hash_map<tree, int> *dispatchers; /* by the type that marks their calls */
  function_info *functions;
  procedure *procedures;
  int count;
  int *numbers; /* by cgraph uid: 1 + the function's number, or 0 */
  int uid_limit;
  variant **variants;
  int variant_count;
};

static inline bool site_allocates(const site *s) {
  return s->library && model_allocates(s->library);
}

static inline bool site_frees(const site *s) {
  return s->library && s->library->result == RESULT_NONE &&
         s->library->arguments[0] == ROLE_FREED;
}

static inline bool is_kept(const unit *u, const gcall *call) {
  return u->kept && u->kept->contains(gimple_call_fntype(call));
}

static inline int binding_count(const unit *u, const site *s) {
  return s->library ? site_allocates(s) : u->functions[s->callee].regions.count;
}

static inline region_set parameter_set(const variant *v) {
  return region_bit(v->parameter_count) - 1;
}

/* Whether frees into FREED, which are dead, can be left out. */
static inline bool can_skip(const variant *v, region_set freed) {
  return !(freed & v->strays);
}

static inline bool is_skipped(const variant *v, const site *s) {
  return s->free_fate == FATE_DEAD && can_skip(v, s->freed);
}

static inline bool is_unscanned(const variant *v, int region) {
  return v->closed & ~(v->sparse | v->strays | v->finite | v->sole) &
         region_bit(region);
}

static inline bool has_collector(const unit *u) {
  return u->is_go || u->options.gc;
}

/* The parameter that lists the callers' regions, or GLOBAL_REGION. */
static inline int sharing_parameter(const unit *u, const variant *v) {
  const parameters *regions = &u->functions[v->function].regions;
  return v->is_clone && regions->shares ? regions->allocating : GLOBAL_REGION;
}

/* unit.cc: the whole pass. Returns whether it changed anything. */
bool transform_unit(const rbmm_options *options);

bool has_own_body(cgraph_node *node);
bool has_outside_callers(const unit *u, cgraph_node *node);

/* Returns the new function's number. NODE may be NULL. */
int add_function(unit *u, function_kind kind, cgraph_node *node);
/* DECL's number, or -1 if no summary is sure to describe what runs. */
int function_number(const unit *u, tree decl);

/* lower.cc: the constraints of the current function. SURVEY is NULL unless they
   are wanted for finding the targets of indirect calls. */
struct code_survey;
lowering lower_function(const unit *u, int box_count, code_survey *survey);
int box_count_of(tree decl);
void lowering_free(lowering *lowered);

/* dispatch.cc and dispatch-c.cc: add the dispatchers, and mark their calls. */
void resolve_go_calls(unit *u);
void resolve_c_calls(unit *u);

/* import.cc: adds the imported functions, and reads the tags. */
void import_packages(unit *u);
void import_libraries(unit *u);
/* Makes the linker check that their summaries are still true. */
void emit_import_checks(const unit *u);
/* The clone of an imported function. */
cgraph_node *imported_clone(const function_info *info);

/* export.cc */
void choose_exports(unit *u);
/* Makes the exported clones public, and writes the summaries. */
void emit_exports(const unit *u);

/* printers.cc: if the current function only prints its variable arguments, the
   number of the parameter that is the format; otherwise -1. */
int format_parameter(void);

/* sweepers.cc: the first comes before solving, and adds constraints. */
void find_sweepers(unit *u);
void confirm_sweepers(unit *u);
/* Whether STMT, unless it is a site, only computes values and branches. */
bool has_no_effect(gimple *stmt);

/* closed.cc: after solving. ORDER has callees first. */
void find_opaque_functions(unit *u, const int *order);

/* finite.cc: after the variants' plans are settled. */
void find_finite_regions(unit *u);

/* signature.cc: every function's region parameters. ORDER has callees first. */
void choose_signatures(unit *u, const int *order);
bool can_be_cloned(const function_info *f);

/* regions.cc: the regions, bindings and steps of the current function. */
void plan_variant(const unit *u, variant *v);
/* bind.cc: which of its parameters a dispatcher passes to each target. */
void plan_dispatcher(const unit *u, variant *v);
/* Merges those of a function's parameters that a callee does not keep apart.
   Returns whether there were any. */
bool unmix_parameters(unit *u, int function);

/* propagate.cc */
void propagate_between_variants(unit *u);
/* The regions that are not always the global region. */
region_set real_regions(const variant *v);
/* Why B, in V, is global in the end: the reason of some caller's, if V's own is
   that they give no region. */
reason root_reason(const unit *u, const variant *v, const binding *b);
/* The variant that S, which is no library call, is to call. */
variant *called_variant(const unit *u, const site *s);
/* Whether, in a profile, S passes a global region of its own for PARAMETER.
   What the callee allocates is then put down to this call. */
bool is_blamed(const unit *u, const site *s, int parameter);
/* Whether S passes any region, and so needs its callee's clone. */
bool passes_regions(const unit *u, const site *s);

/* clone.cc */
cgraph_node *clone_with_regions(cgraph_node *node, int count);
/* The function type TYPE, with COUNT regions after its parameters. */
tree type_with_regions(tree type, int count);

/* rewrite.cc: rewrites the current function. Returns whether it changed. */
bool rewrite_variant(const unit *u, variant *v);

/* dump.cc */
void dump_unit(FILE *out, const unit *u);

/* explain.cc: a note at each allocation. */
void explain_unit(const unit *u);

/* places.cc: comes before any body is rewritten. */
void make_places(const unit *u);

#endif
