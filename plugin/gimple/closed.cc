/* Which local regions are closed: their objects point at none of the
   collector's but each other. If such a region is dense too, libregion keeps
   all its pages and the collector scans none. SPDX-License-Identifier:
   GPL-3.0-or-later

   Every edge from one of its nodes must lead to another, or to a node that has
   no object on the heap. And none of those may have objects from elsewhere:
   from outside code, from the callers, from a stray allocation, or from a
   library function whose model keeps quiet about what it makes. A function that
   calls one of the last, at any depth, is *opaque*. So is an imported one, and
   one that has a call with no site, such as a deferred one. */
#include "dispatch.h"
#include "operand.h"
#include "planner.h"

/* libregion knows of it whenever one of these does not use its region. */
static bool is_plain_allocator(const model *m) {
  static const char *const names[] = {
      "AllocFromRegion",  "Calloc", "Strdup",
      "Strndup",          "Zeroed", "rbmm_go_AllocFromRegion",
      "rbmm_go_MakeSlice"};
  for (const char *name : names)
    if (m->replacement && strcmp(m->replacement, name) == 0)
      return true;
  return false;
}

static bool calls_summary(const unit *u, const site *s) {
  tree decl = gimple_call_fndecl(s->stmt);
  return s->callee ==
         (decl ? function_number(u, decl) : dispatcher_of(u, s->stmt));
}

/* Whether CALL itself may bring in such an object. S is its site, or NULL. */
static bool is_opaque_call(const unit *u, const gcall *call, const site *s) {
  if (s)
    return s->library ? site_allocates(s) && !is_plain_allocator(s->library)
                      : !calls_summary(u, s);
  if (const model *m = model_of_call(call))
    return model_allocates(m) || m->flags & MODEL_COLLECTOR;
  tree lhs = gimple_call_lhs(call);
  return lhs && contains_pointer(TREE_TYPE(lhs));
}

/* By constraint: it is a call that has no site. To be freed. */
static bool *find_unsited(const lowering *lowered) {
  bool *unsited = (bool *)array_new(lowered->list.count, sizeof(bool));
  for (int i = 0; i < lowered->list.count; i++)
    unsited[i] = lowered->list.items[i].kind == CONSTRAINT_CALL;
  for (int i = 0; i < lowered->site_count; i++)
    if (!lowered->sites[i].library)
      unsited[lowered->sites[i].constraint] = false;
  return unsited;
}

static bool has_unsited_call(const lowering *lowered) {
  bool *unsited = find_unsited(lowered), found = false;
  for (int i = 0; i < lowered->list.count; i++)
    found |= unsited[i];
  free(unsited);
  return found;
}

static bool has_opaque_call(const unit *u, const function_info *info) {
  push_cfun(DECL_STRUCT_FUNCTION(info->node->decl));
  flow f = flow_outline(&info->lowered);
  bool found = has_unsited_call(&info->lowered);
  for (int i = 0; i < info->lowered.site_count; i++)
    found |=
        is_opaque_call(u, info->lowered.sites[i].stmt, &info->lowered.sites[i]);
  for (int point = 0; point < f.point_count && !found; point++)
    if (gcall *call = safe_dyn_cast<gcall *>(f.statements[point]))
      found = is_opaque_call(u, call, f.sites[point]);
  flow_free(&f);
  pop_cfun();
  return found;
}

void find_opaque_functions(unit *u, const int *order) {
  for (int i = 0; i < u->count; i++) {
    function_info *info = &u->functions[i];
    info->opaque = info->kind == FUNCTION_IMPORTED ||
                   (info->kind == FUNCTION_OWN && has_opaque_call(u, info));
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (int i = 0; i < u->count; i++) {
      function_info *info = &u->functions[order[i]];
      for (int j = 0; j < info->lowered.site_count && !info->opaque; j++) {
        const site *s = &info->lowered.sites[j];
        changed |= info->opaque = !s->library && u->functions[s->callee].opaque;
      }
    }
  }
}

