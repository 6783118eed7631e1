/* Memory over time, in layers, above a lane for collections and one for
   dissolutions. It has no style sheet, as a page includes it unchanged.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <math.h>

#include "checked.h"
#include "display.h"
#include "render.h"
#include "report.h"

enum {
  WIDTH = 1120,
  LEFT = 92,
  RIGHT = 810,
  TOP = 56,
  BOTTOM = 446,
  AXIS_HEIGHT = 30,
  LANE_HEIGHT = 34,
  LEGEND = RIGHT + 28,
  LEGEND_ROW = 33,
  LEGEND_COLUMNS = 36,
  TITLE_COLUMNS = 80,
  LONE_SAMPLE_WIDTH = 48,
  /* More lines than this across the layers would hide them. */
  MAX_GUIDES = 40
};

enum {
  NAMED_REGIONS = 8,
  LAYER_GLOBAL = 0,
  LAYER_FIRST_REGION,
  LAYER_OTHERS = LAYER_FIRST_REGION + NAMED_REGIONS,
  LAYER_WASTED,
  LAYER_IDLE,
  LAYERS
};

static const struct {
  const char *colour, *name;
} layers[LAYERS] = {[LAYER_GLOBAL] = {"#5b6472", "global region"},
                    {"#2f7ed8", NULL},
                    {"#f29a2e", NULL},
                    {"#3aa66a", NULL},
                    {"#c8558f", NULL},
                    {"#56c1d6", NULL},
                    {"#e6cf45", NULL},
                    {"#8468c9", NULL},
                    {"#a5683c", NULL},
                    [LAYER_OTHERS] = {"#b4cfa4", "other regions"},
                    [LAYER_WASTED] = {"#f4b9b2", "wasted in regions"},
                    [LAYER_IDLE] = {"#dcdfe4", "idle pages"}};

static const struct {
  const char *colour, *name;
} marks[EVENT_KINDS] = {[EVENT_MINOR] = {"#8fb4de", "minor collection"},
                        [EVENT_MAJOR] = {"#1b2f55", "major collection"},
                        [EVENT_DISSOLUTION] = {"#d0342c", "dissolution"}};

struct axis {
  struct unit unit;
  double step, end; /* in bytes or nanoseconds */
};

struct point {
  double x, tops[LAYERS];
};

struct picture {
  FILE *out;
  const struct profile *profile;
  struct axis time, size;
  struct point points[COLUMNS];
  int point_count;
  uint64_t peaks[LAYERS];
};

/* The step is 1, 2 or 5 times a power of ten. */
static struct axis axis_for(double end, struct unit (*unit_of)(double)) {
  end = fmax(end, 1);
  struct unit unit = unit_of(end);
  double least = fmax(end / 8, 1) / unit.size;
  double power = pow(10, floor(log10(least))), ratio = least / power;
  double step = power * (ratio <= 1 ? 1 : ratio <= 2 ? 2 : ratio <= 5 ? 5 : 10);
  return (struct axis){unit, step * unit.size, end};
}

static double x_of(const struct picture *picture, double time) {
  return LEFT + (RIGHT - LEFT) * time / picture->time.end;
}

static double y_of(const struct picture *picture, double bytes) {
  return BOTTOM - (BOTTOM - TOP) * bytes / picture->size.end;
}

static int layer_of(const struct profile *profile, const struct place *region) {
  for (int i = 0; i < NAMED_REGIONS && i < profile->region_count; i++)
    if (profile->regions[i] == region)
      return LAYER_FIRST_REGION + i;
  return LAYER_OTHERS;
}

static struct point stack(struct picture *picture,
                          const struct sample *sample) {
  uint64_t sizes[LAYERS] = {[LAYER_GLOBAL] = sample->global,
                            [LAYER_WASTED] = sample->wasted,
                            [LAYER_IDLE] = sample->idle};
  for (int i = 0; i < sample->holding_count; i++)
    add_to(&sizes[layer_of(picture->profile, sample->holdings[i].region)],
           sample->holdings[i].used);
  struct point point = {.x = x_of(picture, (double)sample->time)};
  double top = 0;
  for (int layer = 0; layer < LAYERS; layer++) {
    raise_to(&picture->peaks[layer], sizes[layer]);
    point.tops[layer] = top += (double)sizes[layer];
  }
  return point;
}

static void lay_out(struct picture *picture) {
  const struct profile *profile = picture->profile;
  double highest = 0;
  picture->time = axis_for((double)profile->duration, time_unit);
  for (int i = 0; i < COLUMNS; i++)
    if (profile->timeline.columns[i].sampled) {
      struct point point = stack(picture, &profile->timeline.columns[i].sample);
      highest = fmax(highest, point.tops[LAYERS - 1]);
      picture->points[picture->point_count++] = point;
    }
  struct axis *size = &picture->size;
  *size = axis_for(highest, size_unit);
  size->end = size->step * ceil(size->end / size->step);
}

