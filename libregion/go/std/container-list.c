/* container/list.
   SPDX-License-Identifier: MIT */
#include "library.h"

#define LIST(name) __asm__("container_1list." name)

/* A list starts with an element of its own, between its last and its first. */
struct element {
  struct element *next, *previous, *list;
  struct go_any value;
};

extern const struct go_type go_list_type LIST("List..d");
extern const struct go_type go_element_type LIST("Element..d");

struct element *go_list_init(struct element *list) LIST("List.Init");
void go_list_prepare(struct element *list) LIST("List.lazyInit");
struct element *go_list_link(struct element *list, struct element *element,
                             struct element *after) LIST("List.insert");

static struct element *add_after(rbmm_region *region, struct element *list,
                                 struct go_any value, struct element *after) {
  struct element *element = rbmm_go_AllocFromRegion(region, &go_element_type);
  GO_STORE(element->value.type, value.type);
  GO_STORE(element->value.data, value.data);
  return go_list_link(list, element, after);
}

struct element *rbmm_go_NewList(rbmm_region *region) {
  return go_list_init(rbmm_go_AllocFromRegion(region, &go_list_type));
}

struct element *rbmm_go_ListPushBack(rbmm_region *region, struct element *list,
                                     struct go_any value) {
  go_list_prepare(list);
  return add_after(region, list, value, list->previous);
}

struct element *rbmm_go_ListPushFront(rbmm_region *region, struct element *list,
                                      struct go_any value) {
  go_list_prepare(list);
  return add_after(region, list, value, list);
}
