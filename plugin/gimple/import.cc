/* What a unit learns from those that it imports: summaries from the packages
   and libraries that the plugin compiled, and escape tags from Go's standard
   library.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"
#include "planes.h"
#include "runtime.h"

extern "C" {
#include "packages/sections.h"
}

static void add_directories(vec<const char *> *directories, opt_code code) {
  for (unsigned i = 0; i < save_decoded_options_count; i++)
    if (save_decoded_options[i].opt_index == code)
      directories->safe_push(save_decoded_options[i].arg);
}

static const char *relative_import_path(void) {
  const char *path = NULL;
  for (unsigned i = 0; i < save_decoded_options_count; i++)
    if (save_decoded_options[i].opt_index == OPT_fgo_relative_import_path_)
      path = save_decoded_options[i].arg;
  return path;
}

/* gccgo gives each package a list of its types, named after its path. */
static uint64_t find_home(void) {
  varpool_node *node = NULL;
  FOR_EACH_DEFINED_VARIABLE(node) {
    const char *name = symbol_name(node->decl);
    if (TREE_PUBLIC(node->decl) && endswith(name, "..types"))
      return checksum(name, strlen(name)) | 1;
  }
  return 0;
}

/* Called for each reason that is used, as there are only so many locations. */
static unsigned new_location(const char *file, unsigned line) {
  if (!file[0])
    return UNKNOWN_LOCATION;
  linemap_add(line_table, LC_ENTER, 0, ggc_strdup(file), line);
  location_t location = linemap_line_start(line_table, line, 0);
  linemap_add(line_table, LC_LEAVE, 0, NULL, 0);
  return location;
}

static void read_summaries(unit *u, const package *from) {
  uint32_t version = 0;
  switch (read_records(from->summaries, &u->imported, &version)) {
  case FORMAT_READ:
    break;
  case FORMAT_DAMAGED:
    warning_at(UNKNOWN_LOCATION, 0,
               "the region summaries in %qs are damaged, so what is passed to "
               "its functions stays in the global region; recompile it",
               from->file);
    break;
  case FORMAT_NEWER:
    warning_at(
        UNKNOWN_LOCATION, 0,
        "the region summaries in %qs have format version %u, and this "
        "rbmm reads up to %d, so what is passed to its functions stays in "
        "the global region; upgrade rbmm or recompile it",
        from->file, version, SUMMARY_FORMAT_VERSION);
    break;
  }
}

static void add_imported(unit *u, cgraph_node *node, function_record *record) {
  record_locate(record, new_location);
  if (u->is_go && !u->typed_words)
    join_lanes(&record->summary);
  if (!u->is_go)
    join_planes(&record->summary);
  int number = add_function(u, FUNCTION_IMPORTED, node);
  function_info *info = &u->functions[number];
  info->record = record;
  info->regions = record->regions;
  info->removes = record->removes;
  info->allocates = record->allocates;
  info->bulk = record->bulk;
  procedure *p = &u->procedures[number];
  p->imported = true;
  p->summary = record->summary;
  p->constraints = constraints_new(record->summary.box_count);
}

/* Version 1 had another model of Go's maps, which wrote to LANE_CONTENTS. A
   function that may have used it is called as outside code. */
static bool is_outdated(const unit *u, const function_record *record) {
  for (int i = 0;
       u->is_go && record->version == 1 && i < record->summary.edge_count;
       i++) {
    const graph_edge *edge = &record->summary.edges[i].edge;
    if (edge->written && (edge->end - edge->begin != 1 ||
                          (edge->begin & LANE_CONTENTS) == LANE_CONTENTS))
      return true;
  }
  return false;
}

/* In C, even an original may return a region's block, by way of realloc. */
static void add_imported_functions(unit *u) {
  cgraph_node *node = NULL;
  FOR_EACH_FUNCTION (node) {
    tree decl = node->decl;
    if (!DECL_EXTERNAL(decl) || node->inlined_to || DECL_WEAK(decl) ||
        !prototype_p(TREE_TYPE(decl)) || stdarg_p(TREE_TYPE(decl)))
      continue;
    function_record *record = find_record(&u->imported, symbol_name(decl));
    if (record && !is_outdated(u, record)) {
      add_imported(u, node, record);
      DECL_IS_MALLOC(decl) = 0;
    }
  }
}