/* Samples that are all at one moment would have no width. */
static void widen(struct picture *picture) {
  struct point *points = picture->points, highest = points[0];
  if (points[picture->point_count - 1].x - points[0].x >= 2)
    return;
  for (int i = 1; i < picture->point_count; i++)
    if (points[i].tops[LAYERS - 1] > highest.tops[LAYERS - 1])
      highest = points[i];
  points[0] = points[1] = highest;
  points[0].x = fmax(LEFT, highest.x - LONE_SAMPLE_WIDTH / 2.0);
  points[1].x = fmin(RIGHT, highest.x + LONE_SAMPLE_WIDTH / 2.0);
  picture->point_count = 2;
}

static void start_text(FILE *out, double x, double y, const char *attributes) {
  fprintf(out, "<text x=\"%.1f\" y=\"%.1f\"%s%s>", x, y, *attributes ? " " : "",
          attributes);
}

static void draw_text(FILE *out, double x, double y, const char *attributes,
                      const char *text, size_t columns) {
  start_text(out, x, y, attributes);
  put_tail(out, text, columns);
  fputs("</text>\n", out);
}

static void draw_axes(const struct picture *picture) {
  FILE *out = picture->out;
  struct axis size = picture->size, time = picture->time;
  for (int i = 0; i * size.step <= size.end * 1.001; i++) {
    double y = y_of(picture, i * size.step);
    fprintf(out, "<path d=\"M%d %.1fH%d\" stroke=\"#000\" opacity=\"%s\"/>\n",
            LEFT - 4, y, RIGHT, i ? "0.1" : "0.7");
    start_text(out, LEFT - 8, y + 4, "text-anchor=\"end\"");
    fprintf(out, "%g %s</text>\n", i * size.step / size.unit.size,
            size.unit.name);
  }
  for (int i = 0; i * time.step <= time.end * 1.001; i++) {
    double x = x_of(picture, i * time.step);
    fprintf(out, "<path d=\"M%.1f %dv5\" stroke=\"#444\"/>\n", x, BOTTOM);
    start_text(out, x, BOTTOM + 19, "text-anchor=\"middle\"");
    fprintf(out, "%g %s</text>\n", i * time.step / time.unit.size,
            time.unit.name);
  }
}

static const struct place *region_of(const struct picture *picture, int layer) {
  return layers[layer].name
             ? NULL
             : picture->profile->regions[layer - LAYER_FIRST_REGION];
}

static void put_layer_title(const struct picture *picture, int layer) {
  const struct place *region = region_of(picture, layer);
  fputs("<title>", picture->out);
  put_escaped(picture->out, region ? region->label : layers[layer].name);
  fputs("</title>", picture->out);
}

/* Each layer goes down to the axis and the lower ones cover it, which leaves
   no seams between them. */
static void draw_layer(const struct picture *picture, int layer) {
  FILE *out = picture->out;
  const struct point *points = picture->points;
  fprintf(out, "<path class=\"layer\" fill=\"%s\" d=\"M%.1f %d",
          layers[layer].colour, points[0].x, BOTTOM);
  for (int i = 0; i < picture->point_count; i++)
    fprintf(out, "L%.1f %.1f", points[i].x,
            y_of(picture, points[i].tops[layer]));
  fprintf(out, "V%dZ\">", BOTTOM);
  put_layer_title(picture, layer);
  fputs("</path>\n", out);
}

static void draw_key(FILE *out, int y, const char *colour) {
  fprintf(out,
          "<rect x=\"%d\" y=\"%d\" width=\"12\" height=\"12\" fill=\"%s\"/>\n",
          LEGEND, y - 10, colour);
}

static void draw_legend(const struct picture *picture) {
  FILE *out = picture->out;
  int y = TOP + 6;
  for (int layer = LAYERS - 1; layer >= 0; layer--) {
    if (!picture->peaks[layer])
      continue;
    const struct place *region = region_of(picture, layer);
    fputs("<g>", out);
    put_layer_title(picture, layer);
    draw_key(out, y, layers[layer].colour);
    draw_text(out, LEGEND + 18, y, "",
              region ? region->function : layers[layer].name, LEGEND_COLUMNS);
    if (region)
      draw_text(out, LEGEND + 18, y + 14, "fill=\"#666\" font-size=\"11\"",
                region->position, LEGEND_COLUMNS);
    fputs("</g>\n", out);
    y += region ? LEGEND_ROW : LEGEND_ROW * 2 / 3;
  }
}

