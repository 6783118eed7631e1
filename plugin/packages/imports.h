/* Finds and reads the packages that a Go compilation imports, as gccgo does.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_IMPORTS_H
#define RBMM_IMPORTS_H

#include <stdbool.h>
#include <stddef.h>

/* The section of an object file that holds its summaries. */
#define SUMMARY_SECTION ".rbmm.summaries"

struct import_search {
  const char *const *sources; /* the Go files being compiled */
  int source_count;
  const char *const *directories; /* from -I and -L, in order */
  int directory_count;
  const char *relative_path;     /* -fgo-relative-import-path, or NULL */
  const char *version, *machine; /* GCC's, as in DIR/go/VERSION/MACHINE */
};

struct bytes {
  char *data; /* followed by a 0; NULL if there are none */
  size_t size;
};

/* An archive's members, or a shared object's parts, are joined in order. */
struct package {
  char *file;
  struct bytes export_data, summaries;
};

/* Returns the packages, each once, and sets *COUNT. One that cannot be found or
   read is left out: gccgo has reported it. */
struct package *read_imports(const struct import_search *search, int *count);
void packages_free(struct package *packages, int count);

struct import_paths;
/* Returns whether every source could be read. */
bool scan_sources(const struct import_search *search,
                  struct import_paths *paths);

/* Whether a source imports `unsafe`, or cannot be read again. */
bool may_import_unsafe(const struct import_search *search);

#endif
