/* Summaries as object files hold them. */
#include "unit.h"

#include "analysis/solve.h"
#include "packages/format.h"
#include "packages/text.h"

enum { ARGUMENT = BOX_FIRST_ARGUMENT, FIRST_NODE };

static struct source_line line_of(unsigned location) {
  return (struct source_line){"list.go", location};
}

static unsigned location_of(const char *file, unsigned line) {
  assert_string_equal(file, "list.go");
  return line + 1000;
}

static struct summary_node nodes[] = {
    [FIRST_NODE] = {16, NODE_ALLOCATED | NODE_SHARED, 0xfedcba9876543210, {0}},
    {0, NODE_FOREIGN, 0, {CAUSE_TAGS, true, 5, "strings.Fields"}}};
static struct summary_edge edges[] = {
    {BOX_RESULT, {0, 8, {FIRST_NODE, -8}, false, false, false}, {0}},
    {ARGUMENT, {8, UNBOUNDED, {FIRST_NODE + 1, 0}, true, false, false}, {0}},
    {FIRST_NODE,
     {-9, -8, {SUMMARY_GLOBAL, 0}, false, true, false},
     {CAUSE_GLOBAL_VARIABLE, false, 7, NULL}}};
static int of_node[] = {-1, -1, -1, 0, -1};

static struct function_record example(void) {
  return (struct function_record){
      .name = "list.Build",
      .summary = {FIRST_NODE, nodes, FIRST_NODE + 2, edges, 3, false},
      .regions = {3, 1, true, {1, 0, 4}, of_node},
      .removes = 4,
      .sparse = 2,
      .bulk = true};
}

static struct bytes records_of(struct function_record *record) {
  struct bytes records = start_records(true);
  write_record(&records, record, line_of);
  return records;
}

static struct bytes section_of(struct function_record *record) {
  struct bytes records = records_of(record), section = seal_records(records);
  free(records.data);
  return section;
}

static uint64_t hash_of(struct function_record record) {
  free(records_of(&record).data);
  return record.hash;
}

/* Object files hold these bytes, so reading them otherwise needs a new version.
 */
static char version_2[] =
    "\162\142\155\155\2\171\352\210\352\231\235\307\271\263\163\1"
    "\154\151\163\164\56\102\165\151\154\144\0\3\1\1\1\0"
    "\4\4\2\0\1\3\5\0\0\0\0\0\0\0\0\0"
    "\0\0\0\20\44\220\344\320\262\207\323\256\356\376\1\1"
    "\0\2\0\0\3\0\0\20\4\17\0\0\2\20\200\200"
    "\200\200\200\200\200\200\40\5\0\1\0\3\21\17\0\0"
    "\0\1\14\1\163\164\162\151\156\147\163\56\106\151\145\154"
    "\144\163\0\154\151\163\164\56\147\157\0\5\1\0\0\154"
    "\151\163\164\56\147\157\0\7";

TEST(version_2_is_read_whole) {
  struct function_record written = example();
  struct record_list list = {0};
  uint32_t version = 0;
  assert_int_equal(read_records((struct bytes){version_2, sizeof version_2 - 1},
                                &list, &version),
                   FORMAT_READ);
  struct function_record *read = find_record(&list, "list.Build");
  assert_non_null(read);
  assert_null(find_record(&list, "list.Sum"));
  assert_true(summary_equal(&read->summary, &written.summary));
  assert_int_equal(read->hash, hash_of(written));
  assert_int_equal(read->hash, hash_of(*read));
  assert_false(list.untyped);
  record_locate(read, location_of);
  struct reason reason = read->summary.nodes[FIRST_NODE + 1].reason;
  assert_true(reason.cause == CAUSE_TAGS && reason.indirect);
  assert_string_equal(reason.name, "strings.Fields");
  assert_int_equal(reason.location, 1005);
  assert_int_equal(read->summary.edges[2].reason.location, 1007);
  records_free(&list);
}

TEST(the_hash_covers_all_but_the_reasons) {
  struct function_record changed = example();
  uint64_t hash = hash_of(changed);
  edges[2].reason.location++;
  assert_int_equal(hash_of(changed), hash);
  edges[2].reason.location--;
  edges[1].edge.written = false;
  assert_int_not_equal(hash_of(changed), hash);
  edges[1].edge.written = true;
  changed.removes = 0;
  assert_int_not_equal(hash_of(changed), hash);
}

static int count_records(struct bytes sections, enum format_status *status) {
  struct record_list list = {0};
  uint32_t version = 0;
  *status = read_records(sections, &list, &version);
  int count = list.count;
  for (int i = 0; i < count; i++) {
    struct graph graph = {0};
    graph_add_nodes(&graph, list.items[i].summary.box_count);
    summary_instantiate(&list.items[i].summary, &graph, 0);
    graph_spread(&graph);
    graph_free(&graph);
  }
  records_free(&list);
  return count;
}

TEST(any_damage_to_a_second_section_rejects_both) {
  struct function_record record = example();
  struct bytes one = section_of(&record), two = section_of(&record);
  enum format_status status = FORMAT_DAMAGED;
  append(&two, (struct text){one.data, one.size});
  assert_int_equal(count_records(two, &status), 2);
  for (size_t i = one.size; i < two.size; i++) {
    two.data[i] ^= 4;
    assert_int_equal(count_records(two, &status), 0);
    two.data[i] ^= 4;
    assert_int_equal(status, i - one.size == strlen(SUMMARY_MAGIC)
                                 ? FORMAT_NEWER
                                 : FORMAT_DAMAGED);
    assert_int_equal(count_records((struct bytes){two.data, i}, &status),
                     i == one.size);
  }
  free(one.data);
  free(two.data);
}

/* The sanitizers do the checking; both outcomes show that it got that far. */
TEST(records_with_a_right_checksum_and_wrong_bytes_do_no_harm) {
  int accepted = 0, refused = 0;
  unsigned seed = 1;
  for (int round = 0; round < 50000; round++) {
    struct function_record record = example();
    struct bytes records = records_of(&record);
    for (int i = round % 3; i >= 0; i--)
      records.data[rand_r(&seed) % records.size] =
          (char)(rand_r(&seed) % (round & 1 ? 256 : 6));
    struct bytes section = seal_records(records);
    enum format_status status = FORMAT_READ;
    *(count_records(section, &status) ? &accepted : &refused) += 1;
    free(records.data);
    free(section.data);
  }
  assert_true(accepted > 1000 && refused > 1000);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(version_2_is_read_whole),
      cmocka_unit_test(the_hash_covers_all_but_the_reasons),
      cmocka_unit_test(any_damage_to_a_second_section_rejects_both),
      cmocka_unit_test(
          records_with_a_right_checksum_and_wrong_bytes_do_no_harm),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}
