/* One page that needs no other file: the summary, the picture and the tables.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <inttypes.h>
#include <stdlib.h>

#include "display.h"
#include "render.h"
#include "report.h"

static const char style[] =
    "body { font: 14px/1.45 system-ui, sans-serif; color: #222;\n"
    "  background: #fff; max-width: 1120px; margin: 24px auto;\n"
    "  padding: 0 16px }\n"
    "h1 { font-size: 22px; overflow-wrap: anywhere }\n"
    "h2 { font-size: 17px; margin: 28px 0 2px }\n"
    "p { margin: 0 0 8px; color: #555 }\n"
    ".warning { padding: 8px 12px; background: #fdecea; color: #a11 }\n"
    "dl { display: grid; grid-template-columns: max-content auto;\n"
    "  gap: 1px 20px }\n"
    "dt { color: #555 }\n"
    "dd { margin: 0 }\n"
    "svg { max-width: 100%; height: auto }\n"
    "table { border-collapse: collapse; width: 100% }\n"
    "th, td { padding: 5px 10px; text-align: left; vertical-align: top;\n"
    "  border-bottom: 1px solid #ddd }\n"
    "td { overflow-wrap: anywhere }\n"
    "th { position: sticky; top: 0; background: #f3f4f6 }\n"
    "th button { all: unset; cursor: pointer; white-space: nowrap }\n"
    "th button:focus-visible { outline: 2px solid #36c }\n"
    "[aria-sort=descending] button::after { content: ' ▼' }\n"
    "[aria-sort=ascending] button::after { content: ' ▲' }\n"
    ".number, td[data-value] { text-align: right; white-space: nowrap;\n"
    "  width: 1%; font-variant-numeric: tabular-nums }\n"
    "ol { margin: 2px 0; padding-left: 24px }\n"
    ".related { color: #555 }\n"
    ".advice { color: #165c26 }\n";

/* The values are BigInts because a double cannot tell large counts apart. */
static const char script[] =
    "const names = new Intl.Collator(undefined, {numeric: true});\n"
    "function sortBy(header) {\n"
    "  const numeric = header.classList.contains('number');\n"
    "  const was = header.getAttribute('aria-sort');\n"
    "  const descending = was ? was === 'ascending' : numeric;\n"
    "  for (const other of header.parentNode.cells)\n"
    "    other.removeAttribute('aria-sort');\n"
    "  header.setAttribute('aria-sort',\n"
    "                      descending ? 'descending' : 'ascending');\n"
    "  const body = header.closest('table').tBodies[0];\n"
    "  const rows = Array.from(body.rows, row => {\n"
    "    const cell = row.cells[header.cellIndex];\n"
    "    return {row,\n"
    "            key: numeric ? BigInt(cell.dataset.value) : cell.textContent};\n"
    "  });\n"
    "  const compare = numeric ? (a, b) => Number(a - b) : names.compare;\n"
    "  rows.sort((a, b) => compare(a.key, b.key) * (descending ? -1 : 1));\n"
    "  body.replaceChildren();\n"
    "  for (const {row} of rows)\n"
    "    body.append(row);\n"
    "}\n"
    "for (const header of document.querySelectorAll('th'))\n"
    "  header.addEventListener('click', () => sortBy(header));\n";

static void put_between(FILE *out, const char *before, const char *text,
                        const char *after) {
  fputs(before, out);
  put_escaped(out, text);
  fputs(after, out);
}

static void put_fact(FILE *out, const char *name, const char *value) {
  put_between(out, "<dt>", name, "</dt>");
  put_between(out, "<dd>", value, "</dd>\n");
}

/* The first NUMBERS columns are numeric, and the rows are in the order of the
   very first. HEADERS ends with NULL. */
static void start_table(FILE *out, const char *id, int numbers,
                        const char *const *headers) {
  fprintf(out, "<table id=\"%s\">\n<thead><tr>", id);
  for (int i = 0; headers[i]; i++)
    fprintf(out, "<th%s%s><button>%s</button></th>",
            i < numbers ? " class=\"number\"" : "",
            i ? "" : " aria-sort=\"descending\"", headers[i]);
  fputs("</tr></thead>\n<tbody>\n", out);
}

static void end_table(FILE *out) { fputs("</tbody>\n</table>\n", out); }

static void put_number(FILE *out, uint64_t value, struct figure figure) {
  fprintf(out, "<td data-value=\"%" PRIu64 "\">%s</td>", value, figure.text);
}

