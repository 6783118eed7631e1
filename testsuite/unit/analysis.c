/* The analysis core, on constraints written by hand. */
#include "unit.h"

#include "analysis/components.h"
#include "analysis/parameters.h"
#include "analysis/solve.h"

enum { WORD = 8, ARGUMENT = BOX_FIRST_ARGUMENT };

static const struct reason no_reason;
static const struct reason in_cache = {CAUSE_GLOBAL_VARIABLE, false, 7,
                                       "cache"};

static struct graph graph_of(int nodes) {
  struct graph graph = {0};
  graph_add_nodes(&graph, nodes);
  return graph;
}

static void point(struct graph *graph, int from, int64_t offset, int to) {
  graph_add_edge(graph, (struct cell){from, offset}, WORD, cell_of(to), false);
}

static bool same(struct graph *graph, int a, int b) {
  return graph_root(graph, a) == graph_root(graph, b);
}

static const struct node *node(struct graph *graph, int n) {
  return &graph->nodes[graph_root(graph, n)];
}

TEST(fields_are_apart_and_unify_pairwise) {
  struct graph g = graph_of(6);
  point(&g, 0, 0, 2);
  point(&g, 0, WORD, 3);
  point(&g, 1, 0, 4);
  point(&g, 1, WORD, 5);
  graph_unify(&g, cell_of(0), cell_of(1));
  assert_true(same(&g, 2, 4) && same(&g, 3, 5));
  assert_false(same(&g, 2, 3) || same(&g, 0, 2));
  graph_free(&g);
}

TEST(an_interior_pointer_shifts_offsets) {
  struct graph g = graph_of(5);
  point(&g, 0, 0, 2);
  point(&g, 0, 16, 3);
  point(&g, 1, 0, 4);
  graph_unify(&g, cell_of(1), (struct cell){0, 16});
  assert_true(same(&g, 3, 4));
  assert_false(same(&g, 2, 4));
  graph_free(&g);
}

TEST(a_moving_pointer_folds_offsets_by_its_stride) {
  struct graph g = graph_of(4);
  point(&g, 0, 0, 1);
  point(&g, 0, 8, 2);
  point(&g, 0, -24, 3);
  graph_unify(&g, cell_of(0), (struct cell){0, 24});
  assert_int_equal(node(&g, 0)->stride, 24);
  assert_true(same(&g, 1, 3));
  assert_false(same(&g, 1, 2));
  graph_add_stride(&g, 0, 16);
  assert_int_equal(node(&g, 0)->stride, 8);
  assert_true(same(&g, 1, 2));
  graph_free(&g);
}

TEST(overlapping_and_wrapping_accesses_merge) {
  struct graph g = graph_of(7);
  point(&g, 0, 0, 1);
  point(&g, 0, 8, 2);
  point(&g, 0, 16, 3);
  graph_add_edge(&g, (struct cell){0, 12}, UNBOUNDED, cell_of(4), false);
  assert_true(same(&g, 2, 3) && same(&g, 3, 4));
  assert_false(same(&g, 1, 2));
  graph_add_stride(&g, 5, 32);
  point(&g, 5, 0, 1);
  point(&g, 5, 28, 6);
  assert_true(same(&g, 1, 6));
  graph_free(&g);
}

TEST(global_spreads_down_only_and_keeps_its_reason) {
  struct graph g = graph_of(6);
  point(&g, 0, 0, 1);
  graph_add_edge(&g, cell_of(1), WORD, cell_of(2), true);
  graph_add_edge(&g, cell_of(3), WORD, cell_of(4), true);
  graph_add_edge(&g, (struct cell){3, WORD}, WORD, cell_of(5), false);
  graph_mark(&g, 1, NODE_GLOBAL, in_cache);
  graph_mark(&g, 3, NODE_FOREIGN, in_cache);
  graph_spread(&g);
  assert_int_equal(node(&g, 0)->flags, 0);
  assert_false(node(&g, 1)->reason.indirect);
  assert_true(node(&g, 2)->flags & NODE_GLOBAL && node(&g, 2)->reason.indirect);
  assert_string_equal(node(&g, 2)->reason.name, "cache");
  assert_int_equal(node(&g, 2)->reason.location, 7);
  assert_false(node(&g, 3)->flags & NODE_GLOBAL);
  assert_true(node(&g, 4)->flags & NODE_GLOBAL);
  assert_int_equal(node(&g, 5)->flags, NODE_FOREIGN); /* it is only read */
  graph_free(&g);
}

