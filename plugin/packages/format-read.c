/* The checksum finds damage. Every number is checked as well, so that no bytes
   can make the compiler fail.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "analysis/array.h"
#include "format.h"
#include "text.h"

#define MAX_DISTANCE ((int64_t)1 << 48)

/* After a failure, all that is read is 0 or empty. */
struct reader {
  struct text rest;
  bool failed;
};

static void require(struct reader *in, bool condition) {
  in->failed |= !condition;
}

static uint64_t get_unsigned(struct reader *in, uint64_t most) {
  uint64_t value = 0;
  struct text byte = {0};
  for (int shift = 0; !in->failed; shift += 7) {
    if (shift > 63 || !take_bytes(&in->rest, 1, &byte))
      break;
    value |= (uint64_t)(*byte.at & 0x7f) << shift;
    if (*byte.at & 0x80)
      continue;
    if (value <= most)
      return value;
    break;
  }
  in->failed = true;
  return 0;
}

static int get_int(struct reader *in, int most) {
  require(in, most >= 0);
  return (int)get_unsigned(in, (uint64_t)most);
}

/* An offset, or with UNBOUNDED as its LIMIT, the end of a range. */
static int64_t get_offset(struct reader *in, int64_t limit) {
  uint64_t bits = get_unsigned(in, 2 * (uint64_t)limit);
  int64_t value = bits & 1 ? ~(int64_t)(bits >> 1) : (int64_t)(bits >> 1);
  require(in, value >= -MAX_DISTANCE);
  return value;
}

static const char *get_string(struct reader *in) {
  const char *end =
      in->rest.size ? memchr(in->rest.at, 0, in->rest.size) : NULL;
  struct text string = text_of("");
  require(in, end && take_bytes(&in->rest, end + 1 - in->rest.at, &string));
  return string.at;
}

static void get_parameters(struct reader *in, struct function_record *record) {
  struct parameters *regions = &record->regions;
  regions->count = get_int(in, MAX_REGION_PARAMETERS);
  regions->allocating = get_int(in, regions->count);
  regions->shares = get_int(in, regions->count > regions->allocating);
  for (int i = 0; i < regions->count; i++)
    regions->boxes[i] = get_unsigned(in, UINT64_MAX);
  uint64_t all = ((uint64_t)1 << regions->count) - 1;
  record->removes = get_unsigned(in, all);
  record->sparse = get_unsigned(in, all);
  record->allocates = get_int(in, 1);
  record->bulk = get_int(in, 1);
}

static void get_nodes(struct reader *in, struct function_record *record) {
  struct summary *summary = &record->summary;
  summary->box_count = get_int(in, MAX_BOXES);
  summary->node_count = get_int(in, summary->box_count + MAX_SUMMARY_NODES);
  require(in, summary->box_count >= BOX_FIRST_ARGUMENT &&
                  summary->node_count >= summary->box_count);
  summary->nodes = array_new(summary->node_count, sizeof *summary->nodes);
  record->regions.of_node = array_new(summary->node_count, sizeof(int));
  for (int i = 0; i < summary->node_count; i++) {
    struct summary_node *node = &summary->nodes[i];
    node->stride = (int64_t)get_unsigned(in, MAX_DISTANCE);
    node->flags = get_int(in, i < summary->box_count ? 0 : NODE_EXPORTED_FLAGS);
    node->home = get_unsigned(in, UINT64_MAX);
    record->regions.of_node[i] = get_int(in, record->regions.allocating) - 1;
    require(in, !(node->flags & NODE_GLOBAL));
  }
  for (int i = 0; i < record->regions.count; i++) {
    uint64_t boxes = record->regions.boxes[i];
    require(in,
            summary->box_count == MAX_BOXES || !(boxes >> summary->box_count));
    require(in, boxes || !(record->removes >> i & 1));
  }
}

static void get_edges(struct reader *in, struct summary *summary) {
  for (int left = get_int(in, INT_MAX); left && !in->failed; left--) {
    struct summary_edge got = {.from = get_int(in, summary->node_count - 1)};
    struct graph_edge *edge = &got.edge;
    edge->begin = get_offset(in, MAX_DISTANCE);
    edge->end = get_offset(in, UNBOUNDED);
    edge->target.node = get_int(in, summary->node_count) - 1;
    edge->target.offset = get_offset(in, MAX_DISTANCE);
    edge->written = get_int(in, 1);
    edge->guard = get_int(in, 1);
    require(in, edge->target.node == SUMMARY_GLOBAL ||
                    edge->target.node >= summary->box_count);
    ARRAY_PUSH(summary->edges, summary->edge_count, got);
  }
}

