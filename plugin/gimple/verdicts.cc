/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "verdicts.h"

#include "lower-call.h"
#include "names.h"

static allocation allocation_at(const unit *u, tree function, gcall *call,
                                const model *m) {
  allocation a = {};
  a.location = place_of(call, function);
  a.what = format_text("%s", allocator_label(u, call, m));
  a.is_function = !u->is_go || !thing_made_by(m->name) ||
                  strcmp(a.what, "append") == 0 ||
                  inlined_library_label(u, call);
  a.stmt = call;
  return a;
}

static void add_sites(const unit *u, const variant *v, vec<allocation> *all) {
  for (int i = 0; i < v->lowered.site_count; i++) {
    const site *s = &v->lowered.sites[i];
    if (site_allocates(s)) {
      all->safe_push(allocation_at(u, v->node->decl, s->stmt, s->library));
      all->last().own = choice{v, s, 0};
    }
    const function_info *callee = s->library ? NULL : &u->functions[s->callee];
    for (int p = 0; callee && callee->record && p < callee->regions.allocating;
         p++)
      all->safe_push(allocation{place_of(s->stmt, v->node->decl),
                                callee_label(u, s), true, s->stmt,
                                choice{v, s, p}, NULL, NULL});
  }
}

/* An allocator whose address is taken, and which the indirect CALL fits. */
static const model *possible_hook(const gcall *call,
                                  const vec<const model *> &hooks) {
  if (!POINTER_TYPE_P(gimple_call_return_type(call)))
    return NULL;
  for (const model *m : hooks) {
    bool fits = strlen(m->arguments) == gimple_call_num_args(call);
    for (unsigned i = 0; fits && m->arguments[i]; i++)
      fits = m->arguments[i] != ROLE_SIZE ||
             INTEGRAL_TYPE_P(TREE_TYPE(gimple_call_arg(call, i)));
    if (fits)
      return m;
  }
  return NULL;
}

static const open_call *find_open_call(const unit *u, const gcall *call) {
  for (int i = 0; i < u->open_call_count; i++)
    if (u->open_calls[i].location == gimple_location(call))
      return &u->open_calls[i];
  return NULL;
}

static void add_other(const unit *u, cgraph_node *node, gcall *call,
                      const vec<const model *> &hooks, vec<allocation> *all) {
  int number = u->numbers[node->get_uid()] - 1;
  const model *m = model_of_call(call);
  const model *hook = gimple_call_fndecl(call) || gimple_call_internal_p(call)
                          ? NULL
                          : possible_hook(call, hooks);
  const open_call *open = hook ? find_open_call(u, call) : NULL;
  bool allocates = m && applies_to(u, m) && model_allocates(m);
  if (!open && !(allocates && (number < 0 || !m->replacement)))
    return;
  allocation a = allocation_at(u, node->decl, call, open ? hook : m);
  if (number >= 0)
    a.own.v = u->functions[number].original ? u->functions[number].original
                                            : u->functions[number].clone;
  if (open) {
    a.reason = format_text("called, if at all, through a pointer that is %s",
                           reason_text(u, open->why));
    a.advice = advice_for(CAUSE_INDIRECT_CALL, false);
  } else if (number < 0) {
    a.reason = "its function is too large to analyse";
    a.advice = advice_for(CAUSE_LIMIT, u->is_go);
  } else {
    a.reason = "the collector keeps all such storage, though what it holds may "
               "be in a region";
    a.advice = "make it once, and reuse it";
  }
  all->safe_push(a);
}

static void add_others(const unit *u, vec<allocation> *all) {
  auto_vec<const model *> hooks;
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    const model *m = node->address_taken ? model_of_function(node->decl) : NULL;
    if (m && !u->is_go && applies_to(u, m) && m->result == RESULT_NEW)
      hooks.safe_push(m);
  }
  FOR_EACH_DEFINED_FUNCTION (node) {
    if (node->get_uid() >= u->uid_limit || !has_own_body(node))
      continue;
    basic_block block = NULL;
    FOR_EACH_BB_FN (block, DECL_STRUCT_FUNCTION(node->decl)) {
      for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
           gsi_next(&at))
        if (gcall *call = dyn_cast<gcall *>(gsi_stmt(at)))
          add_other(u, node, call, hooks, all);
    }
  }
}

/* Under LTO, locations are numbered in the order that they were read. */
static int compare_allocations(const void *a, const void *b) {
  const allocation *x = (const allocation *)a, *y = (const allocation *)b;
  expanded_location first = expand_location(x->location);
  expanded_location second = expand_location(y->location);
  int order =
      strcmp(first.file ? first.file : "", second.file ? second.file : "");
  if (!order)
    order = first.line != second.line ? first.line - second.line
                                      : first.column - second.column;
  return order ? order : strcmp(x->what, y->what);
}

void find_allocations(const unit *u, vec<allocation> *all) {
  for (int i = 0; i < u->variant_count; i++)
    if (u->functions[u->variants[i]->function].kind == FUNCTION_OWN)
      add_sites(u, u->variants[i], all);
  add_others(u, all);
  gcc_stablesort(all->address(), all->length(), sizeof(allocation),
                 compare_allocations);
  for (unsigned i = 1; i < all->length(); i++)
    if (compare_allocations(&(*all)[i - 1], &(*all)[i]) == 0)
      (*all)[i].location = (*all)[i - 1].location;
}

const char *allocates_text(const allocation *a) {
  return format_text(a->is_function ? "'%s' allocates" : "this %s is allocated",
                     a->what);
}

void note_chain(const chain *c) {
  for (const chain_step &step : c->steps)
    if (step.text != c->reason || c->steps.length() > 1)
      inform(step.location, "%s", step.text);
  inform(c->steps[c->steps.length() - 1].location, "to change this, %s",
         c->advice);
}
