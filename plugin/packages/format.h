/* Summaries as an object file holds them; docs/design.md has the layout.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_FORMAT_H
#define RBMM_FORMAT_H

#include "analysis/parameters.h"
#include "imports.h"

#define SUMMARY_MAGIC "rbmm"
enum { SUMMARY_FORMAT_VERSION = 2 };

struct source_line {
  const char *file; /* empty if it is not known */
  unsigned line;
};

/* All that a caller in another package needs to know of a function. */
struct function_record {
  const char *name; /* the symbol */
  struct summary summary;
  struct parameters regions;
  uint64_t removes, sparse; /* sets of region parameters */
  bool allocates, bulk;
  uint32_t version; /* of the format that it was read from */
  uint64_t hash;    /* of all that, less the reasons */
  /* In a record that was read, a reason's location is an index here until
     record_locate is called. */
  struct source_line *lines;
  int line_count;
};

struct record_list {
  struct function_record *items;
  int count;
  char **buffers; /* that the records' strings are in */
  int buffer_count;
  bool untyped; /* some package was not read, or is not typed */
};

uint64_t checksum(const char *data, size_t size);

/* TYPED says that the package keeps the kinds of pointer apart, which none does
   that depends on `unsafe` other than through the standard library. */
struct bytes start_records(bool typed);
/* Appends RECORD to RECORDS, and sets its hash. */
void write_record(struct bytes *records, struct function_record *record,
                  struct source_line (*line_of)(unsigned location));
/* The contents of a section that holds RECORDS, to be freed. */
struct bytes seal_records(struct bytes records);

enum format_status { FORMAT_READ, FORMAT_DAMAGED, FORMAT_NEWER };

/* Adds the records of SECTIONS, which lie end to end; or none of them, if any
   is not understood. Sets *VERSION to the last one met. */
enum format_status read_records(struct bytes sections, struct record_list *list,
                                uint32_t *version);
void record_locate(struct function_record *record,
                   unsigned (*location_of)(const char *file, unsigned line));
void records_sort(struct record_list *list);
/* LIST is sorted. NULL if there is no such record. */
struct function_record *find_record(const struct record_list *list,
                                    const char *name);
void records_free(struct record_list *list);

/* Both hold the hash, so code that was compiled against another summary fails
   to link. The marker's name is the advice that the linker's error then gives.
   They are to be freed. */
char *clone_symbol(const struct function_record *record);
char *marker_symbol(const struct function_record *record);

#endif