static struct reason get_reason(struct reader *in,
                                struct function_record *record) {
  struct reason reason = {.cause = get_int(in, CAUSE_COUNT - 1),
                          .location = record->line_count + 1};
  reason.indirect = get_int(in, 1);
  reason.name = get_string(in);
  if (!reason.name[0])
    reason.name = NULL;
  struct source_line at = {.file = get_string(in)};
  at.line = get_int(in, INT_MAX);
  ARRAY_PUSH(record->lines, record->line_count, at);
  return reason;
}

static struct function_record get_record(struct reader *in) {
  const char *start = in->rest.at;
  struct function_record record = {.name = get_string(in)};
  struct summary *summary = &record.summary;
  get_parameters(in, &record);
  get_nodes(in, &record);
  get_edges(in, summary);
  record.hash = checksum(start, in->rest.at - start);
  for (int i = 0; i < summary->node_count; i++)
    if (summary->nodes[i].flags & NODE_FOREIGN)
      summary->nodes[i].reason = get_reason(in, &record);
  for (int i = 0; i < summary->edge_count; i++)
    if (summary->edges[i].edge.target.node == SUMMARY_GLOBAL)
      summary->edges[i].reason = get_reason(in, &record);
  return record;
}

static void truncate_list(struct record_list *list, int count) {
  while (list->count > count) {
    struct function_record *record = &list->items[--list->count];
    summary_free(&record->summary);
    free(record->regions.of_node);
    free(record->lines);
  }
}

static enum format_status
read_section(struct reader *in, struct record_list *list, uint32_t *version) {
  require(in, take(&in->rest, SUMMARY_MAGIC));
  *version = (uint32_t)get_unsigned(in, UINT32_MAX);
  if (*version > SUMMARY_FORMAT_VERSION)
    return FORMAT_NEWER;
  uint64_t size = get_unsigned(in, SIZE_MAX);
  uint64_t sum = get_unsigned(in, UINT64_MAX);
  struct reader records = {0};
  if (in->failed || !*version || !take_bytes(&in->rest, size, &records.rest) ||
      checksum(records.rest.at, size) != sum)
    return FORMAT_DAMAGED;
  list->untyped |= !get_int(&records, 1);
  while (records.rest.size && !records.failed) {
    struct function_record record = get_record(&records);
    record.version = *version;
    ARRAY_PUSH(list->items, list->count, record);
  }
  return records.failed ? FORMAT_DAMAGED : FORMAT_READ;
}

enum format_status read_records(struct bytes sections, struct record_list *list,
                                uint32_t *version) {
  list->untyped |= !sections.size;
  if (!sections.size)
    return FORMAT_READ;
  struct bytes copy = {0};
  append(&copy, (struct text){sections.data, sections.size});
  ARRAY_PUSH(list->buffers, list->buffer_count, copy.data);
  struct reader in = {{copy.data, copy.size}, false};
  int before = list->count;
  enum format_status status = FORMAT_READ;
  while (in.rest.size && status == FORMAT_READ)
    status = read_section(&in, list, version);
  if (status != FORMAT_READ)
    truncate_list(list, before);
  list->untyped |= status != FORMAT_READ;
  return status;
}

static void locate(struct reason *reason, const struct source_line *lines,
                   unsigned (*location_of)(const char *, unsigned)) {
  if (reason->location) {
    struct source_line at = lines[reason->location - 1];
    reason->location = location_of(at.file, at.line);
  }
}

void record_locate(struct function_record *record,
                   unsigned (*location_of)(const char *file, unsigned line)) {
  struct summary *summary = &record->summary;
  for (int i = 0; record->lines && i < summary->node_count; i++)
    locate(&summary->nodes[i].reason, record->lines, location_of);
  for (int i = 0; record->lines && i < summary->edge_count; i++)
    locate(&summary->edges[i].reason, record->lines, location_of);
  free(record->lines);
  record->lines = NULL;
}

static int compare_records(const void *a, const void *b) {
  return strcmp(((const struct function_record *)a)->name,
                ((const struct function_record *)b)->name);
}

void records_sort(struct record_list *list) {
  if (list->count)
    qsort(list->items, list->count, sizeof *list->items, compare_records);
}

struct function_record *find_record(const struct record_list *list,
                                    const char *name) {
  struct function_record key = {.name = name};
  return list->count ? bsearch(&key, list->items, list->count, sizeof key,
                               compare_records)
                     : NULL;
}

void records_free(struct record_list *list) {
  truncate_list(list, 0);
  for (int i = 0; i < list->buffer_count; i++)
    free(list->buffers[i]);
  free(list->items);
  free(list->buffers);
  *list = (struct record_list){0};
}
