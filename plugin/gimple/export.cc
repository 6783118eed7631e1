/* Puts a unit's summaries in its object file, for its importers.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"

/* gccgo's names with two dots are those of closures, thunks and the like. */
static bool is_go_interface(const char *name) {
  return !strstr(name, "..") && strchr(name, '.') && !startswith(name, "main.");
}

static bool is_c_interface(tree decl) {
  const char *name = symbol_name(decl);
  for (const char *at = name; *at; at++)
    if (!ISIDNUM(*at))
      return false;
  return strcmp(name, "main") != 0 && !stdarg_p(TREE_TYPE(decl));
}

static bool is_importable(const unit *u, cgraph_node *node) {
  return TREE_PUBLIC(node->decl) && !DECL_WEAK(node->decl) &&
         !DECL_ONE_ONLY(node->decl) &&
         node->get_availability() >= AVAIL_AVAILABLE &&
         (u->is_go ? is_go_interface(symbol_name(node->decl))
                   : is_c_interface(node->decl)) &&
         box_count_of(node->decl) <= MAX_BOXES;
}

/* A shared library may be replaced without its importers being linked again,
   and link-time optimisation compiles a Go package anew. What C leaves to the
   collector must not meet code that the unit's graph does not cover. */
static bool can_export(const unit *u) {
  return !flag_shlib &&
         (u->is_go ? u->home && !flag_generate_lto
                   : !in_lto_p && !u->options.whole_program && !u->options.gc);
}

void choose_exports(unit *u) {
  for (int i = 0; can_export(u) && i < u->count; i++)
    u->functions[i].exported = u->functions[i].kind == FUNCTION_OWN &&
                               is_importable(u, u->functions[i].node);
}

static source_line line_of(unsigned location) {
  expanded_location at = expand_location(location);
  return source_line{at.file ? at.file : "", (unsigned)at.line};
}

/* A public function would have its own name in tracebacks, so the assembler
   makes the public symbol. */
static void publish_clone(cgraph_node *clone, const function_record *record,
                          bool hidden) {
  char *name = clone_symbol(record);
  fprintf(asm_out_file, "\t.globl %s\n\t.set %s, %s\n", name, name,
          symbol_name(clone->decl));
  if (hidden)
    fprintf(asm_out_file, "\t.hidden %s\n", name);
  free(name);
  clone->force_output = true;
  clone->local = false;
}

static void define_marker(const function_record *record, bool hidden) {
  char *marker = marker_symbol(record);
  fprintf(asm_out_file,
          "\t.pushsection .rodata\n\t.globl %s\n%s:\n\t.popsection\n", marker,
          marker);
  if (hidden)
    fprintf(asm_out_file, "\t.hidden %s\n", marker);
  free(marker);
}

/* The linker leaves this section out of the program. */
static void emit_section(bytes contents) {
  enum { PER_LINE = 64 };
  fputs("\t.pushsection " SUMMARY_SECTION ",\"e\"", asm_out_file);
  for (size_t i = 0; i < contents.size; i++)
    fprintf(asm_out_file, i % PER_LINE ? ",%d" : "\n\t.byte %d",
            (unsigned char)contents.data[i]);
  fputs("\n\t.popsection\n", asm_out_file);
}

void emit_exports(const unit *u) {
  bool any = u->is_go && can_export(u);
  for (int i = 0; i < u->count; i++)
    any |= u->functions[i].exported;
  if (!any)
    return;
  bytes records = start_records(u->typed_words);
  for (int i = 0; i < u->count; i++) {
    const function_info *info = &u->functions[i];
    if (!info->exported)
      continue;
    function_record record = {};
    record.name = symbol_name(info->node->decl);
    record.summary = u->procedures[i].summary;
    record.regions = info->regions;
    record.removes = info->removes;
    record.sparse =
        info->clone ? info->clone->sparse & parameter_set(info->clone) : 0;
    record.allocates = info->allocates;
    record.bulk = info->bulk;
    write_record(&records, &record, line_of);
    define_marker(&record, !u->is_go);
    if (info->clone)
      publish_clone(info->clone->node, &record, !u->is_go);
  }
  bytes contents = seal_records(records);
  emit_section(contents);
  free(contents.data);
  free(records.data);
}
