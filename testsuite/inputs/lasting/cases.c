/* Compact and collected regions in C. Runs every case, or the one named. */
#include "common.h"

enum { MEGABYTE = 1 << 20, DEPTH = 17 };

#define FAILS(call, failure, error)                                            \
  EXPECT((errno = 0, (call) == (failure) && errno == (error)))

static void *volatile kept;

static APART void clear_stack(void) {
  volatile char below[1 << 15];
  for (size_t i = 0; i < sizeof below; i++)
    below[i] = 0;
}

static size_t live_bytes(void) {
  clear_stack();
  GC_gcollect();
  GC_gcollect();
  return heap_in_use();
}

/* Whatever the collector freed is overwritten. */
static APART void churn(void) {
  static void *volatile last;
  live_bytes();
  for (size_t size = 8; size < 1 << 16; size *= 2)
    for (size_t total = 0; total < 1 << 17; total += size)
      last = memset(GC_MALLOC(size), 0xa5, size);
  last = last ? NULL : last;
}

static void sharing_and_cycles(void) {
  struct node *shared = new_node(NULL, NULL, 2);
  struct node root = {shared, shared, new_number(7), 1};
  shared->left = &root;
  rbmm_compact *region = rbmm_CreateCompact();
  struct node *copy = store(region, &root);
  EXPECT(copy != &root && copy->left != shared && copy->extra == root.extra);
  EXPECT(store(region, copy) == copy);
  EXPECT(store(region, new_node(copy, NULL, 0))->left == copy);
  root.extra = NULL;
  churn();
  EXPECT(copy->left == copy->right && copy->left->left == copy);
  EXPECT(copy->left->value == 2 && *copy->extra == 7);
}

struct document {
  char *text, *word, *cursor, *end;
  struct node *third, *nodes;
  long *field, *elsewhere;
  size_t length, count;
};

static void trace_document(rbmm_walk *walk, const void *object) {
  const struct document *d = object;
  rbmm_FollowString(walk, &d->word);
  rbmm_Follow(walk, &d->cursor, 0, NULL);
  rbmm_Follow(walk, &d->end, 0, NULL);
  rbmm_FollowString(walk, &d->text);
  rbmm_Follow(walk, &d->field, sizeof *d->field, NULL);
  rbmm_Follow(walk, &d->third, sizeof *d->third, trace_node);
  rbmm_FollowArray(walk, &d->nodes, d->count, sizeof *d->nodes, trace_node);
  rbmm_Follow(walk, &d->elsewhere, 0, NULL);
}

static void interior_pointers(void) {
  struct document d = {.length = 9999, .count = 300};
  d.text = memset(calloc(d.length + 1, 1), 'x', d.length);
  d.word = d.text + d.length - 3;
  d.cursor = d.text + 5001;
  d.end = d.text + d.length + 1;
  d.nodes = calloc(d.count, sizeof *d.nodes);
  d.third = &d.nodes[2];
  d.field = &d.nodes[299].value;
  d.nodes[298].left = new_tree(3);
  d.elsewhere = new_number(5);
  struct document *c =
      rbmm_StoreInCompact(rbmm_CreateCompact(), &d, sizeof d, trace_document);
  EXPECT(c->text != d.text && c->elsewhere == d.elsewhere);
  free(memset(d.text, 0, d.length));
  free(d.nodes);
  churn();
  EXPECT(strlen(c->text) == c->length && c->word == c->text + c->length - 3);
  EXPECT(c->cursor == c->text + 5001 && c->end == c->word + 4);
  EXPECT(c->third == &c->nodes[2] && c->field == &c->nodes[299].value);
  EXPECT((uintptr_t)c->nodes % 16 == 0 && is_tree(c->nodes[298].left, 3));
}

static void store_list(long length) {
  struct node *list = NULL;
  for (long i = 0; i < length; i++)
    list = new_node(list, NULL, i);
  struct node *copy = store(rbmm_CreateCompact(), list);
  GC_gcollect();
  for (; copy; copy = copy->left, list = list->left)
    EXPECT(copy != list && copy->value == --length);
  EXPECT(length == 0);
}

