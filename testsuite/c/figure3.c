/* Figure 3 of Davis et al. must get the regions of their Figure 4: main makes
   one, and passes it through build_list to create_node.
   rbmm-dump: placement in main \(original\): 0 region parameters, 1 local
   rbmm-dump: placement in build_list \(clone\): 1 region parameters, 0 local
   rbmm-dump: placement in create_node \(clone\): 1 region parameters, 0 local
   rbmm-stats: regions_created == 1
   rbmm-stats: region_allocations == 1001
   rbmm-stats: global_allocations == 0 */
#include <stdio.h>
#include <stdlib.h>

#define NOINLINE __attribute__((noinline))

struct node {
  int id;
  struct node *next;
};

NOINLINE struct node *create_node(int id) {
  struct node *n = calloc(1, sizeof *n); /* rbmm: region */
  n->id = id;
  return n;
}

NOINLINE void build_list(struct node *head, int count) {
  struct node *n = head;
  for (int i = 0; i < count; i++) {
    n->next = create_node(i); /* rbmm: region */
    n = n->next;
  }
}

int main(void) {
  struct node *head = calloc(1, sizeof *head); /* rbmm: region */
  build_list(head, 1000);
  struct node *n = head;
  for (int i = 0; i < 1000; i++)
    n = n->next;
  printf("%d\n", n->id);
  return 0;
}
