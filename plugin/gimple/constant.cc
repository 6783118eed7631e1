/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "constant.h"

#include "operand.h"

enum { MAX_CONSTANT_TREES = 256 };

tree constant_value(tree decl) {
  tree initial =
      decl && VAR_P(decl) && is_global_var(decl) && TREE_READONLY(decl)
          ? ctor_for_folding(decl)
          : error_mark_node;
  return initial == error_mark_node ? NULL_TREE
         : initial                  ? initial
                                    : integer_zero_node;
}

struct inert_search {
  int fuel;
  bool code_matters;
};

/* The linker can put together tables, which a program reads from a symbol of
   any type. */
static bool may_start_a_table(tree variable) {
  const varpool_node *node =
      is_global_var(variable) ? varpool_node::get(variable) : NULL;
  return node &&
         (DECL_EXTERNAL(variable)
              ? size_of_type(TREE_TYPE(variable)) <= POINTER_SIZE_UNITS ||
                    !COMPLETE_TYPE_P(TREE_TYPE(variable))
              : node->get_section() && !node->implicit_section);
}

static tree find_active(tree *at, int *, void *data) {
  inert_search *search = (inert_search *)data;
  if (--search->fuel <= 0)
    return *at;
  if (TREE_CODE(*at) == INTEGER_CST)
    return POINTER_TYPE_P(TREE_TYPE(*at)) && may_be_address(*at) ? *at
                                                                 : NULL_TREE;
  if (!DECL_P(*at) || TREE_CODE(*at) == LABEL_DECL)
    return NULL_TREE;
  if (TREE_CODE(*at) == FUNCTION_DECL)
    return search->code_matters ? *at : NULL_TREE;
  if (VAR_P(*at) && may_start_a_table(*at))
    return *at;
  if (VAR_P(*at) && TREE_READONLY(*at) && !may_hold_address(TREE_TYPE(*at)))
    return NULL_TREE;
  tree initial = constant_value(*at);
  return initial ? walk_tree(&initial, find_active, search, NULL) : *at;
}

bool is_inert(tree decl, bool code_matters) {
  inert_search search = {MAX_CONSTANT_TREES, code_matters};
  return !find_active(&decl, NULL, &search);
}

/* An unexported name may have its package in front. */
int64_t method_slot(const char *name, size_t length) {
  const char *dot = (const char *)memrchr(name, '.', length);
  size_t skipped = dot ? dot + 1 - name : 0;
  return (int64_t)(checksum(name + skipped, length - skipped) >> 1 | 1);
}

int64_t field_slot(tree field) {
  return method_slot(IDENTIFIER_POINTER(DECL_NAME(field)),
                     IDENTIFIER_LENGTH(DECL_NAME(field)));
}

/* These three take and return NULL for what is not there. */

static tree stripped(tree value) {
  while (value &&
         (CONVERT_EXPR_P(value) || TREE_CODE(value) == VIEW_CONVERT_EXPR))
    value = TREE_OPERAND(value, 0);
  return value;
}

static tree target_of(tree address) {
  address = stripped(address);
  return address && TREE_CODE(address) == ADDR_EXPR
             ? get_base_address(TREE_OPERAND(address, 0))
             : NULL_TREE;
}

static tree member(tree structure, const char *name) {
  structure = stripped(structure);
  if (!structure || TREE_CODE(structure) != CONSTRUCTOR ||
      TREE_CODE(TREE_TYPE(structure)) != RECORD_TYPE)
    return NULL_TREE;
  for (const constructor_elt &element : CONSTRUCTOR_ELTS(structure))
    if (is_named(element.index, name))
      return element.value;
  return NULL_TREE;
}

static bool add_method(const unit *u, vec<method> *methods, tree address,
                       int64_t slot, int64_t offset) {
  tree decl = target_of(address);
  int function =
      decl && TREE_CODE(decl) == FUNCTION_DECL ? function_number(u, decl) : -1;
  methods->safe_push(method{function, slot, offset});
  return function >= 0;
}

/* The linker may take another package's copy of a constant that is ONE_ONLY. */
bool read_table(const unit *u, tree decl, vec<method> *methods,
                tree *descriptor) {
  tree table = constant_value(decl);
  if (!table || DECL_ONE_ONLY(decl) || TREE_CODE(table) != CONSTRUCTOR ||
      TREE_CODE(TREE_TYPE(table)) != RECORD_TYPE)
    return false;
  *descriptor = target_of(member(table, "_type"));
  for (const constructor_elt &element : CONSTRUCTOR_ELTS(table))
    if (!(*descriptor && is_named(element.index, "_type")) &&
        !add_method(u, methods, element.value,
                    *descriptor ? field_slot(element.index) : 0,
                    int_byte_position(element.index)))
      return false;
  return *descriptor ? !methods->is_empty() : methods->length() == 1;
}

/* The fields that all descriptors start with. One that several packages define
   is weak, but they all define it alike. */