static void long_list(void) { store_list(300000); }
static void ten_million(void) { store_list(10000000); }

struct slice {
  struct node **start;
  size_t count;
};

static void trace_pointer(rbmm_walk *walk, const void *object) {
  rbmm_Follow(walk, object, sizeof(struct node), trace_node);
}

static size_t traced;

static void trace_counted(rbmm_walk *walk, const void *object) {
  traced++;
  trace_pointer(walk, object);
}

static void trace_slices(rbmm_walk *walk, const void *object) {
  for (const struct slice *s = object; s->start; s++)
    rbmm_FollowArray(walk, &s->start, s->count, sizeof(void *), trace_counted);
}

/* Together they are 10 GB long. */
static void many_slices_of_one_array(void) {
  enum { COUNT = 50000 };
  struct node **array = GC_MALLOC(COUNT * sizeof(void *));
  struct slice *slices = GC_MALLOC((COUNT + 1) * sizeof *slices);
  for (size_t i = 0; i < COUNT; i++)
    slices[i] = (struct slice){array + COUNT - 1 - i, i + 1};
  array[0] = new_tree(2);
  struct slice *copy = rbmm_StoreInCompact(
      rbmm_CreateCompact(), slices, (COUNT + 1) * sizeof *slices, trace_slices);
  EXPECT(traced < 2 * COUNT);
  for (size_t i = 0; i < COUNT; i++)
    EXPECT(copy[i].start == copy[0].start - i);
  EXPECT(*copy[COUNT - 1].start != *array &&
         is_tree(*copy[COUNT - 1].start, 2));
}

static APART void set_large(rbmm_compact *region, void *slot) {
  EXPECT(rbmm_SetInCompact(region, slot, GC_MALLOC_ATOMIC(MEGABYTE / 8)) == 0);
}

static void the_setter_keeps_and_releases(void) {
  enum { COUNT = 2000 };
  rbmm_compact *region = rbmm_CreateCompact();
  long **slots = rbmm_AllocFromCompact(region, COUNT * sizeof *slots);
  size_t before = live_bytes();
  for (long i = 0; i < COUNT; i++)
    set_large(region, &slots[i % 50]);
  size_t held = live_bytes() - before;
  EXPECT(held > 6 * MEGABYTE && held < 8 * MEGABYTE);
  for (long i = 0; i < COUNT; i++)
    rbmm_SetInCompact(region, &slots[i], new_number(i));
  for (long i = 0; i < COUNT; i += 3)
    rbmm_SetInCompact(region, &slots[i], i % 2 ? NULL : slots);
  EXPECT(live_bytes() < before + 2 * MEGABYTE);
  churn();
  for (long i = 0; i < COUNT; i++)
    EXPECT(i % 3 ? *slots[i] == i : slots[i] == (i % 2 ? NULL : (void *)slots));
}

static APART void fill_collected(rbmm_collected *region, int eager) {
  struct node *list = NULL;
  for (long i = 0; i < 100000; i++) {
    struct node *node = rbmm_AllocFromCollected(region, sizeof *node);
    EXPECT(!node->left && !node->value && (uintptr_t)node % 16 == 0);
    *node = (struct node){list, NULL, NULL, i};
    if (eager && i % 100 == 0)
      node->extra = new_number(i);
    else if (i % 100 == 0)
      rbmm_SetInCollected(region, &node->extra, new_number(i));
    list = node;
  }
  kept = &list->value + 1;
}

static APART void verify_collected(void) {
  long i = 100000;
  for (struct node *node = (struct node *)kept - 1; node; node = node->left)
    EXPECT(node->value == --i && (i % 100 || *node->extra == i));
  EXPECT(i == 0);
}

static void a_pointer_keeps_its_region(void) {
  for (int eager = 0; eager < 2; eager++) {
    size_t before = live_bytes();
    fill_collected(eager ? rbmm_CreateEager() : rbmm_CreateCollected(), eager);
    churn();
    verify_collected();
    EXPECT(live_bytes() > before + 2 * MEGABYTE);
    kept = NULL;
    EXPECT(live_bytes() < before + MEGABYTE);
  }
}

