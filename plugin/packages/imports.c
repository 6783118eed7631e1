/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "imports.h"

#include <stdlib.h>

#include "analysis/array.h"
#include "scan.h"
#include "search.h"
#include "sections.h"

bool scan_sources(const struct import_search *search,
                  struct import_paths *paths) {
  int read = 0;
  for (int i = 0; i < search->source_count; i++) {
    struct text source;
    if (map_file(search->sources[i], &source)) {
      scan_imports(source, paths);
      unmap_file(source);
      read++;
    }
  }
  return read == search->source_count;
}

bool may_import_unsafe(const struct import_search *search) {
  struct import_paths paths = {0};
  bool unsafe = !scan_sources(search, &paths);
  for (int i = 0; i < paths.count; i++)
    unsafe |= text_is(text_of(paths.items[i]), "unsafe");
  import_paths_free(&paths);
  return unsafe;
}

static bool has_file(const struct package *packages, int count,
                     const char *file) {
  for (int i = 0; i < count; i++)
    if (same_file(packages[i].file, file))
      return true;
  return false;
}

static void package_free(struct package *package) {
  free(package->file);
  free(package->export_data.data);
  free(package->summaries.data);
}

struct package *read_imports(const struct import_search *search, int *count) {
  struct import_paths paths = {0};
  scan_sources(search, &paths);
  struct package *packages = array_new(paths.count, sizeof *packages);
  *count = 0;
  for (int i = 0; i < paths.count; i++) {
    struct package package = {.file = find_package(search, paths.items[i])};
    if (package.file && !has_file(packages, *count, package.file) &&
        read_package(&package))
      packages[(*count)++] = package;
    else
      package_free(&package);
  }
  import_paths_free(&paths);
  return packages;
}

void packages_free(struct package *packages, int count) {
  for (int i = 0; i < count; i++)
    package_free(&packages[i]);
  free(packages);
}
