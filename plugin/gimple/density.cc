/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "density.h"

#include "operand.h"
#include "stored.h"

/* Blocks and copies followed for one result, before giving up. */
enum { MAX_STEPS = 200 };

/* The pointer that REF goes through, or NULL. */
static tree base_pointer(tree ref) {
  tree base = ref ? get_base_address(ref) : NULL_TREE;
  return base && TREE_CODE(base) == MEM_REF &&
                 TREE_CODE(TREE_OPERAND(base, 0)) == SSA_NAME
             ? TREE_OPERAND(base, 0)
             : NULL_TREE;
}

static tree stored_ref(gimple *stmt) {
  return gimple_store_p(stmt) && !gimple_clobber_p(stmt) ? gimple_get_lhs(stmt)
                                                         : NULL_TREE;
}

/* In bits from its pointer. SIZE is -1 if that is not known. */
struct extent {
  HOST_WIDE_INT offset, size;
};

static extent extent_of(tree ref) {
  extent at = {};
  bool reverse = false;
  tree base = get_ref_base_and_extent_hwi(ref, &at.offset, &at.size, &reverse);
  if (!base)
    return extent{0, -1};
  at.offset += mem_ref_offset(base).force_shwi().to_constant() * BITS_PER_UNIT;
  return at;
}

/* Whether STMT may store a pointer that is not null in PART of its object. */
static bool may_link(gimple *stmt, extent part) {
  tree ref = stored_ref(stmt);
  extent own = extent_of(ref);
  if (!contains_pointer(TREE_TYPE(ref)) ||
      (own.size >= 0 && part.size >= 0 &&
       !ranges_maybe_overlap_p(own.offset, own.size, part.offset, part.size)))
    return false;
  tree value = gimple_assign_single_p(stmt) ? gimple_assign_rhs1(stmt) : NULL;
  bool copies_literal = value && VAR_P(value) && own.size >= 0 &&
                        part.size == POINTER_SIZE && part.offset >= own.offset;
  return copies_literal
             ? !seems_null(stmt, value,
                           (part.offset - own.offset) / BITS_PER_UNIT)
             : !value || !initializer_zerop(value);
}

/* Whether SECOND may run after FIRST, with no new object from DEF between. */
static bool may_follow(gimple *first, gimple *second, gimple *def) {
  for (gimple_stmt_iterator at = gsi_for_stmt(first); !gsi_end_p(at);
       gsi_next(&at))
    if (gsi_stmt(at) == second)
      return true;
  auto_vec<basic_block> work;
  auto_bitmap seen;
  work.safe_push(gimple_bb(first));
  for (unsigned i = 0; i < work.length(); i++) {
    edge out = NULL;
    edge_iterator edges;
    FOR_EACH_EDGE (out, edges, work[i]->succs) {
      if (out->dest == gimple_bb(def))
        continue;
      if (out->dest == gimple_bb(second) || i == MAX_STEPS)
        return true;
      if (bitmap_set_bit(seen, out->dest->index))
        work.safe_push(out->dest);
    }
  }
  return false;
}

/* Whether STMT is the first to link some field of an object just allocated. */
static bool initialises(gimple *stmt) {
  tree ref = stored_ref(stmt), object = base_pointer(ref);
  gcall *def = object ? dyn_cast<gcall *>(SSA_NAME_DEF_STMT(object)) : NULL;
  const model *m = def ? model_of_call(def) : NULL;
  if (!m || m->result != RESULT_NEW ||
      gimple_bb(def)->loop_father != gimple_bb(stmt)->loop_father)
    return false;
  use_operand_p use = NULL;
  imm_use_iterator uses;
  FOR_EACH_IMM_USE_FAST (use, uses, object) {
    tree other = stored_ref(USE_STMT(use));
    if (USE_STMT(use) != stmt && base_pointer(other) == object &&
        may_link(USE_STMT(use), extent_of(ref)) &&
        may_follow(USE_STMT(use), stmt, def))
      return false;
  }
  return true;
}

tree replaced_through(gimple *stmt) {
  gcall *call = dyn_cast<gcall *>(stmt);
  const model *m = call ? model_of_call(call) : NULL;
  /* A map that grows drops its old table. */
  if (m && m->result == RESULT_INSERTED)
    return gimple_call_arg(call, strchr(m->arguments, ROLE_MAP) - m->arguments);
  const char *destination = m ? strchr(m->arguments, ROLE_DESTINATION) : NULL;
  if (destination && (m->flags & (MODEL_GO | MODEL_BARRIER)) == MODEL_GO)
    return gimple_call_arg(call, destination - m->arguments);
  tree ref = stored_ref(stmt);
  return ref && contains_pointer(TREE_TYPE(ref)) && !initialises(stmt)
             ? base_pointer(ref)
             : NULL_TREE;
}

