/* Makes the copy of a function that takes regions.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "unit.h"

cgraph_node *clone_with_regions(cgraph_node *node, int count) {
  vec<ipa_adjusted_param, va_gc> *list = NULL;
  int kept = list_length(DECL_ARGUMENTS(node->decl));
  for (int i = 0; i < kept + count; i++) {
    ipa_adjusted_param parameter = {};
    parameter.op = i < kept ? IPA_PARAM_OP_COPY : IPA_PARAM_OP_NEW;
    parameter.base_index = parameter.prev_clone_index = i < kept ? i : 0;
    parameter.type = i < kept ? NULL_TREE : ptr_type_node;
    vec_safe_push(list, parameter);
  }
  ipa_param_adjustments *adjustments = new (ggc_alloc<ipa_param_adjustments>())
      ipa_param_adjustments(list, -1, false);
  cgraph_node *clone = node->create_version_clone_with_body(
      vNULL, NULL, adjustments, NULL, NULL, "rbmm");
  /* What it returns is now reachable from a descriptor, which it changes. Were
     the result still thought fresh, a load could sink below its removal. */
  DECL_IS_MALLOC(clone->decl) = 0;
  DECL_PURE_P(clone->decl) = 0;
  TREE_READONLY(clone->decl) = 0;
  DECL_LOOPING_CONST_OR_PURE_P(clone->decl) = 0;
  return clone;
}

tree type_with_regions(tree type, int count) {
  auto_vec<tree> formals;
  for (tree formal = TYPE_ARG_TYPES(type); formal && formal != void_list_node;
       formal = TREE_CHAIN(formal))
    formals.safe_push(TREE_VALUE(formal));
  for (int i = 0; i < count; i++)
    formals.safe_push(ptr_type_node);
  return build_function_type_array(TREE_TYPE(type), formals.length(),
                                   formals.address());
}
