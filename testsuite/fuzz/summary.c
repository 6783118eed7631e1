/* The reader of the summaries in object files. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/solve.h"
#include "packages/format.h"
#include "targets.h"

static struct source_line line_of(unsigned location) {
  return (struct source_line){"list.go", location};
}

static unsigned location_of(const char *file, unsigned line) {
  return strlen(file) + line;
}

static struct bytes seed(void) {
  enum { OBJECT = BOX_FIRST_ARGUMENT + 1, FOREIGN, NODES };
  struct summary_node nodes[NODES] = {
      [OBJECT] = {.stride = 16, .flags = NODE_ALLOCATED, .home = 1},
      [FOREIGN] = {.flags = NODE_FOREIGN,
                   .reason = {.cause = CAUSE_TAGS, .name = "strings.Fields"}}};
  struct summary_edge edges[] = {
      {.from = BOX_RESULT, .edge = {.end = 8, .target = {OBJECT, 0}}},
      {.from = BOX_FIRST_ARGUMENT,
       .edge = {.end = UNBOUNDED, .target = {FOREIGN, 8}, .written = true}},
      {.from = OBJECT,
       .edge = {.end = 8, .target = {SUMMARY_GLOBAL, 0}},
       .reason = {.cause = CAUSE_GLOBAL_VARIABLE, .location = 7}}};
  int of_node[NODES] = {-1, -1, -1, 0, -1};
  struct function_record record = {
      .name = "list.Build",
      .summary = {OBJECT, nodes, NODES, edges, 3, false},
      .regions = {3, 1, true, {1, 0, 4}, of_node}};
  struct bytes records = start_records(true);
  write_record(&records, &record, line_of);
  return records;
}

static void use(struct function_record *record) {
  struct graph graph = {0};
  record_locate(record, location_of);
  graph_add_nodes(&graph, record->summary.box_count);
  summary_instantiate(&record->summary, &graph, 0);
  graph_spread(&graph);
  graph_free(&graph);
  free(clone_symbol(record));
}

static bool accepts_sections(struct bytes sections) {
  struct record_list list = {0};
  uint32_t version = 0;
  bool read = read_records(sections, &list, &version) == FORMAT_READ;
  assert(read || !list.count);
  records_sort(&list);
  for (int i = 0; i < list.count; i++) {
    assert(find_record(&list, list.items[i].name));
    use(&list.items[i]);
  }
  records_free(&list);
  return read;
}

/* IN is tried as what follows a section's magic, and then as records with the
   right checksum, which no mutation would find. */
static bool accepts(struct text in) {
  struct bytes bare = {0};
  append_string(&bare, SUMMARY_MAGIC);
  append(&bare, in);
  accepts_sections(bare);
  free(bare.data);
  struct bytes sealed = seal_records((struct bytes){(char *)in.at, in.size});
  bool read = accepts_sections(sealed);
  free(sealed.data);
  return read;
}

const struct target summary_target = {seed, accepts};