/* The variable through which LHS is stored, or 0. */
static int variable_of(const lowering *lowered, tree lhs) {
  tree base = get_base_address(lhs);
  if (TREE_CODE(base) == MEM_REF)
    base = TREE_OPERAND(base, 0);
  if (TREE_CODE(base) == SSA_NAME)
    return lowered->ssa_variables[SSA_NAME_VERSION(base)];
  for (int i = 0; i < lowered->local_count; i++)
    if (lowered->locals[i].decl == base)
      return lowered->locals[i].variable;
  return 0;
}

/* What the call at constraint INDEX may have put objects in. A summary need not
   have the edges from its result. */
static void suspect_callee(planner *p, int index, uint64_t *suspect) {
  const constraint *call = &p->v->lowered.list.items[index];
  const summary *callee = &p->u->procedures[call->value].summary;
  graph *g = graph_of(p);
  suspect[graph_root(g, call->pointer + BOX_RESULT)] = 1;
  for (int i = 0; i < callee->edge_count; i++) {
    const graph_edge *edge = &callee->edges[i].edge;
    if (edge->written && edge->target.node != SUMMARY_GLOBAL)
      suspect[graph_root(g, p->f.solved.instances[index] + edge->target.node)] =
          1;
  }
}

/* By root: it may have objects from elsewhere. To be freed. */
static uint64_t *find_suspects(planner *p, const bool *stray) {
  const lowering *lowered = &p->v->lowered;
  graph *g = graph_of(p);
  uint64_t *suspect = node_sets(&p->f);
  for (int point = 0; point < p->f.point_count; point++) {
    gcall *call = safe_dyn_cast<gcall *>(p->f.statements[point]);
    if (call && gimple_call_lhs(call) &&
        is_opaque_call(p->u, call, p->f.sites[point]))
      suspect[graph_root(g, variable_of(lowered, gimple_call_lhs(call)))] = 1;
  }
  for (int i = 0; i < lowered->site_count; i++) {
    const site *s = &lowered->sites[i];
    bool opaque = is_opaque_call(p->u, s->stmt, s);
    if (s->library && opaque)
      suspect[graph_root(g, s->variable)] = 1;
    else if (!s->library && (opaque || p->u->functions[s->callee].opaque))
      suspect_callee(p, s->constraint, suspect);
  }
  bool *unsited = find_unsited(lowered);
  for (int i = 0; i < lowered->list.count; i++)
    if (unsited[i])
      suspect_callee(p, i, suspect);
  free(unsited);
  graph_scatter(g, suspect);
  for (int node = 0; node < g->node_count; node++)
    suspect[node] |=
        stray[node] || p->guarded[node] ||
        g->nodes[node].flags & (NODE_FOREIGN | NODE_SHARED | NODE_STRAY);
  return suspect;
}

/* No collector finds a pointer in a number that is shorter than one. */
static bool may_be_traced(const node *from, const graph_edge *edge) {
  return !edge->guard &&
         !(edge->numeric && edge->end - edge->begin < POINTER_SIZE_UNITS &&
           from->stride % POINTER_SIZE_UNITS == 0);
}

static bool stays_within(planner *p, int root, const uint64_t *suspect) {
  graph *g = graph_of(p);
  const node *from = &g->nodes[root];
  for (int i = 0; i < from->edge_count; i++) {
    int to = graph_root(g, from->edges[i].target.node);
    if (may_be_traced(from, &from->edges[i]) &&
        (suspect[to] || (g->nodes[to].flags & NODE_ALLOCATED &&
                         own_region(p, to) != own_region(p, root))))
      return false;
  }
  return !suspect[root];
}

region_set find_closed(planner *p, const bool *stray) {
  const variant *v = p->v;
  region_set closed = 0;
  for (int region = v->parameter_count; region < v->region_count; region++)
    if (!v->witnesses[region])
      closed |= region_bit(region) & ~(v->sparse | v->turning);
  if (!closed)
    return 0;
  uint64_t *suspect = find_suspects(p, stray);
  for (int node = 0; node < graph_of(p)->node_count; node++) {
    region_set region = region_bit(own_region(p, node));
    if (closed & region && !stays_within(p, node, suspect))
      closed &= ~region;
  }
  free(suspect);
  return closed;
}
