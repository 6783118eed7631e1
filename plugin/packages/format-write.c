/* SPDX-License-Identifier: GPL-3.0-or-later */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "format.h"
#include "text.h"

/* FNV-1a. */
uint64_t checksum(const char *data, size_t size) {
  uint64_t hash = 0xcbf29ce484222325;
  for (size_t i = 0; i < size; i++)
    hash = (hash ^ (unsigned char)data[i]) * 0x100000001b3;
  return hash;
}

static void put_unsigned(struct bytes *out, uint64_t value) {
  do {
    char byte = (char)((value & 0x7f) | (value > 0x7f ? 0x80 : 0));
    append(out, (struct text){&byte, 1});
    value >>= 7;
  } while (value);
}

static void put_signed(struct bytes *out, int64_t value) {
  put_unsigned(out, value < 0 ? ~((uint64_t)value << 1) : (uint64_t)value << 1);
}

static void put_string(struct bytes *out, const char *string) {
  append(out, (struct text){string, strlen(string) + 1});
}

static void put_interface(struct bytes *out,
                          const struct function_record *record) {
  const struct summary *summary = &record->summary;
  const struct parameters *regions = &record->regions;
  put_string(out, record->name);
  put_unsigned(out, regions->count);
  put_unsigned(out, regions->allocating);
  put_unsigned(out, regions->shares);
  for (int i = 0; i < regions->count; i++)
    put_unsigned(out, regions->boxes[i]);
  put_unsigned(out, record->removes);
  put_unsigned(out, record->sparse);
  put_unsigned(out, record->allocates);
  put_unsigned(out, record->bulk);
  put_unsigned(out, summary->box_count);
  put_unsigned(out, summary->node_count);
  for (int i = 0; i < summary->node_count; i++) {
    put_unsigned(out, summary->nodes[i].stride);
    put_unsigned(out, summary->nodes[i].flags & NODE_EXPORTED_FLAGS);
    put_unsigned(out, summary->nodes[i].home);
    put_unsigned(out, regions->of_node[i] + 1);
  }
  put_unsigned(out, summary->edge_count);
  for (int i = 0; i < summary->edge_count; i++) {
    const struct graph_edge *edge = &summary->edges[i].edge;
    put_unsigned(out, summary->edges[i].from);
    put_signed(out, edge->begin);
    put_signed(out, edge->end);
    put_unsigned(out, edge->target.node + 1);
    put_signed(out, edge->target.offset);
    put_unsigned(out, edge->written);
    put_unsigned(out, edge->guard);
  }
}

static void put_reason(struct bytes *out, struct reason reason,
                       struct source_line (*line_of)(unsigned)) {
  struct source_line at = line_of(reason.location);
  put_unsigned(out, reason.cause);
  put_unsigned(out, reason.indirect);
  put_string(out, reason.name ? reason.name : "");
  put_string(out, at.file);
  put_unsigned(out, at.line);
}

struct bytes start_records(bool typed) {
  struct bytes records = {0};
  put_unsigned(&records, typed);
  return records;
}

void write_record(struct bytes *records, struct function_record *record,
                  struct source_line (*line_of)(unsigned location)) {
  const struct summary *summary = &record->summary;
  size_t start = records->size;
  put_interface(records, record);
  record->hash = checksum(records->data + start, records->size - start);
  for (int i = 0; i < summary->node_count; i++)
    if (summary->nodes[i].flags & NODE_FOREIGN)
      put_reason(records, summary->nodes[i].reason, line_of);
  for (int i = 0; i < summary->edge_count; i++)
    if (summary->edges[i].edge.target.node == SUMMARY_GLOBAL)
      put_reason(records, summary->edges[i].reason, line_of);
}

struct bytes seal_records(struct bytes records) {
  struct bytes out = {0};
  append_string(&out, SUMMARY_MAGIC);
  put_unsigned(&out, SUMMARY_FORMAT_VERSION);
  put_unsigned(&out, records.size);
  put_unsigned(&out, checksum(records.data, records.size));
  append(&out, (struct text){records.data, records.size});
  return out;
}

static char *symbol(const char *before, const struct function_record *record,
                    const char *after) {
  char hash[2 * sizeof record->hash + 1];
  snprintf(hash, sizeof hash, "%016" PRIx64, record->hash);
  struct bytes name = {0};
  append_string(&name, before);
  append_string(&name, record->name);
  append_string(&name, after);
  append_string(&name, hash);
  return name.data;
}

char *clone_symbol(const struct function_record *record) {
  return symbol("", record, "..rbmm.");
}

char *marker_symbol(const struct function_record *record) {
  return symbol("rbmm.recompile_importers_of.", record, ".");
}
