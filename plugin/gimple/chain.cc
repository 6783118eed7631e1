/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "chain.h"

#include "lower-call.h"
#include "names.h"

enum { MAX_STEPS = 16, MAX_CALLS = 24 };

narrator::narrator(const unit *whole) : u(whole) { find_callers(u, &callers); }

narrator::~narrator() {
  for (auto entry : traces) {
    trace_free(entry.second);
    free(entry.second);
  }
}

/* What the steps are about, as they lead away from the object itself. */
enum subject { THE_OBJECT, ITS_HOLDER, THE_CODE };

/* A function that the chain passes through. */
struct frame {
  int function;
  const lowering *lowered;
  trace *t;
  gimple *told; /* a call that needs no more steps */
};

struct story {
  narrator *n;
  const unit *u;
  chain *out;
  subject about;
  location_t latest;
  auto_vec<int> entered; /* functions */
};

static frame frame_of(story *s, int function, const lowering *lowered) {
  trace *&known = s->n->traces.get_or_insert(lowered->list.items);
  if (!known) {
    known = XNEW(trace);
    *known = trace_function(s->u->procedures, function, &lowered->list);
  }
  return frame{function, lowered, known, NULL};
}

static gimple *statement_of(const frame *f, source from) {
  return f->lowered->statements ? f->lowered->statements[from.constraint]
                                : NULL;
}

static location_t location_in(const story *s, const frame *f, gimple *stmt) {
  return stmt ? place_of(stmt, s->u->functions[f->function].node->decl)
              : s->latest;
}

static void add_plain_step(story *s, location_t location, const char *text) {
  if (location <= BUILTINS_LOCATION)
    location = s->latest;
  for (const chain_step &earlier : s->out->steps)
    if (earlier.location == location && earlier.text == text)
      return;
  s->out->steps.safe_push(chain_step{location, text});
  s->latest = location;
}

static void add_step(story *s, location_t location, const char *text) {
  static const char *const subjects[] = {"", "what holds it is ",
                                         "the function or method is "};
  add_plain_step(s, location, format_text("%s%s", subjects[s->about], text));
}

const char *callee_label(const unit *u, const site *s) {
  cgraph_node *node = s->library ? NULL : u->functions[s->callee].node;
  const char *name = s->library ? allocator_label(u, s->stmt, s->library)
                     : node     ? function_label(u, node->decl)
                                : NULL;
  if (const char *inlined = inlined_library_label(u, s->stmt))
    return inlined;
  if (!name && !node && !u->is_go)
    name = reference_label(u, gimple_call_fn(s->stmt));
  if (!name && !node)
    name = field_label(u, origin_of(gimple_call_fn(s->stmt)));
  return name ? name : "a function value";
}

static const char *quoted_callee(const unit *u, const site *s) {
  const char *name = callee_label(u, s);
  return strchr(name, ' ') ? name : format_text("'%s'", name);
}

static const site *site_at(const frame *f, const gimple *stmt) {
  for (int i = 0; i < f->lowered->site_count; i++)
    if (f->lowered->sites[i].stmt == stmt && !f->lowered->sites[i].library)
      return &f->lowered->sites[i];
  return NULL;
}

static bool is_in_map(tree ref) {
  tree base = get_base_address(ref);
  if (!base || TREE_CODE(base) != MEM_REF)
    return false;
  tree pointer = origin_of(TREE_OPERAND(base, 0));
  gcall *call = TREE_CODE(pointer) == SSA_NAME
                    ? dyn_cast<gcall *>(SSA_NAME_DEF_STMT(pointer))
                    : NULL;
  const model *m = call ? model_of_call(call) : NULL;
  return m && m->flags & MODEL_GO && strchr(m->arguments, ROLE_MAP);
}

/* NULL for one of the compiler's own variables. */
static const char *place_text(const unit *u, tree ref) {
  ref = plain_reference(ref);
  if (is_in_map(ref))
    return "a map";
  ref = named_twin(u, ref);
  if (const char *name = reference_label(u, ref))
    return format_text("'%s'", name);
  if (const char *field = field_label(u, ref))
    return format_text("the field '%s'", field);
  tree base = get_base_address(ref);
  return base && TREE_CODE(base) == MEM_REF ? "another object" : NULL;
}

