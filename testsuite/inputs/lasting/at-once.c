/* With collections off, the heap grows only by the regions that escape. */
#include "common.h"

enum { ROUNDS = 200, LENGTH = 2000, ALL = ROUNDS * LENGTH * 32 };

static void *volatile escaped;

static APART struct node *fill(rbmm_collected *region) {
  struct node *list = NULL;
  for (long i = 0; i < LENGTH; i++) {
    struct node *node = rbmm_AllocFromCollected(region, sizeof *node);
    EXPECT(!node->left && !node->value);
    node->left = list;
    node->value = i;
    list = node;
  }
  long *number = GC_MALLOC(sizeof *number); /* rbmm: global */
  *number = 7;
  rbmm_SetInCollected(region, &list->extra, number);
  return list;
}

static APART void verify(const struct node *list) {
  EXPECT(*list->extra == 7);
  for (long i = LENGTH - 1; i >= 0; i--, list = list->left)
    EXPECT(list->value == i);
}

static APART void local(void) {
  verify(fill(rbmm_CreateCollected())); /* rbmm: region */
}

static APART void local_eager(void) {
  verify(fill(rbmm_CreateEager())); /* rbmm: region */
}

static APART void handle_escapes(void) {
  rbmm_collected *region = rbmm_CreateCollected(); /* rbmm: global (escaped) */
  escaped = region;
  verify(fill(region));
}

static APART void object_escapes(void) {
  struct node *list = fill(rbmm_CreateEager()); /* rbmm: global (escaped) */
  escaped = &list->left->value;
  verify(list);
}

static APART void object_is_set(void) {
  static rbmm_compact *holder;
  static void **slot;
  if (!holder) {
    holder = rbmm_CreateCompact();
    slot = rbmm_AllocFromCompact(holder, sizeof *slot);
  }
  struct node *list = fill(rbmm_CreateCollected()); /* rbmm: global (SetIn) */
  rbmm_SetInCompact(holder, slot, list);
  verify(*slot);
}

static APART struct node *make(void) {
  return fill(rbmm_CreateCollected()); /* rbmm: region */
}

static APART void returned(void) {
  struct node *list = make(); /* rbmm: region */
  local();
  verify(list);
}

static size_t growth(void (*run)(void)) {
  size_t before = heap_in_use();
  for (int i = 0; i < ROUNDS; i++)
    run();
  return heap_in_use() - before;
}

static APART void across_collections(void) {
  struct node *list = make(); /* rbmm: region */
  GC_gcollect();
  verify(list);
}

int main(int argc, char **argv) {
  (void)argv;
  int checked = argc > 1; /* check mode uses no memory twice */
  GC_disable();
  EXPECT(growth(local) < ALL / 20 || checked);
  EXPECT(growth(local_eager) < ALL / 20 || checked);
  EXPECT(growth(returned) < ALL / 20 || checked);
  EXPECT(growth(handle_escapes) > ALL / 2);
  EXPECT(growth(object_escapes) > ALL / 2);
  EXPECT(growth(object_is_set) > ALL / 2);
  GC_enable();
  for (int i = 0; i < 10; i++)
    across_collections();
}
