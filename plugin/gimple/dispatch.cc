/* Indirect calls. Each one whose targets are found becomes a call of a
   dispatcher, which calls them all.
   SPDX-License-Identifier: GPL-3.0-or-later

   In Go, they are those that this unit's own constraints can bring there. The
   dispatcher guards all that it passes, so wherever other code may arrive too,
   those objects are global and the call stays as it was. dispatch-c.cc has C's
   way. */
#include "dispatch.h"

#include "constant.h"
#include "lower-call.h"

/* Calls and functions that differ in this cannot meet. */
static uint64_t signature_of(tree type) {
  uint64_t hash = VOID_TYPE_P(TREE_TYPE(type))
                      ? 0
                      : (uint64_t)size_of_type(TREE_TYPE(type));
  for (tree formal = TYPE_ARG_TYPES(type); formal && formal != void_list_node;
       formal = TREE_CHAIN(formal))
    hash = (hash + 1) * 0x9e3779b97f4a7c15 + size_of_type(TREE_VALUE(formal));
  return hash;
}

void survey_address(lowerer *l, int variable, int target, int64_t slot) {
  code_flow *flow = &l->survey->flow;
  uint64_t signature =
      l->u->is_go ? signature_of(TREE_TYPE(l->u->functions[target].node->decl))
                  : 0;
  ARRAY_PUSH(
      flow->addresses, flow->address_count,
      code_address{{l->survey->function, variable, signature, slot}, target});
}

static int64_t slot_of(tree code) {
  code = origin_of(code);
  if (TREE_CODE(code) == COMPONENT_REF &&
      is_named(TYPE_FIELDS(TREE_TYPE(TREE_OPERAND(code, 0))),
               "__type_descriptor"))
    return field_slot(TREE_OPERAND(code, 1));
  return TREE_CODE(code) == MEM_REF && integer_zerop(TREE_OPERAND(code, 1))
             ? 0
             : ANY_SLOT;
}

void survey_call(lowerer *l, gcall *call, tree function, int first_box,
                 int arguments) {
  code_survey *survey = l->survey;
  int code = value_of(l, function), count = survey->flow.call_count;
  if (code == NO_VARIABLE)
    return;
  code_use use = {survey->function, code, 0, 0};
  if (l->u->is_go) {
    use.signature = signature_of(gimple_call_fntype(call));
    use.slot = slot_of(function);
  }
  ARRAY_PUSH(survey->statements, count, call);
  ARRAY_PUSH(
      survey->flow.calls, survey->flow.call_count,
      indirect_call{use, first_box, BOX_FIRST_ARGUMENT + arguments, NULL, 0});
}

int dispatcher_of(const unit *u, const gcall *call) {
  int *number = u->dispatchers && !gimple_call_internal_p(call)
                    ? u->dispatchers->get(gimple_call_fntype(call))
                    : NULL;
  return number ? *number : -1;
}

static void guard_box(const unit *u, constraints *list, int code, int box,
                      tree type, int *slot) {
  pointer_word *words = NULL;
  int count = VOID_TYPE_P(type) ? 0 : pointer_words(u, type, &words);
  for (int i = 0; i < count; i++) {
    int value = constraints_variables(list, 1);
    constrain_load(list, value, box, words[i].offset, words[i].size);
    constrain_guard(list, value, code, (*slot)++);
  }
  free(words);
}

static void guard_boxes(const unit *u, constraints *list, const gcall *stmt) {
  int arguments = (int)gimple_call_num_args(stmt), slot = 0;
  int code = constraints_variables(list, 1);
  constrain_load(list, code, BOX_FIRST_ARGUMENT + arguments, 0,
                 POINTER_SIZE_UNITS);
  constrain_home(list, code, u->home);
  guard_box(u, list, code, BOX_CHAIN, ptr_type_node, &slot);
  guard_box(u, list, code, BOX_RESULT, gimple_call_return_type(stmt), &slot);
  for (int i = 0; i < arguments; i++)
    guard_box(u, list, code, BOX_FIRST_ARGUMENT + i,
              TREE_TYPE(gimple_call_arg(stmt, i)), &slot);
}

/* C may call a function through another type than its own. It then gets the
   boxes that both have, and no regions. */