static const char *library_text(const unit *u, gcall *call, bool written) {
  const model *m = model_of_call(call);
  const char *roles = m && m->flags & MODEL_GO ? m->arguments : NULL;
  const char *name = called_label(u, call);
  if (!roles)
    return name ? format_text("handled by '%s' here", name) : NULL;
  const char *place = strchr(roles, ROLE_MAP)      ? "a map"
                      : strpbrk(roles, "mc")       ? "a channel"
                      : m->flags & MODEL_BARRIER   ? "another object"
                      : strchr(roles, ROLE_SOURCE) ? "a slice"
                                                   : NULL;
  return place ? format_text(
                     written ? "stored in %s here" : "read from %s here", place)
               : NULL;
}

static const char *call_text(const unit *u, const frame *f, const tie *t,
                             gcall *call, hop_kind kind) {
  const site *s = site_at(f, call);
  if (!s)
    return library_text(u, call, t->written);
  int box = t->pointer - s->variable;
  if (!IN_RANGE(box, 0, u->procedures[s->callee].constraints.box_count - 1))
    return NULL;
  if (s->starts_thread)
    return u->is_go ? "given to a goroutine here" : "given to a thread here";
  return format_text(box != BOX_RESULT  ? "passed to %s here"
                     : kind == HOP_INTO ? "the result of %s here"
                                        : "returned by %s here",
                     quoted_callee(u, s));
}

/* A local variable is told of where it is set. */
static const char *assignment_text(const unit *u, gimple *stmt, bool written) {
  tree ref = written ? gimple_assign_lhs(stmt) : gimple_assign_rhs1(stmt);
  tree base = get_base_address(ref);
  bool is_local = base && DECL_P(base) && !is_global_var(base);
  if (is_local && !written)
    return NULL;
  tree origin = is_local ? DECL_ORIGIN(base) : NULL_TREE;
  if (origin && origin != base && TREE_CODE(origin) == PARM_DECL && ref == base)
    if (const char *callee = function_label(u, DECL_CONTEXT(origin)))
      return format_text("passed to '%s' here", callee);
  const char *place = place_text(u, ref);
  return place ? format_text(
                     written ? "stored in %s here" : "read from %s here", place)
               : NULL;
}

/* Whether the last step is at LOCATION, and says TEXT. */
static bool has_just_said(const story *s, location_t location,
                          const char *text) {
  return !s->out->steps.is_empty() &&
         s->out->steps.last().location == location &&
         strstr(s->out->steps.last().text, text);
}

static void tell_statement(story *s, const frame *f, const tie *t,
                           hop_kind kind) {
  gimple *stmt = statement_of(f, t->source);
  const char *text = NULL;
  if (!stmt || stmt == f->told)
    return;
  if (const char *library = inlined_library_label(s->u, stmt))
    text = format_text("handled by '%s' here", library);
  else if (gcall *call = dyn_cast<gcall *>(stmt))
    text = call_text(s->u, f, t, call, kind);
  else if (gimple_assign_single_p(stmt))
    text = assignment_text(s->u, stmt, t->written);
  location_t location = location_in(s, f, stmt);
  /* gccgo builds a literal in a temporary, and then copies that. */
  if (text && !(strstr(text, "stored in another") &&
                has_just_said(s, location, "stored in")))
    add_step(s, location, text);
}

/* The function whose summary T is part of, if its body can be told of. */
static bool find_callee(story *s, const frame *f, const tie *t, frame *callee) {
  const constraint *c = &f->lowered->list.items[t->source.constraint];
  if (c->kind != CONSTRAINT_CALL || s->u->procedures[c->value].imported ||
      s->entered.contains(c->value) || s->entered.length() >= MAX_CALLS ||
      !s->u->functions[c->value].lowered.list.count)
    return false;
  *callee = frame_of(s, c->value, &s->u->functions[c->value].lowered);
  return true;
}

