/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "generations.h"

#include <poll.h>

#include "operand.h"
#include "rewrite.h"

/* Wrappers keep the arguments of libc's functions. */
static const char *letters_of(const gcall *call) {
  static const char prefix[] = "rbmm_gc_";
  if (const model *m = model_of_call(call))
    return written_by_kernel(m->name);
  tree decl = gimple_call_fndecl(call);
  return decl && startswith(symbol_name(decl), prefix)
             ? written_by_kernel(symbol_name(decl) + strlen(prefix))
             : NULL;
}

static bool may_be_in_heap(tree argument) {
  if (TREE_CODE(argument) == ADDR_EXPR)
    return !is_gimple_min_invariant(argument);
  return TREE_CODE(argument) == SSA_NAME &&
         (POINTER_TYPE_P(TREE_TYPE(argument)) ||
          (INTEGRAL_TYPE_P(TREE_TYPE(argument)) &&
           TYPE_PRECISION(TREE_TYPE(argument)) == POINTER_SIZE));
}

static tree extent(gimple_seq *seq, const gcall *call, const char *letters,
                   char letter) {
  if (letter == WRITTEN_REST)
    return TYPE_MAX_VALUE(size_type_node);
  if (letter == WRITTEN_RECORD || letter == WRITTEN_MESSAGE)
    return build_int_cst(size_type_node, MAX_RECORD);
  tree product = build_int_cst(size_type_node,
                               letter == WRITTEN_POLLED ? sizeof(pollfd) : 1);
  for (unsigned i = 0; letters[i] && i < gimple_call_num_args(call); i++)
    if (letters[i] == WRITTEN_FACTOR)
      product = gimple_build(
          seq, MULT_EXPR, size_type_node, product,
          gimple_convert(seq, size_type_node, gimple_call_arg(call, i)));
  return product;
}

static tree build_pin(gimple_seq *seq, char letter, tree buffer, tree size) {
  const char *name = letter == WRITTEN_VECTOR    ? "rbmm_gc_PinVector"
                     : letter == WRITTEN_MESSAGE ? "rbmm_gc_PinMessage"
                                                 : "rbmm_gc_Pin";
  tree type = build_function_type_list(size_type_node, ptr_type_node,
                                       size_type_node, NULL_TREE);
  tree pointer = gimple_convert(seq, ptr_type_node, unshare_expr(buffer));
  gcall *call =
      gimple_build_call(declare_function(name, type), 2, pointer, size);
  gimple_call_set_lhs(call, make_ssa_name(size_type_node));
  gimple_seq_add_stmt(seq, call);
  return gimple_call_lhs(call);
}

/* A call that unwinds or jumps away leaves its pins, which libregion allows. */
static void unpin_after(gcall *call, tree before) {
  tree type =
      build_function_type_list(void_type_node, size_type_node, NULL_TREE);
  gcall *unpin =
      gimple_build_call(declare_function("rbmm_gc_Unpin", type), 1, before);
  if (!stmt_ends_bb_p(call))
    insert(unpin, call, true);
  else if (edge next = find_fallthru_edge(gimple_bb(call)->succs))
    gsi_insert_on_edge(next, unpin);
}

static bool pin_around(gcall *call, const char *letters) {
  gimple_seq seq = NULL;
  tree first = NULL_TREE;
  for (unsigned i = 0; letters[i] && i < gimple_call_num_args(call); i++) {
    char letter = letters[i];
    tree argument = gimple_call_arg(call, i);
    bool leads_on = letter == WRITTEN_VECTOR || letter == WRITTEN_MESSAGE;
    if (letter == '.' || letter == WRITTEN_FACTOR ||
        !(leads_on || may_be_in_heap(argument)))
      continue;
    tree before =
        build_pin(&seq, letter, argument, extent(&seq, call, letters, letter));
    first = first ? first : before;
  }
  if (!first)
    return false;
  insert(seq, call, false);
  unpin_after(call, first);
  return true;
}

bool pin_kernel_buffers(void) {
  bool changed = false;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    for (gimple_stmt_iterator at = gsi_start_bb(block); !gsi_end_p(at);
         gsi_next(&at)) {
      gcall *call = dyn_cast<gcall *>(gsi_stmt(at));
      if (const char *letters = call ? letters_of(call) : NULL)
        changed |= pin_around(call, letters);
    }
  }
  if (changed) {
    gsi_commit_edge_inserts();
    repair_function();
  }
  return changed;
}

/* Rewriting has left only the calls that have no wrapper. */
static const char *find_obstacle(void) {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    if (!DECL_EXTERNAL(node->decl) || node->definition ||
        !(node->callers || node->referred_to_p()))
      continue;
    const char *name = symbol_name(node->decl);
    if (rules_out_generations(name) || needs_wrapper_for_generations(name))
      return name;
  }
  return NULL;
}

void choose_generations(const unit *u) {
  const char *obstacle = find_obstacle();
  if (obstacle)
    targetm.asm_out.constructor(
        gen_rtx_SYMBOL_REF(Pmode, "rbmm_gc_RefuseGenerations"),
        MAX_RESERVED_INIT_PRIORITY);
  if (obstacle && u->options.generational)
    warning_at(UNKNOWN_LOCATION, 0,
               "the collector will not be generational: it cannot protect "
               "pages in a program that uses %qs as this one does",
               obstacle);
  else if (u->options.generational)
    emit_constructor("rbmm_gc_StartGenerations");
}