struct search {
  /* For each value being followed, how many PHIs were being followed when it
     was met; -1 once it is known to be kept. */
  hash_map<tree, int> met;
  int phis;
  int steps;
  const bool *repeats;
};

static bool is_kept(search *s, tree value);

/* gccgo builds a composite literal in a temporary, then copies it whole, with
   or without the write barrier. Returns that copy, or NULL. */
static gimple *literal_copy(tree decl, basic_block block) {
  edge out = NULL;
  edge_iterator edges;
  for (int depth = 0; depth < 2 && block; depth++) {
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      if (gimple_assign_single_p(gsi_stmt(at)) &&
          gimple_assign_rhs1(gsi_stmt(at)) == decl && initialises(gsi_stmt(at)))
        return gsi_stmt(at);
    basic_block next = NULL;
    FOR_EACH_EDGE (out, edges, block->succs) {
      gimple *first = first_stmt(out->dest);
      if (first && gimple_assign_single_p(first))
        next = out->dest;
    }
    block = next;
  }
  return NULL;
}

static bool keeps(search *s, gimple *stmt, tree value) {
  if (greturn *exit = dyn_cast<greturn *>(stmt))
    return gimple_return_retval(exit) == value;
  if (gcall *call = dyn_cast<gcall *>(stmt)) {
    const model *m = model_of_call(call);
    return m && m->flags & MODEL_BARRIER && gimple_call_arg(call, 1) == value;
  }
  if (!is_gimple_assign(stmt) || gimple_assign_rhs1(stmt) != value)
    return false;
  tree lhs = gimple_assign_lhs(stmt);
  if (TREE_CODE(lhs) == SSA_NAME)
    return (gimple_assign_single_p(stmt) || gimple_assign_cast_p(stmt)) &&
           is_kept(s, lhs);
  gimple *link = initialises(stmt)
                     ? stmt
                     : literal_copy(get_base_address(lhs), gimple_bb(stmt));
  return link && is_kept(s, base_pointer(stored_ref(link)));
}

static bool kept_by_phi(search *s, edge taken, tree value) {
  for (gphi_iterator at = gsi_start_phis(taken->dest); !gsi_end_p(at);
       gsi_next(&at))
    if (gimple_phi_arg_def(at.phi(), taken->dest_idx) == value &&
        is_kept(s, gimple_phi_result(at.phi())))
      return true;
  return false;
}

/* Whether every path from AT keeps VALUE before it is redefined or the function
   returns. A path that panics abandons the region anyway. */
static bool kept_from(search *s, basic_block block, gimple_stmt_iterator at,
                      tree value, bitmap seen) {
  if (--s->steps < 0 || block == EXIT_BLOCK_PTR_FOR_FN(cfun))
    return false;
  for (; !gsi_end_p(at); gsi_next(&at))
    if (keeps(s, gsi_stmt(at), value))
      return true;
  edge out = NULL;
  edge_iterator edges;
  FOR_EACH_EDGE (out, edges, block->succs) {
    if ((s->repeats && !s->repeats[out->dest->index]) ||
        kept_by_phi(s, out, value))
      continue;
    if (out->dest == gimple_bb(SSA_NAME_DEF_STMT(value)) ||
        (bitmap_set_bit(seen, out->dest->index) &&
         !kept_from(s, out->dest, gsi_start_bb(out->dest), value, seen)))
      return false;
  }
  return true;
}

/* A loop may carry a chain that keeps itself, but objects that only link each
   other are garbage. */
static bool is_kept(search *s, tree value) {
  if (int *phis = s->met.get(value))
    return *phis < s->phis;
  gimple *def = SSA_NAME_DEF_STMT(value);
  bool by_phi = gimple_code(def) == GIMPLE_PHI;
  auto_bitmap seen;
  s->met.put(value, s->phis);
  s->phis += by_phi;
  bool kept = kept_from(
      s, gimple_bb(def),
      by_phi ? gsi_start_bb(gimple_bb(def)) : gsi_for_stmt(def), value, seen);
  s->phis -= by_phi;
  if (kept)
    s->met.put(value, -1);
  else
    s->met.remove(value);
  return kept;
}

bool result_may_be_dropped(gcall *call, const bool *repeats) {
  tree lhs = gimple_call_lhs(call);
  search s;
  s.phis = 0;
  s.repeats = repeats;
  s.steps = MAX_STEPS;
  return !lhs || TREE_CODE(lhs) != SSA_NAME ||
         !POINTER_TYPE_P(TREE_TYPE(lhs)) || !is_kept(&s, lhs);
}
