/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "model.h"

#include <stdlib.h>
#include <string.h>

static int compare(const void *name, const void *model) {
  return strcmp(name, ((const struct model *)model)->name);
}

const struct model *find_model(const char *name) {
  const struct model *model =
      bsearch(name, libc_models, libc_model_count, sizeof *model, compare);
  return model ? model
               : bsearch(name, libgo_models, libgo_model_count, sizeof *model,
                         compare);
}

size_t format_roles(const char *format, char *roles, size_t room) {
  size_t count = 0;
  for (const char *at = strchr(format, '%'); at; at = strchr(at + 1, '%')) {
    for (at++; *at && strchr("#0123456789-+ '.*hlLjzt", *at); at++)
      if (*at == '*' && count < room)
        roles[count++] = ROLE_GLOBAL;
    if (*at == '%')
      continue;
    if (count == room || !*at || !strchr("diouxXeEfFgGaAcsp", *at))
      break;
    roles[count++] = *at == 's' ? ROLE_NONE : ROLE_GLOBAL;
  }
  return count;
}
