/* Finds the pointers in a value by its type. It recurs only as the type nests.
   SPDX-License-Identifier: MIT */
#include "lasting-go.h"

void rbmm_go_each_pointer(const struct go_type *type, const void *object,
                          pointer_visitor *visit, void *context) {
  const char *bytes = object;
  if (!type->pointer_bytes)
    return;
  switch (kind_of(type)) {
  case GO_KIND_ARRAY: {
    const struct go_array_type *array = (const struct go_array_type *)type;
    for (size_t i = 0; i < array->length; i++)
      rbmm_go_each_pointer(array->element, bytes + i * array->element->size,
                           visit, context);
    break;
  }
  case GO_KIND_STRUCT: {
    struct go_slice list = ((const struct go_struct_type *)type)->fields;
    const struct go_field *fields = list.data;
    for (intptr_t i = 0; i < list.length; i++)
      if (fields[i].type->pointer_bytes)
        rbmm_go_each_pointer(fields[i].type,
                             bytes + fields[i].doubled_offset / 2, visit,
                             context);
    break;
  }
  case GO_KIND_INTERFACE:
    visit(context, object, NULL);
    visit(context, (const void *const *)object + 1, type);
    break;
  default:
    visit(context, object, type);
  }
}
