/* Puts a Go package's summaries in its object file, for its importers.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"

/* gccgo's names with two dots are those of closures, thunks and the like. */
static bool is_importable(cgraph_node *node) {
  const char *name = symbol_name(node->decl);
  return TREE_PUBLIC(node->decl) && !DECL_WEAK(node->decl) &&
         !DECL_ONE_ONLY(node->decl) &&
         node->get_availability() >= AVAIL_AVAILABLE && !strstr(name, "..") &&
         strchr(name, '.') && !startswith(name, "main.") &&
         box_count_of(node->decl) <= MAX_BOXES;
}

/* A shared library may be replaced without its importers being linked again,
   and link-time optimisation compiles the package anew. */
static bool can_export(const unit *u) {
  return u->home && !flag_shlib && !flag_generate_lto;
}

void choose_exports(unit *u) {
  for (int i = 0; can_export(u) && i < u->count; i++)
    u->functions[i].exported = u->functions[i].kind == FUNCTION_OWN &&
                               is_importable(u->functions[i].node);
}

static source_line place_of(unsigned location) {
  expanded_location at = expand_location(location);
  return source_line{at.file ? at.file : "", (unsigned)at.line};
}

/* A public function would have its own name in tracebacks, so the assembler
   makes the public symbol. */
static void publish_clone(cgraph_node *clone, const function_record *record) {
  char *name = clone_symbol(record);
  fprintf(asm_out_file, "\t.globl %s\n\t.set %s, %s\n", name, name,
          symbol_name(clone->decl));
  free(name);
  clone->force_output = true;
  clone->local = false;
}

static void define_marker(const function_record *record) {
  char *marker = marker_symbol(record);
  fprintf(asm_out_file,
          "\t.pushsection .rodata\n\t.globl %s\n%s:\n\t.popsection\n", marker,
          marker);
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
  if (!can_export(u))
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
    write_record(&records, &record, place_of);
    define_marker(&record);
    if (info->clone)
      publish_clone(info->clone->node, &record);
  }
  bytes contents = seal_records(records);
  emit_section(contents);
  free(contents.data);
  free(records.data);
}