/* Each makes a compact region and leaves one survivor in `kept`. */

static APART rbmm_compact *keep_of_tree(int levels) {
  rbmm_compact *region = rbmm_CreateCompact();
  struct node *node = store(region, new_tree(DEPTH));
  for (int i = 0; i < levels; i++)
    node = i % 2 ? node->left : node->right;
  kept = node;
  return region;
}

static rbmm_compact *keep_leaf(void) { return keep_of_tree(DEPTH - 1); }
static rbmm_compact *keep_subtree(void) { return keep_of_tree(4); }

static APART rbmm_compact *keep_tail(void) {
  struct node *list = NULL;
  for (long i = 0; i < 1 << DEPTH; i++)
    list = new_node(list, NULL, i + 1);
  rbmm_compact *region = rbmm_CreateCompact();
  struct node *copy = store(region, list);
  for (struct node *next = NULL; list; list = next) {
    next = list->left;
    list->left = NULL;
  }
  while (copy->left)
    copy = copy->left;
  kept = copy;
  return region;
}

static APART rbmm_compact *keep_entry(void) {
  rbmm_compact *region = rbmm_CreateCompact();
  for (long i = 0; i < 1 << (DEPTH - 3); i++) {
    struct node *entry = store(region, new_tree(3));
    if (i == 1000)
      kept = entry;
  }
  return region;
}

static APART void dissolve(rbmm_compact *(*make)(void), int really) {
  rbmm_compact *region = make();
  if (really)
    rbmm_DissolveCompact(region);
}

static void expect_survivor(rbmm_compact *(*make)(void), int depth,
                            size_t percent) {
  size_t before = live_bytes(), whole = sizeof(struct node) << DEPTH;
  dissolve(make, 0);
  EXPECT(live_bytes() > before + whole * 3 / 4);
  dissolve(make, 1);
  EXPECT(live_bytes() < before + whole * percent / 100);
  churn();
  EXPECT(is_tree(kept, depth));
  kept = NULL;
}

static void dissolving_frees_the_rest(void) {
  expect_survivor(keep_leaf, 1, 10);
  expect_survivor(keep_subtree, DEPTH - 4, 50);
  expect_survivor(keep_tail, 1, 10);
  expect_survivor(keep_entry, 3, 10);
}

static void dissolved_objects_are_ordinary(void) {
  rbmm_compact *region = rbmm_CreateCompact();
  struct node *tree = store(region, new_tree(8)), *other = new_tree(1);
  rbmm_SetInCompact(region, &tree->extra, new_number(1));
  EXPECT(rbmm_DissolveCompact(region) == 0);
  EXPECT(rbmm_DissolveCompact(region) == 0);
  tree->left->extra = new_number(2);
  EXPECT(rbmm_SetInCompact(region, &tree->right->extra, new_number(3)) == 0);
  EXPECT(rbmm_SetInCompact(region, &other->left, tree) == 0);
  churn();
  tree = store(rbmm_CreateCompact(), other)->left;
  churn();
  EXPECT(is_tree(tree, 8) && *tree->extra == 1 && *tree->left->extra == 2);
  EXPECT(*tree->right->extra == 3);
}

static void trace_a_copy(rbmm_walk *walk, const void *object) {
  struct node copy = *(const struct node *)object;
  rbmm_Follow(walk, &copy.left, sizeof copy, NULL);
}

static void trace_too_much(rbmm_walk *walk, const void *object) {
  rbmm_FollowArray(walk, object, SIZE_MAX / 2, 8, NULL);
}

static void trace_and_allocate(rbmm_walk *walk, const void *object) {
  FAILS(rbmm_AllocFromCompact(kept, 1), NULL, EDEADLK);
  trace_node(walk, object);
}

