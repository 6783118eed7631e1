/* Loops that do nothing but dead frees, and so need not run at all.
   SPDX-License-Identifier: GPL-3.0-or-later

   A block is idle if it has only such frees and statements without effect. A
   dead loop is a cycle of idle blocks with one way in and one way out, from
   which no value leaves. */
#include "planner.h"

/* By block index. No region may be created or removed in one. */
static bool *find_idle(planner *p, const lifetimes *times) {
  const flow *f = &p->f;
  bool *idle = (bool *)array_new(last_basic_block_for_fn(cfun), sizeof(bool));
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    int first = f->first[block->index];
    bool is_idle = true;
    for (int point = first; is_idle && point < f->last[block->index]; point++)
      is_idle = times->active[point + 1] == times->active[first] &&
                (f->sites[point] ? f->sites[point]->free_fate == FATE_DEAD
                                 : has_no_effect(f->statements[point]));
    idle[block->index] = is_idle;
  }
  return idle;
}

/* By block index, its component among the idle blocks. */
static int *find_cycles(planner *p, const lifetimes *times, const bool *idle) {
  int count = last_basic_block_for_fn(cfun), arc_count = 0;
  arc *arcs = NULL;
  basic_block block = NULL;
  FOR_EACH_BB_FN (block, cfun) {
    for (unsigned i = 0; idle[block->index] && i < EDGE_COUNT(block->succs);
         i++) {
      int to = EDGE_SUCC(block, i)->dest->index;
      if (idle[to] && times->active[p->f.first[to]] ==
                          times->active[p->f.first[block->index]])
        ARRAY_PUSH(arcs, arc_count, arc{block->index, to});
    }
  }
  int *order = (int *)array_new(count, sizeof(int));
  int *component = find_components(count, arcs, arc_count, order);
  free(order);
  free(arcs);
  return component;
}

struct candidate {
  dead_loop loop;
  int entries, exits;
  bool cycles, leaks;
};

static void count_edges(basic_block block, const int *component,
                        candidate *candidates) {
  candidate *from = &candidates[component[block->index]];
  edge out = NULL;
  edge_iterator edges;
  FOR_EACH_EDGE (out, edges, block->succs) {
    candidate *to = &candidates[component[out->dest->index]];
    from->cycles |= to == from;
    if (to == from)
      continue;
    from->loop.exit = to->loop.entry = out;
    from->exits++;
    to->entries++;
    if (out->flags & EDGE_COMPLEX)
      from->leaks = to->leaks = true;
  }
}

static void find_leaks(const int *component, candidate *candidates) {
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME (version, name, cfun) {
    basic_block home = gimple_bb(SSA_NAME_DEF_STMT(name));
    if (!home || virtual_operand_p(name))
      continue;
    use_operand_p use = NULL;
    imm_use_iterator uses;
    FOR_EACH_IMM_USE_FAST (use, uses, name) {
      if (!is_gimple_debug(USE_STMT(use)) &&
          component[gimple_bb(USE_STMT(use))->index] != component[home->index])
        candidates[component[home->index]].leaks = true;
    }
  }
}

void find_dead_loops(planner *p, const lifetimes *times) {
  variant *v = p->v;
  int count = last_basic_block_for_fn(cfun);
  bool *idle = find_idle(p, times);
  int *component = find_cycles(p, times, idle);
  candidate *candidates = (candidate *)array_new(count + 1, sizeof(candidate));
  basic_block block = NULL;
  FOR_ALL_BB_FN (block, cfun) {
    count_edges(block, component, candidates);
  }
  find_leaks(component, candidates);
  for (int i = 0; i < v->lowered.site_count; i++) {
    int index = gimple_bb(v->lowered.sites[i].stmt)->index;
    if (idle[index])
      candidates[component[index]].loop.freed |= v->lowered.sites[i].freed;
  }
  for (int i = 0; i <= count; i++) {
    const candidate *c = &candidates[i];
    if (c->loop.freed && c->cycles && !c->leaks && c->entries == 1 &&
        c->exits == 1)
      ARRAY_PUSH(v->dead_loops, v->dead_loop_count, c->loop);
  }
  free(candidates);
  free(component);
  free(idle);
}
