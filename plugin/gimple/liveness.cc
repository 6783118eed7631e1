/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "liveness.h"

#include "operand.h"

/* A variable in memory is followed word by word, because structures are filled
   a field at a time. A longer one is followed whole. */
enum { WORD = 8, MAX_WORDS = 64 };

struct access_walk {
  flow *f;
  hash_map<tree, int> indices;
};

static void add_access(gimple *stmt, tree ref, void *data, bool exact,
                       bool overwrites) {
  access_walk *walk = (access_walk *)data;
  tree base = get_base_address(ref);
  int *index = base && DECL_P(base) ? walk->indices.get(base) : NULL;
  if (!index)
    return;
  struct access found = {point_of(stmt), 0, UNBOUNDED, overwrites};
  HOST_WIDE_INT offset = 0, size = 0;
  bool reverse = false;
  if (exact && get_ref_base_and_extent_hwi(ref, &offset, &size, &reverse) &&
      (offset | size) % BITS_PER_UNIT == 0) {
    found.begin = offset / BITS_PER_UNIT;
    found.end = (offset + size) / BITS_PER_UNIT;
  } else if (overwrites) {
    return;
  }
  access_list *list = &walk->f->accesses[*index];
  ARRAY_PUSH(list->items, list->count, found);
}

static bool on_load(gimple *stmt, tree, tree ref, void *data) {
  add_access(stmt, ref, data, true, false);
  return false;
}

/* What asm stores it may also read. */
static bool on_store(gimple *stmt, tree, tree ref, void *data) {
  if (gimple_code(stmt) == GIMPLE_ASM)
    add_access(stmt, ref, data, false, false);
  else
    add_access(stmt, ref, data, true, true);
  return false;
}

/* gccgo marks no variable's end, so without this an iterator would be live all
   round any outer loop. */
static bool is_filled(gimple *stmt, tree address) {
  gcall *call = dyn_cast<gcall *>(stmt);
  const model *m = call ? model_of_call(call) : NULL;
  return m && m->flags & MODEL_FILLS && DECL_P(TREE_OPERAND(address, 0)) &&
         address == gimple_call_arg(call, gimple_call_num_args(call) - 1);
}

static bool on_address(gimple *stmt, tree ref, tree address, void *data) {
  bool filled = TREE_CODE(address) == ADDR_EXPR && is_filled(stmt, address);
  add_access(stmt, ref, data, filled, filled);
  return false;
}

/* An address in a PHI is used at the end of the block that it comes from. */
static void add_phi_accesses(access_walk *walk, basic_block block) {
  for (gphi_iterator at = gsi_start_phis(block); !gsi_end_p(at); gsi_next(&at))
    for (unsigned i = 0; i < gimple_phi_num_args(at.phi()); i++) {
      tree value = gimple_phi_arg_def(at.phi(), i);
      if (TREE_CODE(value) != ADDR_EXPR)
        continue;
      gimple_set_uid(
          at.phi(),
          walk->f->last[gimple_phi_arg_edge(at.phi(), i)->src->index]);
      on_address(at.phi(), TREE_OPERAND(value, 0), value, walk);
    }
}

static void find_accesses(flow *f) {
  access_walk walk;
  walk.f = f;
  for (int i = 0; i < f->lowered->local_count; i++)
    walk.indices.put(f->lowered->locals[i].decl, i);
  f->accesses =
      (access_list *)array_new(f->lowered->local_count, sizeof(access_list));
  for (int point = 0; point < f->point_count; point++)
    if (f->statements[point])
      walk_stmt_load_store_addr_ops(f->statements[point], &walk, on_load,
                                    on_store, on_address);
    else
      add_phi_accesses(&walk, f->blocks[point]);
}

static void add_point(flow *f, basic_block block, gimple *stmt) {
  int count = f->point_count;
  if (stmt)
    gimple_set_uid(stmt, count);
  ARRAY_PUSH(f->blocks, count, block);
  ARRAY_PUSH(f->statements, f->point_count, stmt);
}

flow flow_outline(const lowering *lowered) {
  flow f = {};
  f.lowered = lowered;
  f.first = (int *)array_new(last_basic_block_for_fn(cfun), sizeof(int));
  f.last = (int *)array_new(last_basic_block_for_fn(cfun), sizeof(int));
  basic_block block = NULL;
  FOR_ALL_BB_FN (block, cfun) {
    f.first[block->index] = f.point_count;
    for (gimple_stmt_iterator at = gsi_start_nondebug_bb(block); !gsi_end_p(at);
         gsi_next_nondebug(&at))
      add_point(&f, block, gsi_stmt(at));
    f.last[block->index] = f.point_count;
    add_point(&f, block, NULL);
  }
  f.sites = (site **)array_new(f.point_count, sizeof(site *));
  for (int i = 0; i < lowered->site_count; i++)
    f.sites[point_of(lowered->sites[i].stmt)] = &lowered->sites[i];
  f.in_cycle = blocks_in_cycles(&f, NULL, 0);
  return f;
}

