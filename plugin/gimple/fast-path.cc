/* The inline paths that go round calls of libregion.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "constant.h"
#include "rewrite.h"

/* What the fast path needs to know of an allocation. */
struct bump {
  unsigned cursor;
  size_t size;
  tree kind; /* that the cursor must have, or NULL */
};

bool constant_size(const gcall *call, const model *m, size_t *size) {
  int first = (int)gimple_call_num_args(call) - (int)strlen(m->arguments);
  if (m->flags & MODEL_GO) {
    go_descriptor type = {};
    bool known = read_go_descriptor(gimple_call_arg(call, first), &type);
    *size = type.size;
    return known;
  }
  *size = 1;
  for (unsigned i = first; i < gimple_call_num_args(call); i++) {
    tree factor = gimple_call_arg(call, i);
    if (!tree_fits_uhwi_p(factor) || tree_to_uhwi(factor) > RBMM_C_MAX_SMALL)
      return false;
    *size *= tree_to_uhwi(factor);
  }
  return true;
}

static bool plan_bump(const unit *u, const gcall *call, const model *m,
                      bump *out) {
  size_t size = 0;
  if (!constant_size(call, m, &size))
    return false;
  if (m->flags & MODEL_GO) {
    go_descriptor type = {};
    tree kind = gimple_call_arg(call, 1);
    read_go_descriptor(kind, &type);
    *out = type.pointer_bytes ? bump{rbmm_go_home(type.hash), size, kind}
                              : bump{0, rbmm_go_round(size), NULL_TREE};
    return IN_RANGE(size, 1, RBMM_GO_MAX_SMALL);
  }
  unsigned size_class =
      u->options.gc ? rbmm_gc_class(size) : rbmm_c_class(size);
  *out = bump{size_class, rbmm_c_class_size(size_class), NULL_TREE};
  return size_class < RBMM_C_CURSORS;
}

void append(basic_block block, gimple_seq seq, location_t location) {
  gimple_seq_set_location(seq, location);
  gimple_stmt_iterator end = gsi_last_bb(block);
  gsi_insert_seq_after(&end, seq, GSI_CONTINUE_LINKING);
}

edge branch_around(gcall *call, edge *to_call, edge *from_call) {
  gimple_stmt_iterator before = gsi_for_stmt(call);
  gsi_prev(&before);
  *to_call = gsi_end_p(before) ? split_block_after_labels(gimple_bb(call))
                               : split_block(gimple_bb(call), gsi_stmt(before));
  basic_block test = (*to_call)->src, slow = gimple_bb(call);
  *from_call =
      stmt_ends_bb_p(call)
          ? single_pred_edge(split_edge(find_fallthru_edge(slow->succs)))
          : split_block(slow, call);
  basic_block fast = create_empty_bb(test);
  add_bb_to_loop(fast, test->loop_father);
  edge to_fast = make_edge(test, fast, EDGE_TRUE_VALUE);
  to_fast->probability = profile_probability::very_likely();
  (*to_call)->flags = EDGE_FALSE_VALUE;
  (*to_call)->probability = to_fast->probability.invert();
  fast->count = to_fast->count();
  slow->count = (*to_call)->count();
  return make_single_succ_edge(fast, (*from_call)->dest, EDGE_FALLTHRU);
}

static bool can_go_round(const gcall *call) {
  tree result = gimple_call_lhs(call);
  return result && TREE_CODE(result) == SSA_NAME &&
         (!stmt_ends_bb_p(CONST_CAST(gcall *, call)) ||
          find_fallthru_edge(gimple_bb(call)->succs));
}

/* CALL is skipped if FITS, which TEST computes. Its result is then BLOCK, once
   TAKE has run and ZEROED bytes are cleared. */
static void go_round(gcall *call, gimple_seq test, tree fits, gimple_seq take,
                     tree block, size_t zeroed) {
  tree result = gimple_call_lhs(call);
  location_t location = gimple_location(call);
  edge to_call = NULL, from_call = NULL;
  edge from_fast = branch_around(call, &to_call, &from_call);
  gimple_seq_add_stmt(&test,
                      gimple_build_cond(NE_EXPR, fits, boolean_false_node,
                                        NULL_TREE, NULL_TREE));
  append(to_call->src, test, location);
  block = gimple_convert(&take, TREE_TYPE(result), block);
  if (zeroed)
    store(&take, block, 0,
          build_constructor(build_array_type_nelts(char_type_node, zeroed),
                            NULL));
  append(from_fast->src, take, location);

  tree refilled = make_ssa_name(TREE_TYPE(result));
  gimple_call_set_lhs(call, refilled);
  update_stmt(call);
  gphi *phi = create_phi_node(result, from_fast->dest);
  add_phi_arg(phi, block, from_fast, location);
  add_phi_arg(phi, refilled, from_call, location);
}

void inline_bump(const unit *u, gcall *call, const site *s) {
  const model *m = s->library;
  bump b = {};
  if (!can_go_round(call) || !plan_bump(u, call, m, &b))
    return;
  tree word = pointer_sized_int_node;
  size_t cursor =
      offsetof(rbmm_empty_body, cursors) + b.cursor * sizeof(rbmm_cursor);
  gimple_seq test = NULL, take = NULL;
  tree body = load(&test, ptr_type_node, gimple_call_arg(call, 0),
                   offsetof(rbmm_region, body));
  tree next = load(&test, word, body, cursor + offsetof(rbmm_cursor, next));
  tree limit = load(&test, word, body, cursor + offsetof(rbmm_cursor, limit));
  tree end =
      gimple_build(&test, PLUS_EXPR, word, next, build_int_cst(word, b.size));
  tree fits = gimple_build(&test, LE_EXPR, boolean_type_node, end, limit);
  if (b.kind) {
    tree kind =
        load(&test, ptr_type_node, body, cursor + offsetof(rbmm_cursor, kind));
    fits = gimple_build(&test, BIT_AND_EXPR, boolean_type_node, fits,
                        gimple_build(&test, EQ_EXPR, boolean_type_node, kind,
                                     unshare_expr(b.kind)));
  }
  store(&take, body, cursor + offsetof(rbmm_cursor, next), end);
  announce_bump(&take, call, s);
  go_round(call, test, fits, take, next, m->flags & MODEL_ZEROES ? b.size : 0);
}

/* GCC drops the call, with its exception edge, when it next tidies up. */
void inline_finite(const unit *u, gcall *call, const site *s) {
  if (!can_go_round(call))
    return;
  tree region = gimple_call_arg(call, 0);
  gimple_seq take = NULL;
  if (u->is_go)
    gimple_seq_add_stmt(
        &take,
        gimple_build_call(
            declare_function("rbmm_go_Poll", build_function_type_list(
                                                 void_type_node, NULL_TREE)),
            0));
  tree next = load(&take, ptr_type_node, region, offsetof(rbmm_region, site));
  store(&take, unshare_expr(region), offsetof(rbmm_region, site),
        gimple_build(&take, POINTER_PLUS_EXPR, ptr_type_node, next,
                     size_int(s->bytes)));
  bool zero = u->is_go || u->options.gc || s->library->flags & MODEL_ZEROES;
  announce_bump(&take, call, s);
  go_round(call, NULL, boolean_true_node, take, next, zero ? s->bytes : 0);
}