TEST(sets_flow_both_ways_round_cycles) {
  struct graph g = graph_of(4);
  point(&g, 0, 0, 1);
  point(&g, 1, 0, 2);
  point(&g, 2, 0, 1);
  point(&g, 2, WORD, 3);
  uint64_t up[4] = {0}, down[4] = {0};
  up[graph_root(&g, 2)] = down[graph_root(&g, 2)] = 1;
  graph_gather(&g, up);
  graph_scatter(&g, down);
  assert_true(up[0] && up[1] && !up[3]);
  assert_true(!down[0] && down[1] && down[3]);
  assert_int_equal(graph_targets(&g, cell_of(2), WORD, up), 1);
  assert_int_equal(graph_targets(&g, (struct cell){2, WORD}, WORD, up), 0);
  graph_free(&g);
}

TEST(components_come_callees_first) {
  const struct arc arcs[] = {{0, 1}, {1, 2}, {2, 1}, {2, 3}, {4, 0}};
  int order[5];
  int *component = find_components(5, arcs, 5, order);
  assert_int_equal(component[1], component[2]);
  assert_true(component[3] < component[1] && component[1] < component[0] &&
              component[0] < component[4]);
  assert_true(order[0] == 3 && order[3] == 0 && order[4] == 4);
  free(component);
}

/* Each of these adds to LIST and returns a new variable. */

static int load(struct constraints *list, int pointer, int64_t offset) {
  int value = constraints_variables(list, 1);
  constrain_load(list, value, pointer, offset, WORD);
  return value;
}

static int allocate(struct constraints *list) {
  int object = constraints_variables(list, 1);
  constrain_mark(list, object, NODE_ALLOCATED, no_reason);
  return object;
}

static int call(struct constraints *list, int callee, int argument) {
  int boxes = constraints_variables(list, ARGUMENT + 1);
  constrain_load(list, argument, boxes + ARGUMENT, 0, WORD);
  constrain_call(list, callee, boxes);
  return load(list, boxes + BOX_RESULT, 0);
}

static void give_back(struct constraints *list, int value) {
  constrain_load(list, value, BOX_RESULT, 0, WORD);
}

/* A unit of functions with one argument each. */
static struct procedure procedures[3];

static struct constraints *define(int number) {
  procedures[number].constraints = constraints_new(ARGUMENT + 1);
  return &procedures[number].constraints;
}

static struct solution solve(int count, int wanted) {
  int order[3];
  solve_unit(procedures, count, order);
  return solve_function(procedures, wanted, &procedures[wanted].constraints);
}

static void finish(struct solution *solution) {
  solution_free(solution);
  for (int i = 0; i < 3; i++) {
    constraints_free(&procedures[i].constraints);
    summary_free(&procedures[i].summary);
    procedures[i] = (struct procedure){0};
  }
}

static int parameter_count(int number) {
  struct parameters parameters = choose_parameters(&procedures[number].summary);
  free(parameters.of_node);
  return parameters.count;
}

static bool outlives_call(struct solution *solution, int variable) {
  struct graph *g = &solution->graph;
  uint64_t *sets = calloc((size_t)g->node_count, sizeof *sets);
  for (int box = 0; box <= ARGUMENT; box++)
    sets[graph_root(g, box)] = 1;
  graph_scatter(g, sets);
  bool reached = sets[graph_root(g, variable)];
  free(sets);
  return reached;
}

TEST(each_call_gets_its_own_copy_of_a_summary) {
  struct constraints *identity = define(1), *caller = define(0);
  give_back(identity, load(identity, ARGUMENT, 0));
  int a = allocate(caller), b = allocate(caller);
  int from_a = call(caller, 1, a), from_b = call(caller, 1, b);
  constrain_mark(caller, from_a, NODE_GLOBAL, in_cache);
  struct solution s = solve(2, 0);
  assert_true(same(&s.graph, a, from_a) && same(&s.graph, b, from_b));
  assert_true(node(&s.graph, a)->flags & NODE_GLOBAL);
  assert_false(node(&s.graph, b)->flags & NODE_GLOBAL);
  finish(&s);
}

TEST(an_escape_reaches_callers_with_its_reason) {
  struct constraints *keeper = define(2), *middle = define(1), *top = define(0);
  constrain_mark(keeper, load(keeper, load(keeper, ARGUMENT, 0), WORD),
                 NODE_GLOBAL, in_cache);
  call(middle, 2, load(middle, ARGUMENT, 0));
  int holder = allocate(top), held = allocate(top);
  constrain_store(top, held, holder, WORD, WORD);
  call(top, 1, holder);
  struct solution s = solve(3, 0);
  assert_false(node(&s.graph, holder)->flags & NODE_GLOBAL);
  assert_true(node(&s.graph, held)->flags & NODE_GLOBAL);
  assert_string_equal(node(&s.graph, held)->reason.name, "cache");
  finish(&s);
}

TEST(a_recursive_reader_has_an_empty_summary) {
  struct constraints *walk = define(0);
  int tree = load(walk, ARGUMENT, 0);
  call(walk, 0, load(walk, tree, 0));
  call(walk, 0, load(walk, tree, WORD));
  struct solution s = solve(1, 0);
  assert_true(procedures[0].recursive);
  assert_int_equal(procedures[0].summary.edge_count, 0);
  assert_int_equal(parameter_count(0), 0);
  finish(&s);
}

