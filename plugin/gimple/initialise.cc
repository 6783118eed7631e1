/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "initialise.h"

enum { MAX_FIELDS = 12 };

/* The number of scalars in TYPE; too many if it is not made of plain ones. */
static int count_fields(tree type) {
  if (is_gimple_reg_type(type))
    return 1;
  if (TREE_CODE(type) != RECORD_TYPE)
    return MAX_FIELDS + 1;
  int count = 0;
  for (tree field = TYPE_FIELDS(type); field && count <= MAX_FIELDS;
       field = DECL_CHAIN(field))
    count += TREE_CODE(field) != FIELD_DECL || DECL_BIT_FIELD(field)
                 ? MAX_FIELDS + 1
                 : count_fields(TREE_TYPE(field));
  return count;
}

static tree member(tree record, tree field) {
  return build3(COMPONENT_REF, TREE_TYPE(field), unshare_expr(record), field,
                NULL_TREE);
}

static void copy_fields(gimple_seq *seq, tree to, tree from) {
  tree type = TREE_TYPE(to);
  if (is_gimple_reg_type(type)) {
    tree value = make_ssa_name(type);
    gimple_seq_add_stmt(seq, gimple_build_assign(value, from));
    gimple_seq_add_stmt(seq, gimple_build_assign(to, value));
    return;
  }
  for (tree field = TYPE_FIELDS(type); field; field = DECL_CHAIN(field))
    copy_fields(seq, member(to, field), member(from, field));
}

static bool is_initial_copy(gimple *stmt) {
  if (!gimple_assign_single_p(stmt) || stmt_ends_bb_p(stmt) ||
      gimple_has_volatile_ops(stmt))
    return false;
  tree to = gimple_assign_lhs(stmt), from = gimple_assign_rhs1(stmt);
  return TREE_CODE(to) == MEM_REF && VAR_P(from) && !is_global_var(from) &&
         AGGREGATE_TYPE_P(TREE_TYPE(to)) &&
         TYPE_MAIN_VARIANT(TREE_TYPE(to)) ==
             TYPE_MAIN_VARIANT(TREE_TYPE(from)) &&
         IN_RANGE(count_fields(TREE_TYPE(to)), 1, MAX_FIELDS);
}

void split_initial_copies(tree object) {
  if (!object || TREE_CODE(object) != SSA_NAME)
    return;
  auto_vec<gimple *> copies;
  use_operand_p use = NULL;
  imm_use_iterator uses;
  FOR_EACH_IMM_USE_FAST (use, uses, object) {
    if (is_initial_copy(USE_STMT(use)))
      copies.safe_push(USE_STMT(use));
  }
  for (gimple *copy : copies) {
    gimple_seq seq = NULL;
    copy_fields(&seq, gimple_assign_lhs(copy), gimple_assign_rhs1(copy));
    gimple_seq_set_location(seq, gimple_location(copy));
    gimple_stmt_iterator at = gsi_for_stmt(copy);
    gsi_insert_seq_before(&at, seq, GSI_SAME_STMT);
    unlink_stmt_vdef(copy);
    gsi_remove(&at, true);
    release_defs(copy);
  }
}