flow flow_new(const unit *u, int function, const lowering *lowered) {
  flow f = flow_outline(lowered);
  f.solved = solve_function(u->procedures, function, &lowered->list);
  find_accesses(&f);
  return f;
}

void flow_free(flow *f) {
  for (int i = 0; f->accesses && i < f->lowered->local_count; i++)
    free(f->accesses[i].items);
  solution_free(&f->solved);
  free(f->accesses);
  free(f->first);
  free(f->last);
  free(f->statements);
  free(f->blocks);
  free(f->sites);
  free(f->in_cycle);
}

region_set *node_sets(const flow *f) {
  return (region_set *)array_new(f->solved.graph.node_count,
                                 sizeof(region_set));
}

region_set *point_sets(const flow *f) {
  return (region_set *)array_new(f->point_count, sizeof(region_set));
}

uint64_t *reaching_boxes(flow *f, int box_count) {
  uint64_t *boxes = node_sets(f);
  /* Too many boxes to tell apart means no parameters, so any bit will do. */
  for (int box = 0; box < box_count; box++)
    boxes[graph_root(&f->solved.graph, box)] = (uint64_t)1 << box % MAX_BOXES;
  graph_scatter(&f->solved.graph, boxes);
  return boxes;
}

uint64_t *owning_boxes(flow *f, const summary *summary) {
  uint64_t *boxes = reaching_boxes(f, summary->box_count);
  for (int i = 0; i < summary->node_count; i++)
    if (summary_is_number(summary, i))
      boxes[graph_root(&f->solved.graph, f->solved.own + i)] = 0;
  return boxes;
}

/* Walks backwards from the uses of one variable to its definitions. */
struct walk {
  const flow *f;
  region_set *live;
  int variable; /* a number for the current one */
  int *visited; /* by point: the last variable that was found live there */
  int *killed;  /* by point: the last variable that is defined there */
  int *work;
  int work_count;
};

/* A statement that throws has not stored, so one that ends its block kills only
   on the way to the next. */
static void enter_block(walk *w, edge in, region_set regions) {
  int end = w->f->last[in->src->index];
  if (w->killed[end] == w->variable && !(in->flags & EDGE_COMPLEX))
    w->live[end] |= regions;
  else
    ARRAY_PUSH(w->work, w->work_count, end);
}

/* PHI_BLOCK is where a PHI defines the variable, or NULL. */
static void spread(walk *w, int use, region_set regions,
                   basic_block phi_block) {
  ARRAY_PUSH(w->work, w->work_count, use);
  while (w->work_count) {
    int point = w->work[--w->work_count];
    basic_block block = w->f->blocks[point];
    int first = w->f->first[block->index];
    while (w->visited[point] != w->variable) {
      w->visited[point] = w->variable;
      w->live[point] |= regions;
      if (point > first && w->killed[point - 1] != w->variable) {
        point--;
      } else if (point == first && block != phi_block) {
        edge in = NULL;
        edge_iterator edges;
        FOR_EACH_EDGE (in, edges, block->preds) {
          enter_block(w, in, regions);
        }
      }
    }
  }
}

static void spread_name(walk *w, tree name, region_set regions) {
  gimple *def = SSA_NAME_DEF_STMT(name);
  bool by_phi = gimple_code(def) == GIMPLE_PHI;
  w->variable++;
  /* An uninitialised variable holds nothing. */
  tree decl = SSA_NAME_VAR(name);
  if (SSA_NAME_IS_DEFAULT_DEF(name) && !(decl && TREE_CODE(decl) == PARM_DECL))
    return;
  if (!by_phi && !SSA_NAME_IS_DEFAULT_DEF(name))
    w->killed[point_of(def)] = w->variable;
  use_operand_p use = NULL;
  imm_use_iterator uses;
  FOR_EACH_IMM_USE_FAST (use, uses, name) {
    gimple *stmt = USE_STMT(use);
    if (is_gimple_debug(stmt))
      continue;
    gphi *phi = dyn_cast<gphi *>(stmt);
    int point =
        phi ? w->f->last[gimple_phi_arg_edge(phi, PHI_ARG_INDEX_FROM_USE(use))
                             ->src->index]
            : point_of(stmt);
    spread(w, point, regions, by_phi ? gimple_bb(def) : NULL);
  }
}