static void add_target(const unit *u, lowering *out, const gcall *stmt,
                       int target) {
  tree decl = u->functions[target].node->decl;
  site s = {};
  s.callee = target;
  s.gets_no_regions = !u->is_go && !call_matches(stmt, decl);
  if (s.gets_no_regions) {
    s.variable = constraints_variables(&out->list, box_count_of(decl));
    for (int box = 0; box < MIN(box_count_of(decl), out->list.box_count - 1);
         box++)
      constrain_copy(&out->list, s.variable + box, box, 0);
  }
  s.constraint = constrain_call(&out->list, target, s.variable);
  out->list.items[s.constraint].reason.cause = CAUSE_THREAD;
  out->list.items[s.constraint].flags = s.gets_no_regions ? NODE_GLOBAL : 0;
  ARRAY_PUSH(out->sites, out->site_count, s);
}

/* Its boxes are its targets', and one more for the code. */
static lowering lower_dispatcher(const unit *u, const gcall *stmt,
                                 const indirect_call *call) {
  lowering out = {};
  out.list = constraints_new(call->box_count + 1);
  if (u->is_go)
    guard_boxes(u, &out.list, stmt);
  for (int i = 0; i < call->target_count; i++)
    add_target(u, &out, stmt, call->targets[i]);
  return out;
}

static bool have_same_targets(const indirect_call *a, const indirect_call *b) {
  return a->target_count == b->target_count &&
         (!a->target_count ||
          memcmp(a->targets, b->targets, a->target_count * sizeof(int)) == 0);
}

/* The mark is a variant of the call's type, as that is copied into clones. */
static void add_dispatchers(unit *u, const code_survey *survey) {
  struct made {
    const indirect_call *example;
    tree type, mark;
    int previous; /* with the same hash; or -1 */
  };
  auto_vec<made> known;
  hash_map<int_hash<uint64_t, 0>, int> latest;
  for (int c = 0; c < survey->flow.call_count; c++) {
    const indirect_call *call = &survey->flow.calls[c];
    gcall *stmt = survey->statements[c];
    if (!stmt)
      continue;
    tree type = gimple_call_fntype(stmt);
    uint64_t hash = checksum((const char *)call->targets,
                             call->target_count * sizeof(int)) +
                    TYPE_UID(type);
    const int *found = latest.get(hash | 1);
    int previous = found ? *found : -1;
    /* Without a prototype, calls of one type may differ. */
    int i = prototype_p(type) && !stdarg_p(type) ? previous : -1;
    while (i >= 0 && !(known[i].type == type &&
                       have_same_targets(known[i].example, call)))
      i = known[i].previous;
    if (i < 0) {
      i = (int)known.length();
      latest.put(hash | 1, i);
      known.safe_push(
          made{call, type, build_variant_type_copy(type), previous});
      int number = add_function(u, FUNCTION_DISPATCHER, NULL);
      u->functions[number].lowered = lower_dispatcher(u, stmt, call);
      u->dispatchers->put(known[i].mark, number);
    }
    gimple_call_set_fntype(stmt, known[i].mark);
  }
}

bool has_indirect_calls(const unit *u) {
  for (int i = 0; i < u->count; i++)
    if (u->functions[i].kind == FUNCTION_OWN &&
        u->functions[i].node->indirect_calls)
      return true;
  return false;
}

void survey_unit(unit *u, code_survey *survey) {
  for (int i = 0; i < u->count; i++) {
    function_info *info = &u->functions[i];
    if (info->kind != FUNCTION_OWN)
      continue;
    survey->function = i;
    push_cfun(DECL_STRUCT_FUNCTION(info->node->decl));
    info->lowered = lower_function(u, box_count_of(cfun->decl), survey);
    pop_cfun();
    u->procedures[i].constraints = info->lowered.list;
    u->procedures[i].variadic = stdarg_p(TREE_TYPE(info->node->decl));
  }
}

void finish_survey(unit *u, code_survey *survey) {
  for (int i = 0; i < u->count; i++)
    if (u->functions[i].kind == FUNCTION_OWN)
      lowering_free(&u->functions[i].lowered);
  u->dispatchers = new hash_map<tree, int>;
  add_dispatchers(u, survey);
  for (int c = 0; c < survey->flow.call_count; c++)
    free(survey->flow.calls[c].targets);
  free(survey->flow.calls);
  free(survey->flow.addresses);
  free(survey->statements);
  survey->hooks.release();
}

void resolve_go_calls(unit *u) {
  if (!has_indirect_calls(u))
    return;
  code_survey survey = {};
  bool *exported = (bool *)array_new(u->count, sizeof(bool));
  for (int i = 0; i < u->count; i++)
    exported[i] = u->functions[i].exported;
  survey_unit(u, &survey);
  find_targets(u->procedures, exported, u->count, &survey.flow);
  for (int c = 0; c < survey.flow.call_count; c++)
    if (!survey.flow.calls[c].target_count)
      survey.statements[c] = NULL;
  finish_survey(u, &survey);
  free(exported);
}
