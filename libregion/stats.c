/* Writes the counters at exit, to where RBMM_STATS says.
   SPDX-License-Identifier: MIT */
#include "stats.h"

#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { FORMAT_VERSION = 1 };

struct rbmm_stats rbmm_stats;

static char *destination; /* absolute, as the program may change directory */
static pid_t owner;       /* a forked child leaves the file to its parent */

static void add(atomic_int_fast64_t *current, atomic_int_fast64_t *peak,
                int64_t amount) {
  int_fast64_t now = atomic_fetch_add(current, amount) + amount;
  int_fast64_t seen = atomic_load(peak);
  while (now > seen && !atomic_compare_exchange_weak(peak, &seen, now)) {
  }
}

void rbmm_record_pages(int64_t pages, int64_t bytes) {
  add(&rbmm_stats.pages, &rbmm_stats.peak_pages, pages);
  add(&rbmm_stats.page_bytes, &rbmm_stats.peak_page_bytes, bytes);
}

void rbmm_record_allocation(struct rbmm_body *body, size_t bytes, size_t held) {
  rbmm_count(&rbmm_stats.allocations[body != NULL], 1);
  rbmm_count(&rbmm_stats.bytes[body != NULL], bytes);
  if (rbmm_stats.profiling)
    rbmm_gauge_allocation(body, bytes, held);
}

static void print(FILE *out, bool json) {
  const struct {
    const char *name;
    uint64_t value;
  } rows[] = {
      {"regions_created", rbmm_stats.regions},
      {"regions_dissolved", rbmm_stats.dissolved},
      {"region_allocations", rbmm_stats.allocations[true]},
      {"region_bytes", rbmm_stats.bytes[true]},
      {"global_allocations", rbmm_stats.allocations[false]},
      {"global_bytes", rbmm_stats.bytes[false]},
      {"peak_pages", (uint64_t)rbmm_stats.peak_pages},
      {"peak_page_bytes", (uint64_t)rbmm_stats.peak_page_bytes},
      {"collections", rbmm_stats.collections ? rbmm_stats.collections() : 0},
  };
  if (json)
    fprintf(out, "{\n  \"version\": %d", FORMAT_VERSION);
  for (size_t i = 0; i < sizeof rows / sizeof *rows; i++)
    fprintf(out, json ? ",\n  \"%s\": %" PRIu64 : "%-20s%15" PRIu64 "\n",
            rows[i].name, rows[i].value);
  if (json)
    fputs("\n}\n", out);
}

static void report(void) {
  if (getpid() != owner)
    return;
  if (strcmp(destination, "-") == 0) {
    print(stderr, false);
    return;
  }
  FILE *out = fopen(destination, "we");
  if (out)
    print(out, true);
  if (!out || fclose(out) != 0) {
    fprintf(stderr, "rbmm: cannot write RBMM_STATS file '%s': %s\n",
            destination, strerror(errno));
    print(stderr, false);
  }
}

char *rbmm_absolute_path(const char *path) {
  char *directory = NULL;
  if (path[0] != '/' && strcmp(path, "-") != 0)
    directory = getcwd(NULL, 0);
  if (!directory)
    return strdup(path);
  char *joined = NULL;
  if (asprintf(&joined, "%s/%s", directory, path) < 0)
    joined = NULL;
  free(directory);
  return joined;
}

void rbmm_StartStats(void) {
  const char *path = secure_getenv("RBMM_STATS");
  if (rbmm_stats.counting || !path || !path[0])
    return;
  destination = rbmm_absolute_path(path);
  owner = getpid();
  rbmm_stats.counting = destination && atexit(report) == 0;
  rbmm_stats.on |= rbmm_stats.counting;
}