static int vertex_in_callee(story *s, frame *callee, const tie *t, goal g) {
  return t->source.edge < 0
             ? trace_own_node(callee->t, t->source.node, g)
             : trace_own_edge(callee->t,
                              &s->u->procedures[callee->function].summary,
                              t->source.edge);
}

static void tell_access(story *s, const frame *f, const tie *t, hop_kind kind);

/* T is a summary's edge. Finds a store, or a guard, that it stands for. */
static void tell_callees_store(story *s, const frame *f, const tie *t) {
  frame callee = {};
  gimple *stmt = statement_of(f, t->source);
  if (stmt && stmt == f->told)
    return;
  if (!find_callee(s, f, t, &callee)) {
    const site *call = stmt ? site_at(f, stmt) : NULL;
    if (call && t->written)
      add_step(s, location_in(s, f, stmt),
               format_text("stored in another object by %s here",
                           quoted_callee(s->u, call)));
    return;
  }
  int memory = vertex_in_callee(s, &callee, t, GOAL_GLOBAL);
  const tie *best = NULL;
  for (int i = 0; memory >= 0 && i < callee.t->tie_count; i++) {
    const tie *other = &callee.t->ties[i];
    if (other->memory == memory && (other->written || other->guard) &&
        (!best || (best->source.edge >= 0 && other->source.edge < 0)))
      best = other;
  }
  s->entered.safe_push(callee.function);
  if (best)
    tell_access(s, &callee, best, HOP_INTO);
  s->entered.pop();
}

static void tell_access(story *s, const frame *f, const tie *t, hop_kind kind) {
  gimple *stmt = statement_of(f, t->source);
  gcall *call = safe_dyn_cast<gcall *>(stmt);
  const char *name = call ? called_label(s->u, call) : NULL;
  if (t->guard && t->source.edge < 0 && name)
    add_step(
        s, location_in(s, f, stmt),
        format_text("passed to '%s' here, which may call its methods", name));
  else if (t->guard && call && !name)
    add_step(s, location_in(s, f, stmt),
             "used in a call of a method or function value here");
  else if (t->source.edge < 0)
    tell_statement(s, f, t, kind);
  else if (t->written || t->guard)
    tell_callees_store(s, f, t);
}

/* Of libgo's own functions, only those for these statements are named. */
static const char *name_in(const unit *u, reason why) {
  if (!u->is_go || why.cause != CAUSE_LIBRARY || !why.name)
    return written_name(u, why.name);
  return strstr(why.name, "panic")   ? "panic"
         : strstr(why.name, "defer") ? "defer"
         : strstr(why.name, "go_go") ? "go"
         : strstr(why.name, "print") ? "print"
                                     : NULL;
}

const char *reason_text(const unit *u, reason why) {
  const char *name = name_in(u, why);
  if (why.indirect) {
    why.indirect = false;
    return format_text("reachable from something that %s%s",
                       why.cause == CAUSE_TAGS && name ? "" : "is ",
                       reason_text(u, why));
  }
  if (!why.cause || (!name && ending_of(why.cause, true, false) !=
                                  ending_of(why.cause, true, true)))
    return format_text("%s", ending_of(why.cause, true, false));
  why.name = name;
  char *text = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&text, &size);
  if (!out)
    return "";
  print_reason(out, why);
  fclose(out);
  const char *result = format_text("%s", text);
  free(text);
  return result;
}

static void tell_open_call(story *s, location_t location) {
  for (int i = 0; i < s->u->open_call_count; i++) {
    const open_call *call = &s->u->open_calls[i];
    if (LOCATION_LOCUS(call->location) == location) {
      add_plain_step(s, get_pure_location(call->why.location),
                     format_text("the pointer to the function is %s",
                                 reason_text(s->u, call->why)));
      return;
    }
  }
}