static void put_size(FILE *out, uint64_t bytes) {
  put_number(out, bytes, show_size(bytes));
}

static void put_count(FILE *out, uint64_t count) {
  put_number(out, count, show_count(count));
}

static void put_site_name(FILE *out, const struct site *site) {
  char *name = name_of_site(site);
  put_escaped(out, name);
  free(name);
}

static void put_chain(FILE *out, struct verdict verdict) {
  put_between(out, "<b>", verdict.reason, "</b>");
  if (verdict.step_count) {
    fputs("<ol>", out);
    for (int i = 0; i < verdict.step_count; i++) {
      const struct step *step = &verdict.steps[i];
      fputs("<li>", out);
      if (*step->position)
        put_between(out, "<code>", step->position, "</code>: ");
      put_between(out, "", step->text, "</li>");
    }
    fputs("</ol>", out);
  }
  if (*verdict.advice)
    put_between(out, "<div class=\"advice\">Fix: ", verdict.advice, "</div>");
}

static void put_global_sites(FILE *out, const struct sites *sites) {
  fputs("<h2>Global sites</h2>\n<p>Removing a region frees none of these. "
        "Start with the one that allocates most.</p>\n",
        out);
  start_table(out, "global", 3,
              (const char *[]){"Bytes", "Share", "Count", "Site", "Why", NULL});
  for (int i = 0; i < sites->count; i++) {
    const struct site *site = sites->items[i];
    struct verdict verdict = verdict_of(site);
    fputs("<tr>", out);
    put_size(out, site->bytes);
    put_number(out, site->bytes,
               show_share(site->bytes, sites->bytes - site->bytes));
    put_count(out, site->count);
    fputs("<td>", out);
    put_site_name(out, site);
    if (*verdict.relation) {
      fprintf(out, " <div class=\"related\">%s", verdict.relation);
      put_between(out, " ", verdict.related, "</div>");
    }
    fputs("</td><td>", out);
    put_chain(out, verdict);
    fputs("</td></tr>\n", out);
  }
  end_table(out);
}

static void put_regional_sites(FILE *out, const struct sites *sites) {
  fputs("<h2>Sites in regions</h2>\n<p>A region's waste is shared among its "
        "sites by the bytes that they use.</p>\n",
        out);
  start_table(out, "regional", 4,
              (const char *[]){"Bytes", "Count", "Peak used", "Peak wasted",
                               "Site", "Region", NULL});
  for (int i = 0; i < sites->count; i++) {
    const struct site *site = sites->items[i];
    fputs("<tr>", out);
    put_size(out, site->bytes);
    put_count(out, site->count);
    put_size(out, site->peak_used);
    put_size(out, site->peak_wasted);
    fputs("<td>", out);
    put_site_name(out, site);
    put_between(out, "</td><td>", site->region->label, "</td></tr>\n");
  }
  end_table(out);
}

static void put_regions(FILE *out, const struct profile *profile) {
  fputs("<h2>Regions</h2>\n<p>A row is all the regions that are created at "
        "one place.</p>\n",
        out);
  start_table(out, "regions", 3,
              (const char *[]){"Peak used", "Peak wasted", "Dissolutions",
                               "Created in", NULL});
  for (int i = 0; i < profile->region_count; i++) {
    const struct place *region = profile->regions[i];
    fputs("<tr>", out);
    put_size(out, region->peak_used);
    put_size(out, region->peak_wasted);
    put_count(out, region->dissolutions);
    put_between(out, "<td>", region->label, "</td></tr>\n");
  }
  end_table(out);
}

void render_html(FILE *out, const struct profile *profile) {
  char *title = title_of(profile);
  fputs("<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n"
        "<meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n",
        out);
  put_between(out, "<title>", title, "</title>\n");
  fprintf(out, "<style>\n%s</style>\n</head>\n<body>\n", style);
  put_between(out, "<h1>", title, "</h1>\n");
  free(title);
  if (!profile->complete)
    fputs("<p class=\"warning\">" TRUNCATED "</p>\n", out);
  fputs("<dl>\n", out);
  put_summary(out, profile, put_fact);
  fputs("</dl>\n", out);
  render_svg(out, profile);
  if (profile->global.count)
    put_global_sites(out, &profile->global);
  if (profile->regional.count)
    put_regional_sites(out, &profile->regional);
  if (profile->region_count)
    put_regions(out, profile);
  fprintf(out, "<script>\n%s</script>\n</body>\n</html>\n", script);
}
