/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "runtime.h"

static tree declarations; /* a list: names and their declarations */

const ggc_root_tab runtime_roots[] = {{&declarations, 1, sizeof(tree),
                                       &gt_ggc_mx_tree_node,
                                       &gt_pch_nx_tree_node},
                                      LAST_GGC_ROOT_TAB};

static tree find_declaration(const char *name) {
  tree entry = purpose_member(get_identifier(name), declarations);
  return entry ? TREE_VALUE(entry) : NULL_TREE;
}

static tree remember(tree decl) {
  TREE_PUBLIC(decl) = 1;
  DECL_EXTERNAL(decl) = 1;
  DECL_ARTIFICIAL(decl) = 1;
  DECL_IGNORED_P(decl) = 1;
  SET_DECL_ASSEMBLER_NAME(decl, DECL_NAME(decl));
  declarations = tree_cons(DECL_NAME(decl), decl, declarations);
  return decl;
}

/* None is declared `malloc`: GCC would think that RemoveRegion cannot touch the
   result, and might move a use of it past the removal. */
tree declare_function(const char *name, tree type) {
  tree decl = find_declaration(name);
  return decl ? decl : remember(build_fn_decl(name, type));
}

static tree descriptor_type(void) {
  return build_array_type_nelts(ptr_type_node,
                                sizeof(rbmm_region) / sizeof(void *));
}

static tree address_of_external(const char *name) {
  tree decl = find_declaration(name);
  if (!decl) {
    decl =
        remember(build_decl(BUILTINS_LOCATION, VAR_DECL, get_identifier(name),
                            build_array_type(ptr_type_node, NULL_TREE)));
    TREE_ADDRESSABLE(decl) = 1;
    SET_DECL_ALIGN(decl, POINTER_SIZE);
  }
  return build_fold_addr_expr_with_type(decl, ptr_type_node);
}

tree new_descriptor(void) {
  tree decl = create_tmp_var(descriptor_type(), "region");
  TREE_ADDRESSABLE(decl) = 1;
  return decl;
}

tree new_buffer(int64_t bytes) {
  tree decl =
      create_tmp_var(build_array_type_nelts(char_type_node, bytes), "finite");
  TREE_ADDRESSABLE(decl) = 1;
  SET_DECL_ALIGN(decl, RBMM_C_ALIGN * BITS_PER_UNIT);
  DECL_USER_ALIGN(decl) = 1;
  return decl;
}

static tree address_of(tree decl) { return build_fold_addr_expr(decl); }

tree global_region(void) { return address_of_external("rbmm_GlobalRegion"); }

gimple *build_operation(const char *name, tree region) {
  tree type =
      build_function_type_list(void_type_node, ptr_type_node, NULL_TREE);
  return gimple_build_call(declare_function(name, type), 1,
                           unshare_expr(region));
}

static tree field(tree type, tree pointer, size_t offset) {
  tree anything = build_pointer_type_for_mode(char_type_node, ptr_mode, true);
  tree ref = build2(MEM_REF, type, pointer, build_int_cst(anything, offset));
  TREE_THIS_NOTRAP(ref) = 1;
  return ref;
}

tree load(gimple_seq *seq, tree type, tree pointer, size_t offset) {
  tree value = make_ssa_name(type);
  gimple_seq_add_stmt(
      seq,
      gimple_build_assign(value, field(type, unshare_expr(pointer), offset)));
  return value;
}

void store(gimple_seq *seq, tree pointer, size_t offset, tree value) {
  gimple_seq_add_stmt(
      seq,
      gimple_build_assign(field(TREE_TYPE(value), pointer, offset), value));
}

void build_creation(gimple_seq *seq, const rbmm_options *options,
                    tree descriptor, tree flags, const char *site) {
  if (site || options->stats) {
    tree type =
        build_function_type_list(void_type_node, ptr_type_node,
                                 uint32_type_node, ptr_type_node, NULL_TREE);
    gimple_seq_add_stmt(
        seq,
        gimple_build_call(declare_function("rbmm_CreateInferredRegion", type),
                          3, address_of(descriptor), flags,
                          site ? build_string_literal(strlen(site) + 1, site)
                               : null_pointer_node));
    return;
  }
  store(seq, address_of(descriptor), offsetof(rbmm_region, body),
        address_of_external("rbmm_EmptyBody"));
  store(seq, address_of(descriptor), offsetof(rbmm_region, protection),
        build_zero_cst(uint32_type_node));
  store(seq, address_of(descriptor), offsetof(rbmm_region, flags), flags);
  store(seq, address_of(descriptor), offsetof(rbmm_region, site),
        null_pointer_node);
}

void build_finite_creation(gimple_seq *seq, const rbmm_options *options,
                           tree descriptor, tree flags, tree buffer) {
  build_creation(seq, options, descriptor, flags, NULL);
  store(seq, address_of(descriptor), offsetof(rbmm_region, site),
        address_of(buffer));
}

