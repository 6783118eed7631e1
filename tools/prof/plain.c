/* The summary and the tables, for a terminal.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <limits.h>
#include <stdlib.h>

#include "display.h"
#include "render.h"
#include "report.h"

enum { TOP_ROWS = 10, TOP_CHAINS = 3 };

/* Reasons are long, so they start just past the column of bytes. */
#define INDENT "            "

static void put_fact(FILE *out, const char *name, const char *value) {
  fprintf(out, "%-13s %s\n", name, value);
}

static void put_rest(FILE *out, int count, int rows) {
  if (count > rows)
    fprintf(out, "  and %d more; --all shows them\n", count - rows);
}

static void put_chain(FILE *out, struct verdict verdict) {
  for (int i = 0; i < verdict.step_count; i++) {
    const struct step *step = &verdict.steps[i];
    fprintf(out, INDENT "  %s%s%s\n", step->position,
            *step->position ? ": " : "", step->text);
  }
  if (*verdict.advice)
    fprintf(out, INDENT "fix: %s\n", verdict.advice);
}

static void put_global_sites(FILE *out, const struct sites *sites, int rows,
                             int chains) {
  fprintf(out, "\nGlobal sites\n%10s %7s %13s  %s\n", "BYTES", "SHARE", "COUNT",
          "SITE");
  for (int i = 0; i < sites->count && i < rows; i++) {
    const struct site *site = sites->items[i];
    struct verdict verdict = verdict_of(site);
    char *name = name_of_site(site);
    fprintf(out, "%10s %7s %13s  %s\n", show_size(site->bytes).text,
            show_share(site->bytes, sites->bytes - site->bytes).text,
            show_count(site->count).text, name);
    free(name);
    if (*verdict.relation)
      fprintf(out, INDENT "%s %s\n", verdict.relation, verdict.related);
    fprintf(out, INDENT "why: %s\n", verdict.reason);
    if (i < chains)
      put_chain(out, verdict);
  }
  put_rest(out, sites->count, rows);
}

static void put_regional_sites(FILE *out, const struct sites *sites, int rows) {
  fprintf(out, "\nSites in regions\n%10s %13s %10s %12s  %s\n", "BYTES",
          "COUNT", "PEAK USED", "PEAK WASTED", "SITE -> REGION");
  for (int i = 0; i < sites->count && i < rows; i++) {
    const struct site *site = sites->items[i];
    char *name = name_of_site(site);
    fprintf(out, "%10s %13s %10s %12s  %s -> %s\n", show_size(site->bytes).text,
            show_count(site->count).text, show_size(site->peak_used).text,
            show_size(site->peak_wasted).text, name, site->region->label);
    free(name);
  }
  put_rest(out, sites->count, rows);
}

static void put_regions(FILE *out, const struct profile *profile, int rows) {
  fprintf(out, "\nRegions\n%10s %13s %13s  %s\n", "PEAK USED", "PEAK WASTED",
          "DISSOLUTIONS", "CREATED IN");
  for (int i = 0; i < profile->region_count && i < rows; i++) {
    const struct place *region = profile->regions[i];
    fprintf(out, "%10s %13s %13s  %s\n", show_size(region->peak_used).text,
            show_size(region->peak_wasted).text,
            show_count(region->dissolutions).text, region->label);
  }
  put_rest(out, profile->region_count, rows);
}

static void render(FILE *out, const struct profile *profile, int rows,
                   int chains) {
  char *title = title_of(profile);
  fprintf(out, "%s\n%s\n", title, profile->complete ? "" : TRUNCATED "\n");
  free(title);
  put_summary(out, profile, put_fact);
  if (profile->global.count)
    put_global_sites(out, &profile->global, rows, chains);
  if (profile->regional.count)
    put_regional_sites(out, &profile->regional, rows);
  if (profile->region_count)
    put_regions(out, profile, rows);
}

void render_top_rows(FILE *out, const struct profile *profile) {
  render(out, profile, TOP_ROWS, TOP_CHAINS);
}

void render_all_rows(FILE *out, const struct profile *profile) {
  render(out, profile, INT_MAX, INT_MAX);
}
