/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "barrier.h"

#include "lower-call.h"

/* Each statement that may throw ends a block, so an arm may have several. */
enum { MAX_ARM_BLOCKS = 8 };

static bool tests_barrier_flag(const gcond *test) {
  tree flag = origin_of(gimple_cond_lhs(test));
  if (TREE_CODE(flag) == MEM_REF)
    flag = addressed_decl(TREE_OPERAND(flag, 0));
  return flag && VAR_P(flag) && is_named(flag, "runtime.writeBarrier");
}

static bool arm_stores(edge in) {
  for (int i = 0; in && single_pred_p(in->dest) && i < MAX_ARM_BLOCKS; i++) {
    for (gimple_stmt_iterator at = gsi_start_bb(in->dest); !gsi_end_p(at);
         gsi_next(&at))
      if (gimple_store_p(gsi_stmt(at)) && !gimple_clobber_p(gsi_stmt(at)))
        return true;
    in = find_fallthru_edge(in->dest->succs);
  }
  return false;
}

bool has_plain_twin(const gcall *call) {
  basic_block block = gimple_bb(call);
  for (int i = 0; single_pred_p(block) && i < MAX_ARM_BLOCKS; i++) {
    edge in = single_pred_edge(block);
    block = in->src;
    if (gcond *test = safe_dyn_cast<gcond *>(last_stmt(block)))
      return tests_barrier_flag(test) &&
             arm_stores(EDGE_SUCC(block, EDGE_SUCC(block, 0) == in));
  }
  return false;
}