void build_exchange(gimple_seq *seq, tree first, tree second) {
  size_t body = offsetof(rbmm_region, body);
  tree kept = load(seq, ptr_type_node, address_of(first), body);
  store(seq, address_of(first), body,
        load(seq, ptr_type_node, address_of(second), body));
  store(seq, address_of(second), body, kept);
}

tree inherit_global_flag(gimple_seq *seq, tree flags, tree region) {
  tree type = uint32_type_node;
  tree given = load(seq, type, region, offsetof(rbmm_region, flags));
  return gimple_build(seq, BIT_IOR_EXPR, type, flags,
                      gimple_build(seq, BIT_AND_EXPR, type, given,
                                   build_int_cst(type, RBMM_GLOBAL)));
}

tree build_launch(gimple_seq *seq, const char *name, tree function,
                  tree argument, int listing) {
  tree type =
      build_function_type_list(ptr_type_node, ptr_type_node, ptr_type_node,
                               integer_type_node, NULL_TREE);
  gcall *call =
      gimple_build_call(declare_function(name, type), 3, address_of(function),
                        argument, build_int_cst(integer_type_node, listing));
  gimple_call_set_lhs(call, make_ssa_name(ptr_type_node));
  gimple_seq_add_stmt(seq, call);
  return gimple_call_lhs(call);
}

void build_sharing(gimple_seq *seq, const char *name, tree launch, tree regions,
                   unsigned parameters) {
  tree type =
      build_function_type_list(void_type_node, ptr_type_node, ptr_type_node,
                               uint32_type_node, NULL_TREE);
  gimple_seq_add_stmt(
      seq, gimple_build_call(declare_function(name, type), 3, launch, regions,
                             build_int_cst(uint32_type_node, parameters)));
}

tree build_list_cell(gimple_seq *seq, tree region, tree next) {
  tree cell = create_tmp_var(
      build_array_type_nelts(ptr_type_node,
                             sizeof(rbmm_region_list) / sizeof(void *)),
      "listed");
  TREE_ADDRESSABLE(cell) = 1;
  store(seq, address_of(cell), offsetof(rbmm_region_list, region), region);
  store(seq, address_of(cell), offsetof(rbmm_region_list, next), next);
  return address_of(cell);
}

tree goroutine_start(void) {
  return address_of(declare_function(
      RBMM_GO_START,
      build_function_type_list(void_type_node, ptr_type_node, NULL_TREE)));
}

/* Object sizes must stay known, or _FORTIFY_SOURCE would check less. */
static tree with_alloc_size(tree type, const model *m) {
  tree positions = NULL_TREE;
  for (int i = (int)strlen(m->arguments) - 1; i >= 0; i--)
    if (m->arguments[i] == ROLE_SIZE)
      positions = tree_cons(NULL_TREE, build_int_cst(integer_type_node, i + 2),
                            positions);
  return positions ? build_type_attribute_variant(
                         type, tree_cons(get_identifier("alloc_size"),
                                         positions, NULL_TREE))
                   : type;
}

const char *back_end_name(const unit *u, const char *name) {
  char *whole = concat(u->options.gc ? "rbmm_gc_" : "rbmm_", name, NULL);
  tree identifier = get_identifier(whole);
  free(whole);
  return IDENTIFIER_POINTER(identifier);
}

tree replacement_result(const model *m) {
  return m->result == RESULT_NEW      ? ptr_type_node
         : m->result == RESULT_SIZE   ? size_type_node
         : m->result == RESULT_STATUS ? integer_type_node
                                      : void_type_node;
}

tree replacement_decl(const unit *u, const gcall *call, const model *m) {
  bool go = m->flags & MODEL_GO;
  const char *name = go ? m->replacement : back_end_name(u, m->replacement);
  if (tree known = find_declaration(name))
    return known;
  auto_vec<tree> types;
  if (model_allocates(m))
    types.safe_push(ptr_type_node);
  /* A C program's own declaration may be wrong, or missing. */
  for (unsigned i = 0; m->arguments[i]; i++) {
    tree given = TREE_TYPE(gimple_call_arg(call, i));
    types.safe_push(go ? given
                    : m->arguments[i] == ROLE_FREED ||
                            m->arguments[i] == ROLE_NEW || POINTER_TYPE_P(given)
                        ? ptr_type_node
                        : size_type_node);
  }
  tree result = go ? gimple_call_return_type(call) : replacement_result(m);
  tree type =
      build_function_type_array(result, types.length(), types.address());
  tree decl = declare_function(
      name, go || m->result != RESULT_NEW ? type : with_alloc_size(type, m));
  TREE_NOTHROW(decl) = 0; /* each call says, as the one it replaces did */
  return decl;
}

void emit_constructor(const char *name) {
  targetm.asm_out.constructor(gen_rtx_SYMBOL_REF(Pmode, name),
                              MAX_RESERVED_INIT_PRIORITY + 1);
}
