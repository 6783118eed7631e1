/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "tags.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/array.h"
#include "export.h"
#include "mangle.h"
#include "models/go-library.h"
#include "scan.h"

struct prefixes {
  struct bytes *items;
  int count;
};

struct tag_index {
  struct tagged_functions functions; /* sorted by symbol, each once */
  struct prefixes standard, others;  /* of the packages' symbols */
};

static void add_prefix(struct prefixes *list, const struct package *package) {
  struct bytes data = package->export_data, prefix = {0};
  if (read_symbol_prefix((struct text){data.data, data.size}, &prefix))
    ARRAY_PUSH(list->items, list->count, prefix);
  else
    free(prefix.data);
}

static bool has_prefix(const struct prefixes *list, const char *symbol) {
  for (int i = 0; i < list->count; i++)
    if (strncmp(symbol, list->items[i].data, list->items[i].size) == 0 &&
        (!symbol[list->items[i].size] || symbol[list->items[i].size] == '.'))
      return true;
  return false;
}

static void prefixes_free(struct prefixes *list) {
  for (int i = 0; i < list->count; i++)
    free(list->items[i].data);
  free(list->items);
}

static int compare(const void *a, const void *b) {
  return strcmp(((const struct tagged_function *)a)->symbol,
                ((const struct tagged_function *)b)->symbol);
}

/* Packages repeat what they import, perhaps from different versions of it. */
static void weaken(struct tags *tags, const struct tags *other) {
  if (tags->count != other->count)
    tags->count = 0;
  for (int i = 0; i < tags->count; i++) {
    if (other->parameters[i].treatment == TREATMENT_KEPT)
      tags->parameters[i].treatment = TREATMENT_KEPT;
    tags->parameters[i].results |= other->parameters[i].results;
  }
}

static void sort_and_merge(struct tagged_functions *functions) {
  if (!functions->count)
    return;
  struct tagged_function *items = functions->items;
  qsort(items, functions->count, sizeof *items, compare);
  int last = 0;
  for (int i = 1; i < functions->count; i++) {
    if (compare(&items[last], &items[i]) != 0) {
      items[++last] = items[i];
      continue;
    }
    weaken(&items[last].tags, &items[i].tags);
    free(items[i].symbol);
  }
  functions->count = last + 1;
}

struct tag_index *index_tags(const struct package *packages, int count) {
  struct tag_index *index = array_new(1, sizeof *index);
  for (int i = 0; i < count; i++) {
    struct bytes data = packages[i].export_data;
    read_export_data((struct text){data.data, data.size}, &index->functions);
    add_prefix(&index->standard, &packages[i]);
  }
  sort_and_merge(&index->functions);
  return index;
}

void tag_index_free(struct tag_index *index) {
  if (!index)
    return;
  for (int i = 0; i < index->functions.count; i++)
    free(index->functions.items[i].symbol);
  free(index->functions.items);
  prefixes_free(&index->standard);
  prefixes_free(&index->others);
  free(index);
}

void index_other_package(struct tag_index *index, const struct package *other) {
  add_prefix(&index->others, other);
}

void index_other_imports(struct tag_index *index,
                         const struct import_search *search) {
  struct import_paths paths = {0};
  scan_sources(search, &paths);
  for (int i = 0; i < paths.count; i++) {
    struct bytes prefix = {0};
    if (append_mangled(&prefix, text_of(paths.items[i])) &&
        !has_prefix(&index->standard, prefix.data))
      ARRAY_PUSH(index->others.items, index->others.count, prefix);
    else
      free(prefix.data);
  }
  import_paths_free(&paths);
}

bool is_standard_symbol(const struct tag_index *index, const char *symbol) {
  return has_prefix(&index->standard, symbol) &&
         !has_prefix(&index->others, symbol);
}

static struct tags tags_of_row(const struct go_function *row) {
  struct tags tags = {0};
  for (const char *use = row->parameters; *use; use++)
    tags.parameters[tags.count++] = (struct tag){
        .treatment = *use == USE_READ || *use == USE_RETURNED ? TREATMENT_READ
                     : *use == USE_FORMATTED ? TREATMENT_FORMATTED
                     : *use == USE_OPENED    ? TREATMENT_OPENED
                                             : TREATMENT_KEPT,
        .results = *use == USE_RETURNED};
  return tags;
}

bool find_tags(const struct tag_index *index, const char *symbol,
               struct tags *out) {
  if (index && has_prefix(&index->others, symbol))
    return false;
  const struct go_function *row = find_go_function(symbol);
  if (row) {
    *out = tags_of_row(row);
    return true;
  }
  if (!index || !index->functions.count)
    return false;
  struct tagged_function key = {.symbol = (char *)symbol};
  const struct tagged_function *found =
      bsearch(&key, index->functions.items, index->functions.count, sizeof key,
              compare);
  if (found)
    *out = found->tags;
  return found;
}
