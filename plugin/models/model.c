/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "model.h"

#include <stdlib.h>
#include <string.h>

#include "libc.h"

static int compare(const void *name, const void *model) {
  return strcmp(name, ((const struct model *)model)->name);
}

const struct model *search_models(const struct model *table, size_t count,
                                  const char *name) {
  return bsearch(name, table, count, sizeof *table, compare);
}

const struct model *find_model(const char *name) {
  const struct model *model =
      search_models(libgo_models, libgo_model_count, name);
  if (!model)
    model = search_models(heap_models, heap_model_count, name);
  return model ? model : find_libc_model(name);
}