static void tell_reason(story *s, reason why, bool escapes) {
  const char *name = name_in(s->u, why);
  const char *ending = ending_of(why.cause, escapes && !why.indirect, name);
  const char *blank = strstr(ending, "%s");
  if (blank)
    ending = format_text("%.*s%s%s", (int)(blank - ending), ending, name,
                         blank + strlen("%s"));
  if (why.indirect && s->about == THE_OBJECT)
    s->about = ITS_HOLDER;
  if (name && has_just_said(s, get_pure_location(why.location),
                            format_text("handled by '%s'", name)))
    s->out->steps.pop();
  add_step(s, get_pure_location(why.location), ending);
  if (why.cause == CAUSE_INDIRECT_CALL)
    tell_open_call(s, why.location);
  why.indirect = s->about == ITS_HOLDER;
  if (s->about == THE_CODE)
    why = reason{CAUSE_OUTSIDE_CODE, false, 0, NULL};
  s->out->reason = reason_text(s->u, why);
  s->out->advice = advice_for(why.cause, s->u->is_go);
}

/* Returns the vertex where the way ends. */
static int follow(story *s, frame *f, int vertex, goal g);

static void tell_end(story *s, frame *f, hop last) {
  graph *solved = &f->t->solved.graph;
  if (last.tie < 0) {
    tell_reason(s, solved->nodes[graph_root(solved, last.vertex)].reason,
                last.goal == GOAL_GLOBAL);
    return;
  }
  const tie *mark = &f->t->ties[last.tie];
  gcc_assert(mark);
  goal g = mark->flags & NODE_GLOBAL ? GOAL_GLOBAL : GOAL_FOREIGN;
  frame callee = {};
  int start = find_callee(s, f, mark, &callee)
                  ? vertex_in_callee(s, &callee, mark, g)
                  : -1;
  if (start < 0 || trace_hop(callee.t, start, g).kind == HOP_NONE) {
    tell_reason(s, mark->reason, g == GOAL_GLOBAL);
    return;
  }
  s->entered.safe_push(callee.function);
  follow(s, &callee, start, g);
}

/* A statement such as `x.f = append(x.f, y)` is better told of by its store
   than by its READ. */
static const tie *store_beside(const story *s, const frame *f,
                               const tie *read) {
  gimple *stmt = read->source.edge < 0 ? statement_of(f, read->source) : NULL;
  for (int i = 0; stmt && !read->written && i < f->t->tie_count; i++) {
    const tie *other = &f->t->ties[i];
    if (other->written && other->memory == read->memory &&
        other->source.edge < 0 &&
        LOCATION_LINE(location_in(s, f, statement_of(f, other->source))) ==
            LOCATION_LINE(location_in(s, f, stmt)))
      return other;
  }
  return read;
}

static int follow(story *s, frame *f, int vertex, goal g) {
  for (int stored = -1;;) {
    hop next = trace_hop(f->t, vertex, g);
    const tie *t = next.tie < 0 ? NULL : &f->t->ties[next.tie];
    if (next.kind == HOP_END && g != GOAL_BOX)
      tell_end(s, f, next);
    if (next.kind == HOP_END || next.kind == HOP_NONE)
      return next.kind == HOP_END ? next.vertex : -1;
    bool is_told = t && t->written && t->memory == stored;
    if (t && next.kind == HOP_INTO && store_beside(s, f, t) != t) {
      t = store_beside(s, f, t);
      stored = t->memory;
    }
    if (next.kind == HOP_MERGED)
      add_step(s, s->latest, "not told apart from other objects here");
    else if (t && next.kind != HOP_COPY && !is_told)
      tell_access(s, f, t, next.kind);
    if (t && next.kind == HOP_UP && g != GOAL_BOX)
      s->about = t->guard ? THE_CODE : MAX(s->about, ITS_HOLDER);
    vertex = next.vertex;
    g = next.goal;
  }
}

/* The node that C is for: WANTED of its callee's summary, or else any. With
   FLAGS, only one that has them. Returns -1 if there is none. */