/* A collection's mark is as tall as its pause, against the LONGEST. */
static void draw_marks(const struct picture *picture, enum event_kind kind,
                       int base, uint64_t longest) {
  FILE *out = picture->out;
  const struct profile *profile = picture->profile;
  uint64_t count = profile->events[kind].count;
  for (int i = 0; i < COLUMNS; i++) {
    struct events events = profile->timeline.columns[i].events[kind];
    if (!events.count)
      continue;
    double x = x_of(picture, (double)events.time);
    double part = longest ? (double)events.longest_pause / (double)longest : .5;
    if (count <= MAX_GUIDES)
      fprintf(out,
              "<path d=\"M%.1f %dV%d\" stroke=\"%s\" stroke-dasharray=\"2 4\" "
              "opacity=\"0.6\"/>\n",
              x, TOP, BOTTOM, marks[kind].colour);
    fprintf(out,
            "<path class=\"mark\" d=\"M%.1f %dv%.1f\" stroke=\"%s\" "
            "stroke-width=\"%s\"><title>%s %s%s at %s",
            x, base, -4 - part * (LANE_HEIGHT - 10), marks[kind].colour,
            kind == EVENT_MINOR ? "2" : "3", show_count(events.count).text,
            marks[kind].name, events.count == 1 ? "" : "s",
            show_time(events.time).text);
    if (kind != EVENT_DISSOLUTION)
      fprintf(out, ", pausing %s%s", events.count == 1 ? "" : "up to ",
              show_time(events.longest_pause).text);
    fputs("</title></path>\n", out);
  }
}

/* Adds up the events of the kinds from FIRST to LAST. */
static struct events events_of(const struct profile *profile,
                               enum event_kind first, enum event_kind last) {
  struct events events = {0};
  for (enum event_kind kind = first; kind <= last; kind++)
    events_merge(&events, profile->events[kind]);
  return events;
}

static void draw_lane(const struct picture *picture, int base, const char *name,
                      enum event_kind first, enum event_kind last) {
  FILE *out = picture->out;
  const struct profile *profile = picture->profile;
  uint64_t longest = events_of(profile, first, last).longest_pause;
  int y = base - 2;
  /* Minor collections are the shorter and the thinner, so they go in front. */
  for (int kind = last; kind >= (int)first; kind--)
    draw_marks(picture, kind, base, longest);
  fprintf(out, "<path d=\"M%d %dH%d\" stroke=\"#ccc\"/>\n", LEFT, base, RIGHT);
  draw_text(out, LEFT - 8, y, "text-anchor=\"end\"", name, LEGEND_COLUMNS);
  for (enum event_kind kind = first; kind <= last; kind++) {
    struct events events = profile->events[kind];
    if (!events.count)
      continue;
    draw_key(out, y, marks[kind].colour);
    start_text(out, LEGEND + 18, y, "");
    fputs(show_count(events.count).text, out);
    if (kind == EVENT_DISSOLUTION)
      fputs(" dissolved", out);
    else
      fprintf(out, " %s, longest pause %s",
              kind == EVENT_MINOR ? "minor" : "major",
              show_time(events.longest_pause).text);
    fputs("</text>\n", out);
    y -= 16;
  }
}

static void draw_heading(const struct picture *picture) {
  FILE *out = picture->out;
  const struct profile *profile = picture->profile;
  char *title = title_of(profile);
  draw_text(out, LEFT, 22, "font-size=\"15\" font-weight=\"bold\"", title,
            TITLE_COLUMNS);
  free(title);
  start_text(out, LEFT, 40, "fill=\"#666\"");
  if (profile->sample_count)
    fprintf(out, "Memory over time, peaking at %s.",
            show_size(profile->peak).text);
  else
    fputs("There are no samples.", out);
  if (profile->sample_count > COLUMNS / 2 &&
      profile->sample_count > (uint64_t)picture->point_count)
    fprintf(out, " The highest sample of each %s is drawn.",
            show_time((uint64_t)1 << profile->timeline.shift).text);
  if (!profile->complete)
    fputs(" <tspan fill=\"#a11\">" TRUNCATED "</tspan>", out);
  fputs("</text>\n", out);
}

void render_svg(FILE *out, const struct profile *profile) {
  struct picture *picture = allocated(calloc(1, sizeof *picture));
  picture->out = out;
  picture->profile = profile;
  lay_out(picture);
  bool collects = events_of(profile, EVENT_MINOR, EVENT_MAJOR).count;
  bool dissolves = profile->events[EVENT_DISSOLUTION].count;
  int base = BOTTOM + AXIS_HEIGHT;
  int height = base + (collects + dissolves) * LANE_HEIGHT + 10;
  fprintf(out,
          "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" "
          "height=\"%d\" viewBox=\"0 0 %d %d\" font-family=\"sans-serif\" "
          "font-size=\"12\" fill=\"#222\">\n"
          "<rect width=\"100%%\" height=\"100%%\" fill=\"#fff\"/>\n",
          WIDTH, height, WIDTH, height);
  draw_heading(picture);
  if (picture->point_count)
    widen(picture);
  for (int layer = LAYERS - 1; layer >= 0; layer--)
    if (picture->peaks[layer])
      draw_layer(picture, layer);
  draw_axes(picture);
  draw_legend(picture);
  if (collects)
    draw_lane(picture, base + LANE_HEIGHT, "collections", EVENT_MINOR,
              EVENT_MAJOR);
  if (dissolves)
    draw_lane(picture, base + (collects + 1) * LANE_HEIGHT, "dissolutions",
              EVENT_DISSOLUTION, EVENT_DISSOLUTION);
  fputs("</svg>\n", out);
  free(picture);
}