TEST(a_shuffle_within_an_array_is_not_pruned) {
  struct constraints *shuffle = define(1), *caller = define(0);
  int array = load(shuffle, ARGUMENT, 0);
  constrain_stride(shuffle, array, WORD);
  constrain_store(shuffle, load(shuffle, array, 0), array, 0, WORD);
  int pair = allocate(caller);
  int first = load(caller, pair, 0), second = load(caller, pair, WORD);
  call(caller, 1, pair);
  struct solution s = solve(2, 0);
  assert_true(same(&s.graph, first, second));
  finish(&s);
}

TEST(a_recursive_tree_folds_into_one_region) {
  struct constraints *build = define(0);
  int tree = allocate(build), depth = load(build, ARGUMENT, 0);
  constrain_store(build, call(build, 0, depth), tree, 0, WORD);
  constrain_store(build, call(build, 0, depth), tree, WORD, WORD);
  give_back(build, tree);
  struct solution s = solve(1, 0);
  assert_int_equal(procedures[0].summary.node_count, ARGUMENT + 2);
  assert_int_equal(parameter_count(0), 1);
  finish(&s);
}

TEST(a_recursive_result_may_be_a_temporary) {
  struct constraints *refine = define(0);
  int inner = call(refine, 0, load(refine, ARGUMENT, 0));
  int outer = allocate(refine);
  give_back(refine, outer);
  struct solution s = solve(1, 0);
  assert_true(node(&s.graph, inner)->flags & NODE_ALLOCATED);
  assert_false(outlives_call(&s, inner));
  assert_true(outlives_call(&s, outer));
  finish(&s);
}

TEST(an_escape_goes_round_mutual_recursion) {
  for (int i = 0; i < 3; i++) {
    struct constraints *f = define(i);
    int list = load(f, ARGUMENT, 0);
    call(f, (i + 1) % 3, load(f, list, 0));
    if (i == 2)
      constrain_mark(f, load(f, list, WORD), NODE_GLOBAL, in_cache);
  }
  struct constraints *first = &procedures[0].constraints;
  int list = load(first, ARGUMENT, 0);
  for (int i = 0; i < 20; i++)
    list = load(first, list, 0);
  int payload = load(first, list, WORD);
  struct solution s = solve(3, 0);
  assert_true(node(&s.graph, payload)->flags & NODE_GLOBAL);
  assert_false(node(&s.graph, list)->flags & NODE_GLOBAL);
  finish(&s);
}

TEST(a_summary_over_the_limit_collapses) {
  struct constraints *build = define(0);
  int chain = allocate(build);
  give_back(build, chain);
  for (int i = 0; i < MAX_SUMMARY_NODES + 10; i++) {
    int next = allocate(build);
    constrain_store(build, next, chain, 0, WORD);
    chain = next;
  }
  struct solution s = solve(1, 0);
  assert_true(procedures[0].summary.collapsed);
  assert_int_equal(procedures[0].summary.node_count, ARGUMENT + 2);
  assert_int_equal(parameter_count(0), 1);
  finish(&s);
}

/* Past three, the parts that point nowhere share one. */
TEST(many_structures_share_a_parameter) {
  for (int parts = 1; parts <= 3; parts++) {
    struct constraints *build = define(0);
    int whole = allocate(build);
    give_back(build, whole);
    for (int i = 0; i < parts; i++)
      constrain_store(build, allocate(build), whole, (int64_t)i * WORD, WORD);
    struct solution s = solve(1, 0);
    assert_int_equal(parameter_count(0), parts < 3 ? parts + 1 : 2);
    finish(&s);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(fields_are_apart_and_unify_pairwise),
      cmocka_unit_test(an_interior_pointer_shifts_offsets),
      cmocka_unit_test(a_moving_pointer_folds_offsets_by_its_stride),
      cmocka_unit_test(overlapping_and_wrapping_accesses_merge),
      cmocka_unit_test(global_spreads_down_only_and_keeps_its_reason),
      cmocka_unit_test(sets_flow_both_ways_round_cycles),
      cmocka_unit_test(components_come_callees_first),
      cmocka_unit_test(each_call_gets_its_own_copy_of_a_summary),
      cmocka_unit_test(an_escape_reaches_callers_with_its_reason),
      cmocka_unit_test(a_recursive_reader_has_an_empty_summary),
      cmocka_unit_test(a_shuffle_within_an_array_is_not_pruned),
      cmocka_unit_test(a_recursive_tree_folds_into_one_region),
      cmocka_unit_test(a_recursive_result_may_be_a_temporary),
      cmocka_unit_test(an_escape_goes_round_mutual_recursion),
      cmocka_unit_test(a_summary_over_the_limit_collapses),
      cmocka_unit_test(many_structures_share_a_parameter),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