static int served_node(story *s, const frame *f, choice c, int wanted,
                       unsigned flags) {
  graph *solved = &f->t->solved.graph;
  if (c.s->library)
    return (solved->nodes[graph_root(solved, c.s->variable)].flags & flags) ==
                   flags
               ? c.s->variable
               : -1;
  int found = -1, base = f->t->solved.instances[c.s->constraint];
  for (int i = 0; i < s->u->procedures[c.s->callee].summary.node_count; i++)
    if (s->u->functions[c.s->callee].regions.of_node[i] == c.index &&
        (solved->nodes[graph_root(solved, base + i)].flags & flags) == flags &&
        (found < 0 || i == wanted))
      found = base + i;
  return found;
}

/* Tells how the objects at VERTEX outlive F. Returns their node in its summary.
 */
static int tell_leaving(story *s, frame *f, int vertex, int *box) {
  graph *solved = &f->t->solved.graph;
  *box = vertex < 0 ? -1 : follow(s, f, vertex, GOAL_BOX);
  for (int i = 0;
       vertex >= 0 && i < s->u->procedures[f->function].summary.node_count; i++)
    if (graph_root(solved, f->t->solved.own + i) == graph_root(solved, vertex))
      return i;
  return -1;
}

static void tell_arrival(story *s, choice c, int box) {
  if (!c.s->stmt)
    return;
  const char *callee = quoted_callee(s->u, c.s);
  add_plain_step(
      s, place_of(c.s->stmt, c.v->node->decl),
      format_text(box == BOX_RESULT ? "returned by %s, which is called here"
                  : box < 0         ? "made within %s, which is called here"
                                    : "reachable from an argument of %s, which "
                                      "is called here",
                  callee));
}

static void tell_decision(story *s, frame *f, choice c, int node) {
  int own = served_node(s, f, c, node, 0);
  int global = served_node(s, f, c, node, NODE_GLOBAL);
  if (global < 0 || c.s->gets_no_regions) {
    tell_reason(s, binding_of(c)->why, true);
    return;
  }
  if (node >= 0 && global != own)
    add_plain_step(s, s->latest,
                   "it has one region with other objects of that call, and the "
                   "next steps are theirs");
  follow(s, f, global, GOAL_GLOBAL);
  if (!s->out->reason)
    tell_reason(s, binding_of(c)->why, true);
}

static void tell_outside(story *s, choice c) {
  tree decl = s->u->functions[c.v->function].node->decl;
  const char *name = enclosing_function(s->u, c.v, NULL);
  add_plain_step(
      s, place_of(NULL, decl),
      format_text("left to the callers of '%s', which reach it "
                  "through a pointer or from other code, and give no "
                  "region",
                  name));
  s->out->reason = reason_text(s->u, reason{CAUSE_CALLER, false, 0, NULL});
  s->out->advice = advice_for(CAUSE_CALLER, s->u->is_go);
}

static void shorten(chain *c) {
  int excess = (int)c->steps.length() - MAX_STEPS;
  if (excess <= 0)
    return;
  c->steps.block_remove(MAX_STEPS / 2, excess);
  c->steps[MAX_STEPS / 2].text =
      format_text("and so on, for %d steps", excess + 1);
}

void tell_chain(narrator *n, const vec<choice> &path, outcome_kind kind,
                chain *out) {
  story s = {n, n->u, out, THE_OBJECT, UNKNOWN_LOCATION, auto_vec<int>()};
  out->reason = NULL;
  int node = -1, box = -1;
  for (unsigned i = 0; i < path.length(); i++) {
    choice c = path[i];
    frame f = frame_of(&s, c.v->function, &c.v->lowered);
    f.told = c.s->stmt;
    if (i)
      tell_arrival(&s, c, box);
    else
      s.latest = location_in(&s, &f, c.s->stmt);
    if (i + 1 == path.length() && kind == OUTCOME_GLOBAL)
      tell_decision(&s, &f, c, node);
    else
      node = tell_leaving(&s, &f, served_node(&s, &f, c, node, 0), &box);
  }
  if (kind != OUTCOME_GLOBAL)
    tell_outside(&s, path[path.length() - 1]);
  shorten(out);
}

void tell_plainly(location_t location, const char *reason, const char *advice,
                  chain *out) {
  out->steps.safe_push(chain_step{location, reason});
  out->reason = reason;
  out->advice = advice;
}