static bool is_standard(const package *p) {
  return strstr(p->file, "/go/" GCC_DIRECTORY_VERSION "/") &&
         endswith(p->file, ".gox");
}

/* gccgo's tags overlook pointers that are moved as integers, which only the
   standard library is known not to do. */
static void read_packages(unit *u, const import_search *search) {
  int count = 0;
  package *packages = read_imports(search, &count);
  auto_vec<package> standard;
  for (int i = 0; i < count; i++)
    if (is_standard(&packages[i]))
      standard.safe_push(packages[i]);
    else
      read_summaries(u, &packages[i]);
  u->tags = index_tags(standard.address(), (int)standard.length());
  for (int i = 0; i < count; i++)
    if (!is_standard(&packages[i]))
      index_other_package(u->tags, &packages[i]);
  index_other_imports(u->tags, search);
  packages_free(packages, count);
  records_sort(&u->imported);
}

void import_packages(unit *u) {
  auto_vec<const char *> directories;
  add_directories(&directories, OPT_I);
  add_directories(&directories, OPT_L);
  import_search search = {in_fnames,
                          (int)num_in_fnames,
                          directories.address(),
                          (int)directories.length(),
                          relative_import_path(),
                          GCC_DIRECTORY_VERSION,
                          GCC_DIRECTORY_MACHINE};
  u->home = find_home();
  if (!u->home)
    return;
  read_packages(u, &search);
  u->typed_words = !flag_ipa_icf_functions && !u->imported.untyped &&
                   !may_import_unsafe(&search);
  add_imported_functions(u);
}

static void read_library(unit *u, const char *file) {
  package library = {};
  library.file = xstrdup(file);
  if (access(file, R_OK) != 0)
    error_at(UNKNOWN_LOCATION, "cannot import %qs: %m", file);
  else if (!read_summaries_of(&library))
    error_at(
        UNKNOWN_LOCATION,
        "cannot import %qs: it is no object file or archive, or is damaged",
        file);
  else if (!library.summaries.size)
    warning_at(UNKNOWN_LOCATION, 0,
               "%qs has no region summaries; those come from compiling with "
               "rbmm, without %<-fPIC%> or %<global=gc%>, and a shared "
               "library keeps none",
               file);
  else
    read_summaries(u, &library);
  free(library.file);
  free(library.export_data.data);
  free(library.summaries.data);
}

void import_libraries(unit *u) {
  if (u->options.import_count && (u->options.gc || flag_shlib)) {
    warning_at(UNKNOWN_LOCATION, 0, "rbmm imports no summaries under %qs",
               u->options.gc ? "global=gc" : "-fPIC");
    return;
  }
  for (int i = 0; i < u->options.import_count; i++)
    read_library(u, u->options.imports[i]);
  records_sort(&u->imported);
  add_imported_functions(u);
}

cgraph_node *imported_clone(const function_info *info) {
  tree original = info->node->decl;
  char *name = clone_symbol(info->record);
  tree decl = declare_function(
      name, type_with_regions(TREE_TYPE(original), info->regions.count));
  free(name);
  TREE_NOTHROW(decl) = 0;
  TREE_THIS_VOLATILE(decl) = TREE_THIS_VOLATILE(original);
  return cgraph_node::get_create(decl);
}

/* The section is retained, or the linker would drop it with its errors. */
void emit_import_checks(const unit *u) {
  for (int i = 0; i < u->count; i++) {
    if (!u->functions[i].record)
      continue;
    char *marker = marker_symbol(u->functions[i].record);
    fprintf(asm_out_file,
            "\t.pushsection .rbmm.imports,\"awR\"\n\t.balign 8\n"
            "\t.quad %s\n\t.popsection\n",
            marker);
    free(marker);
  }
}