static void misuse(void) {
  rbmm_compact *compact = kept = rbmm_CreateCompact();
  rbmm_collected *collected = rbmm_CreateCollected();
  struct node *tree = new_tree(2), *copy = store(compact, tree);
  FAILS(store(NULL, tree), NULL, EINVAL);
  FAILS(store(compact, NULL), NULL, EINVAL);
  FAILS(store((rbmm_compact *)collected, tree), NULL, EINVAL);
  FAILS(rbmm_AllocFromCompact(NULL, 1), NULL, EINVAL);
  FAILS(rbmm_AllocFromCollected(NULL, 1), NULL, EINVAL);
  FAILS(rbmm_AllocFromCollected(collected, SIZE_MAX), NULL, ENOMEM);
  FAILS(rbmm_AllocFromCompact(compact, (size_t)1 << 60), NULL, ENOMEM);
  FAILS(rbmm_DissolveCompact(NULL), -1, EINVAL);
  FAILS(rbmm_SetInCompact(NULL, &copy->left, NULL), -1, EINVAL);
  FAILS(rbmm_SetInCompact(compact, NULL, NULL), -1, EINVAL);
  FAILS(rbmm_SetInCompact(compact, (char *)copy + 1, NULL), -1, EINVAL);
  FAILS(rbmm_SetInCompact(compact, &tree->left, NULL), -1, EFAULT);
  FAILS(rbmm_SetInCollected(collected, &copy->left, NULL), -1, EFAULT);
  FAILS(rbmm_StoreInCompact(compact, tree, sizeof *tree, trace_a_copy), NULL,
        EFAULT);
  FAILS(rbmm_StoreInCompact(compact, tree, sizeof *tree, trace_too_much), NULL,
        EINVAL);
  EXPECT(is_tree(
      rbmm_StoreInCompact(compact, tree, sizeof *tree, trace_and_allocate), 2));
  EXPECT(rbmm_AllocFromCompact(compact, 0) !=
         rbmm_AllocFromCompact(compact, 0));
  rbmm_DissolveCompact(compact);
  FAILS(store(compact, tree), NULL, ESTALE);
  FAILS(rbmm_AllocFromCompact(compact, 1), NULL, ESTALE);
  EXPECT(is_tree(tree, 2) && is_tree(copy, 2));
  kept = NULL;
}

/* Check mode must stop these. */

static void bypass_compact(void) {
  struct node *copy = kept = store(rbmm_CreateCompact(), new_tree(9));
  copy->left->left->extra = new_number(1);
  GC_gcollect();
}

static void bypass_after_set(void) {
  rbmm_collected *region = kept = rbmm_CreateCollected();
  struct node *node = rbmm_AllocFromCollected(region, sizeof *node);
  rbmm_SetInCollected(region, &node->extra, new_number(1));
  GC_gcollect();
  node->extra = new_number(2);
  GC_gcollect();
}

static void bypass_then_dissolve(void) {
  rbmm_compact *region = rbmm_CreateCompact();
  store(region, new_tree(1))->extra = new_number(1);
  rbmm_DissolveCompact(region);
}

#define CASE(name, always)                                                     \
  { #name, name, always }

static const struct {
  const char *name;
  void (*run)(void);
  int always;
} cases[] = {CASE(dissolving_frees_the_rest, 1),
             CASE(a_pointer_keeps_its_region, 1),
             CASE(the_setter_keeps_and_releases, 1),
             CASE(sharing_and_cycles, 1),
             CASE(interior_pointers, 1),
             CASE(many_slices_of_one_array, 1),
             CASE(dissolved_objects_are_ordinary, 1),
             CASE(misuse, 1),
             CASE(long_list, 1),
             CASE(ten_million, 0),
             CASE(bypass_compact, 0),
             CASE(bypass_after_set, 0),
             CASE(bypass_then_dissolve, 0)};

int main(int argc, char **argv) {
  GC_INIT();
  GC_set_warn_proc(GC_ignore_warn_proc);
  int ran = 0;
  for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
    if (argc > 1 ? strcmp(argv[1], cases[i].name) == 0 : cases[i].always) {
      cases[i].run();
      ran++;
    }
  return !ran;
}
