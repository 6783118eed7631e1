/* Leaves out dead frees; see dead-frees.cc.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "rewrite.h"

/* Ends BLOCK with a test that none of REGIONS has spilled. */
static void test_unspilled(rewriter *r, basic_block block, region_set regions,
                           location_t location) {
  tree type = uint32_type_node, flags = build_zero_cst(type);
  gimple_seq seq = NULL;
  for (region_set rest = regions & ~r->v->finite; rest; rest &= rest - 1)
    flags = gimple_build(&seq, BIT_IOR_EXPR, type, flags,
                         load(&seq, type, region_value(r, ctz_hwi(rest)),
                              offsetof(rbmm_region, flags)));
  flags = gimple_build(&seq, BIT_AND_EXPR, type, flags,
                       build_int_cst(type, RBMM_SPILLED));
  gimple_seq_add_stmt(&seq,
                      gimple_build_cond(EQ_EXPR, flags, build_zero_cst(type),
                                        NULL_TREE, NULL_TREE));
  append(block, seq, location);
}

void skip_free(rewriter *r, const site *s) {
  edge to_call = NULL, from_call = NULL;
  branch_around(s->stmt, &to_call, &from_call);
  test_unspilled(r, to_call->src, s->freed, gimple_location(s->stmt));
}

/* The blocks from FIRST on, up to END. */
static void find_blocks(basic_block first, basic_block end, bitmap blocks) {
  auto_vec<basic_block> work;
  work.safe_push(first);
  while (!work.is_empty()) {
    basic_block block = work.pop();
    if (block != end && bitmap_set_bit(blocks, block->index))
      for (unsigned i = 0; i < EDGE_COUNT(block->succs); i++)
        work.safe_push(EDGE_SUCC(block, i)->dest);
  }
}

/* After the loop, a debugger cannot be shown what it computed. */
static void forget_values(bitmap blocks) {
  auto_vec<gimple *> binds;
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME (version, name, cfun) {
    basic_block home = gimple_bb(SSA_NAME_DEF_STMT(name));
    if (!home || !bitmap_bit_p(blocks, home->index))
      continue;
    use_operand_p use = NULL;
    imm_use_iterator uses;
    FOR_EACH_IMM_USE_FAST (use, uses, name) {
      if (gimple_debug_bind_p(USE_STMT(use)) &&
          !bitmap_bit_p(blocks, gimple_bb(USE_STMT(use))->index))
        binds.safe_push(USE_STMT(use));
    }
  }
  for (gimple *bind : binds) {
    gimple_debug_bind_reset_value(bind);
    update_stmt(bind);
  }
}

/* Splitting an edge keeps it, as the first half. Whatever was planned for the
   loop's exit moves to the second half, which both ways pass. */
void skip_loop(rewriter *r, const dead_loop *dead) {
  variant *v = r->v;
  basic_block test = split_edge(dead->entry), after = split_edge(dead->exit);
  for (int i = 0; i < v->step_count; i++)
    if (v->steps[i].on_edge == dead->exit)
      v->steps[i].on_edge = single_succ_edge(after);
  for (int i = 0; i < v->dead_loop_count; i++)
    if (v->dead_loops[i].entry == dead->exit)
      v->dead_loops[i].entry = single_succ_edge(after);
  auto_bitmap blocks;
  edge into = single_succ_edge(test);
  find_blocks(into->dest, after, blocks);
  forget_values(blocks);
  edge past = make_edge(test, after, EDGE_TRUE_VALUE);
  past->probability = profile_probability::very_likely();
  into->flags = EDGE_FALSE_VALUE;
  into->probability = past->probability.invert();
  test_unspilled(r, test, dead->freed, UNKNOWN_LOCATION);
}