/* A thread may read what is stored in a SHARED variable, so that must be in a
   region that it has a count of. Only the variable's end kills it. */
static bool kills(const walk *w, const struct access *a, bool shared) {
  return a->overwrites &&
         (!shared || gimple_clobber_p(w->f->statements[a->point]));
}

static void spread_bytes(walk *w, const access_list *list, int64_t begin,
                         int64_t end, region_set regions, bool shared) {
  w->variable++;
  for (int i = 0; i < list->count; i++) {
    const struct access *a = &list->items[i];
    if (kills(w, a, shared) && a->begin <= begin && end <= a->end)
      w->killed[a->point + stmt_ends_bb_p(w->f->statements[a->point])] =
          w->variable;
  }
  for (int i = 0; i < list->count; i++) {
    const struct access *a = &list->items[i];
    if (!kills(w, a, shared) && a->begin < end && begin < a->end)
      spread(w, a->point, regions, NULL);
  }
}

region_set *live_regions(flow *f, const region_set *reach) {
  return live_contents(f, reach, NULL);
}

region_set *live_contents(flow *f, const region_set *reach,
                          const region_set *own) {
  graph *g = &f->solved.graph;
  walk w = {f,
            point_sets(f),
            0,
            (int *)array_new(f->point_count, sizeof(int)),
            (int *)array_new(f->point_count, sizeof(int)),
            NULL,
            0};
  unsigned version = 0;
  tree name = NULL_TREE;
  FOR_EACH_SSA_NAME (version, name, cfun) {
    int variable = f->lowered->ssa_variables[version];
    if (variable && reach[graph_root(g, variable)])
      spread_name(&w, name, reach[graph_root(g, variable)]);
  }
  for (int i = 0; i < f->lowered->local_count; i++) {
    const local_variable *local = &f->lowered->locals[i];
    int64_t size = size_of_type(TREE_TYPE(local->decl));
    int64_t piece = size > MAX_WORDS * WORD ? size : (int64_t)WORD;
    for (int64_t begin = 0; begin < size; begin += piece) {
      int64_t end = MIN(begin + piece, size);
      region_set regions =
          graph_targets(g, cell{local->variable, begin}, end - begin, reach) |
          (own ? own[graph_root(g, local->variable)] : 0);
      if (regions)
        spread_bytes(&w, &f->accesses[i], begin, end, regions,
                     g->nodes[graph_root(g, local->variable)].flags &
                         NODE_SHARED);
    }
  }
  region_set lasting = 0;
  for (int i = 0; i < f->lowered->deferred_count; i++)
    lasting |= reach[graph_root(g, f->lowered->deferred[i])];
  for (int point = 0; lasting && point < f->point_count; point++)
    w.live[point] |= lasting;
  free(w.visited);
  free(w.killed);
  free(w.work);
  return w.live;
}

void spread_backwards(const flow *f, bool *marked, const region_set *active,
                      region_set regions) {
  int *work = NULL, count = 0;
  for (int point = 0; point < f->point_count; point++) {
    if (marked[point])
      ARRAY_PUSH(work, count, point);
    marked[point] = false;
  }
  while (count) {
    int point = work[--count];
    basic_block block = f->blocks[point];
    if (marked[point] || (active && !(active[point] & regions)))
      continue;
    marked[point] = true;
    if (point > f->first[block->index])
      ARRAY_PUSH(work, count, point - 1);
    else
      for (unsigned i = 0; i < EDGE_COUNT(block->preds); i++)
        ARRAY_PUSH(work, count, f->last[EDGE_PRED(block, i)->src->index]);
  }
  free(work);
}

bool *blocks_in_cycles(const flow *f, const region_set *active,
                       region_set regions) {
  int count = last_basic_block_for_fn(cfun), arc_count = 0;
  arc *arcs = NULL;
  for (int index = 0; index < count; index++) {
    basic_block block = BASIC_BLOCK_FOR_FN(cfun, index);
    for (unsigned i = 0; block && i < EDGE_COUNT(block->succs); i++) {
      int to = EDGE_SUCC(block, i)->dest->index;
      if (!active || active[f->last[index]] & active[f->first[to]] & regions)
        ARRAY_PUSH(arcs, arc_count, arc{index, to});
    }
  }
  int *order = (int *)array_new(count, sizeof(int));
  int *component = find_components(count, arcs, arc_count, order);
  bool *in_cycle = (bool *)array_new(count, sizeof(bool));
  for (int i = 0; i < arc_count; i++)
    in_cycle[arcs[i].from] |= component[arcs[i].from] == component[arcs[i].to];
  free(component);
  free(order);
  free(arcs);
  return in_cycle;
}