static tree common_part(tree decl) {
  if (!decl || !VAR_P(decl) || !TREE_STATIC(decl) || !TREE_READONLY(decl) ||
      startswith(symbol_name(decl), "go..C")) /* the program's own constants */
    return NULL_TREE;
  tree type = DECL_INITIAL(decl);
  tree inner = member(type, "_type");
  return inner ? inner : type;
}

static bool read_number(tree type, const char *name, uint64_t *out) {
  tree value = stripped(member(type, name));
  if (!tree_fits_uhwi_p(value))
    return false;
  *out = tree_to_uhwi(value);
  return true;
}

bool read_go_descriptor(tree address, go_descriptor *out) {
  tree type = common_part(target_of(address));
  uint64_t hash = 0;
  bool known = read_number(type, "size", &out->size) &&
               read_number(type, "ptrdata", &out->pointer_bytes) &&
               read_number(type, "hash", &hash);
  out->hash = (uint32_t)hash;
  return known;
}

bool read_element_descriptor(tree address, go_descriptor *out) {
  tree decl = target_of(address);
  return common_part(decl) &&
         read_go_descriptor(member(DECL_INITIAL(decl), "elem"), out);
}

tree table_descriptor(tree decl) {
  return target_of(member(constant_value(decl), "_type"));
}

/* Nothing changes the parts of a descriptor, though gccgo does not say so. */
static tree part_at(tree address) {
  tree decl = target_of(address);
  return decl && VAR_P(decl) ? stripped(DECL_INITIAL(decl)) : NULL_TREE;
}

/* NULL if it is not known. */
static tree method_count(tree type) {
  tree more = stripped(member(type, "uncommonType"));
  return !more || integer_zerop(more)
             ? more
             : stripped(member(member(part_at(more), "methods"), "__count"));
}

static uint64_t kind_without_methods(tree descriptor) {
  tree type = common_part(descriptor), count = method_count(type);
  uint64_t kind = 0;
  return count && integer_zerop(count) && read_number(type, "kind", &kind)
             ? kind & GO_KIND_MASK
             : 0;
}

static bool is_plain(tree descriptor, int *fuel);

/* fmt calls no method of an unexported field, or of anything that it leads to,
   unless the field is embedded. */
static bool has_plain_fields(tree descriptor, int *fuel) {
  tree list = member(DECL_INITIAL(descriptor), "fields");
  tree array = part_at(member(list, "__values"));
  if (!array || TREE_CODE(array) != CONSTRUCTOR)
    return false;
  for (const constructor_elt &field : CONSTRUCTOR_ELTS(array)) {
    uint64_t embedded = 0;
    bool hidden = target_of(member(field.value, "pkgPath")) &&
                  read_number(field.value, "offsetAnon", &embedded) &&
                  !(embedded & 1);
    if (!hidden && !is_plain(target_of(member(field.value, "typ")), fuel))
      return false;
  }
  return true;
}

static bool has_plain_part(tree descriptor, const char *name, int *fuel) {
  return is_plain(target_of(member(DECL_INITIAL(descriptor), name)), fuel);
}

static bool is_plain(tree descriptor, int *fuel) {
  uint64_t kind = --*fuel < 0 ? 0 : kind_without_methods(descriptor);
  switch (kind) {
  case GO_KIND_MAP:
    return has_plain_part(descriptor, "key", fuel) &&
           has_plain_part(descriptor, "elem", fuel);
  case GO_KIND_ARRAY:
  case GO_KIND_POINTER:
  case GO_KIND_SLICE:
    return has_plain_part(descriptor, "elem", fuel);
  case GO_KIND_STRUCT:
    return has_plain_fields(descriptor, fuel);
  default:
    return IN_RANGE(kind, GO_KIND_BOOL, GO_KIND_COMPLEX128) ||
           kind == GO_KIND_STRING;
  }
}

bool is_plain_type(tree descriptor) {
  enum { MAX_PARTS = 32 };
  int fuel = MAX_PARTS;
  return is_plain(descriptor, &fuel);
}

bool read_methods(const unit *u, tree descriptor, vec<method> *methods) {
  tree type = common_part(descriptor), count = method_count(type);
  if (!count || integer_zerop(count))
    return count;
  tree list = member(part_at(member(type, "uncommonType")), "methods");
  tree array = part_at(member(list, "__values"));
  /* Only its own package describes a pointer to a named type. */
  if (!array || TREE_CODE(array) != CONSTRUCTOR ||
      (DECL_ONE_ONLY(descriptor) && !endswith(symbol_name(descriptor), "..p")))
    return false;
  for (const constructor_elt &element : CONSTRUCTOR_ELTS(array)) {
    tree name = part_at(member(element.value, "name"));
    tree text = target_of(member(name, "__data"));
    tree length = stripped(member(name, "__length"));
    if (!text || TREE_CODE(text) != STRING_CST || !tree_fits_uhwi_p(length) ||
        !add_method(
            u, methods, member(element.value, "tfn"),
            method_slot(TREE_STRING_POINTER(text), tree_to_uhwi(length)), 0))
      return false;
  }
  return true;
}
