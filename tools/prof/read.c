/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "read.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <string.h>

#include "analysis/array.h"
#include "checked.h"
#include "display.h"
#include "packages/text.h"

#define MAGIC "rbmm-profile\t"
enum { VERSION = 1, MAX_ID = 1048575, MAX_LINE = 1 << 20 };

/* The last `total` line for some IDs. Several of these may feed one site. */
struct total {
  struct site *site;
  uint64_t count, bytes;
  struct total *next;
};

/* After a problem, all that is read is 0 or empty. */
struct reader {
  FILE *file;
  struct profile *profile;
  char *line;
  uint64_t line_number;
  struct text rest; /* of the line, with a tab after every field */
  char *problem;
  struct index place_of_id, place_of_fields, total_of_ids;
  struct total *totals;
};

static bool require(struct reader *in, bool condition, const char *otherwise) {
  if (!condition && !in->problem)
    in->problem = formatted("damaged at line %" PRIu64 ": %s", in->line_number,
                            otherwise);
  return !in->problem;
}

/* Fails unless the line is whole. `rest` has what there was of it. */
static bool next_line(struct reader *in) {
  size_t size = 0;
  int byte = EOF;
  in->line_number++;
  while (size < MAX_LINE && (byte = getc_unlocked(in->file)) != EOF &&
         byte != '\n')
    in->line[size++] = (char)byte;
  if (byte == '\n')
    in->line[size++] = '\t';
  in->rest = (struct text){in->line, size};
  if (ferror(in->file))
    in->problem = formatted("cannot be read: %s", strerror(errno));
  return byte == '\n';
}

static struct text get_field(struct reader *in) {
  struct text field = text_of("");
  if (!in->problem)
    require(in, take_until(&in->rest, "\t", &field), "a field is missing");
  return field;
}

static uint64_t number_in(struct reader *in, struct text field) {
  uint64_t value = 0;
  for (size_t i = 0; i < field.size; i++) {
    unsigned digit = (unsigned char)field.at[i] - (unsigned)'0';
    if (!require(in, digit < 10, "a number has something other than digits") ||
        !require(in, value <= (UINT64_MAX - digit) / 10,
                 "a number is too large"))
      return 0;
    value = value * 10 + digit;
  }
  return value;
}

static uint64_t get_number(struct reader *in) {
  struct text field = get_field(in);
  require(in, field.size, "a number is missing");
  return number_in(in, field);
}

static bool get_flag(struct reader *in) {
  uint64_t flag = get_number(in);
  return require(in, flag <= 1, "a flag is neither 0 nor 1") && flag;
}

static uint32_t get_id(struct reader *in) {
  uint64_t id = get_number(in);
  return require(in, id <= MAX_ID, "an ID is too large") ? (uint32_t)id : 0;
}

/* A % that starts no escape stands for itself. */
static char *get_string(struct reader *in) {
  struct text field = get_field(in);
  char *bytes = array_new(field.size, 1);
  size_t size = 0;
  for (size_t i = 0; i < field.size; i++) {
    const char *at = field.at + i;
    if (*at == '%' && field.size - i > 2 && isxdigit((unsigned char)at[1]) &&
        isxdigit((unsigned char)at[2])) {
      bytes[size++] = (char)strtol((char[]){at[1], at[2], 0}, NULL, 16);
      i += 2;
    } else
      bytes[size++] = *at;
  }
  char *text = printable(bytes, size);
  free(bytes);
  return text;
}

static struct place *place_of(struct reader *in, uint32_t id) {
  struct place *place =
      id ? *index_slot(&in->place_of_id, &id, sizeof id) : NULL;
  require(in, place || !id, "an ID is used before its 'place' line");
  return place ? place : in->profile->places[0];
}

static void read_program(struct reader *in) {
  free(in->profile->program);
  free(in->profile->back_end);
  in->profile->program = get_string(in);
  in->profile->back_end = get_string(in);
}

static enum place_kind get_kind(struct reader *in) {
  struct text kind = get_field(in);
  if (text_is(kind, "allocation"))
    return PLACE_ALLOCATION;
  if (text_is(kind, "region"))
    return PLACE_REGION;
  require(in, text_is(kind, "global"), "a place is of no known kind");
  return PLACE_GLOBAL;
}

static void get_steps(struct reader *in, struct place *place) {
  /* A place without a chain may end in empty fields. */
  size_t padding = 0;
  while (padding < in->rest.size &&
         in->rest.at[in->rest.size - 1 - padding] == '\t')
    padding++;
  while (!in->problem && in->rest.size > padding) {
    char *file = get_string(in);
    struct step step = {position(file, number_in(in, get_field(in))), NULL};
    step.text = get_string(in);
    ARRAY_PUSH(place->steps, place->step_count, step);
    free(file);
  }
}

static struct place *get_place(struct reader *in) {
  struct place place = {.kind = get_kind(in)};
  place.file = get_string(in);
  place.line = number_in(in, get_field(in));
  place.function = get_string(in);
  place.what = get_string(in);
  place.reason = get_string(in);
  place.advice = get_string(in);
  get_steps(in, &place);
  return profile_add_place(in->profile, place);
}

static void read_place(struct reader *in) {
  uint32_t id = get_id(in);
  if (!require(in, id, "a place has the ID 0"))
    return;
  void **equal = index_slot(&in->place_of_fields, in->rest.at, in->rest.size);
  if (!*equal)
    *equal = get_place(in);
  void **named = index_slot(&in->place_of_id, &id, sizeof id);
  require(in, !*named || *named == *equal, "two places have one ID");
  *named = *equal;
}

static void read_sample(struct reader *in) {
  struct sample sample = {.time = get_number(in)};
  sample.global = get_number(in);
  sample.idle = get_number(in);
  profile_start_sample(in->profile, sample);
}

static bool within_sample(struct reader *in) {
  return require(in, in->profile->sample_count,
                 "part of a sample comes before any 'sample' line");
}

static void read_region(struct reader *in) {
  struct place *region = place_of(in, get_id(in));
  uint64_t used = get_number(in), wasted = get_number(in);
  if (within_sample(in))
    profile_sample_region(in->profile, region, used, wasted);
}

static void read_site(struct reader *in) {
  struct place *allocation = place_of(in, get_id(in));
  struct place *region = place_of(in, get_id(in));
  uint64_t used = get_number(in);
  if (within_sample(in))
    profile_sample_site(
        in->profile, profile_site(in->profile, allocation, region, true), used);
}

static void read_total(struct reader *in) {
  uint32_t id = get_id(in), region = get_id(in), in_region = get_flag(in);
  uint32_t key[] = {id, region, in_region};
  void **slot = index_slot(&in->total_of_ids, key, sizeof key);
  if (!*slot) {
    struct total *first = *slot = array_new(1, sizeof *first);
    first->site = profile_site(in->profile, place_of(in, id),
                               place_of(in, region), in_region);
    first->next = in->totals;
    in->totals = first;
  }
  struct total *total = *slot;
  total->count = get_number(in);
  total->bytes = get_number(in);
}

static void read_dissolved(struct reader *in) {
  struct place *region = place_of(in, get_id(in));
  profile_add_dissolutions(in->profile, region, get_number(in));
}

static void read_collection(struct reader *in) {
  uint64_t end = get_number(in), pause = get_number(in);
  profile_add_collection(in->profile, end, pause, get_flag(in));
}

static void read_reclaimed(struct reader *in) {
  in->profile->reclaimed = get_number(in);
}

static void read_end(struct reader *in) {
  raise_to(&in->profile->duration, get_number(in));
  in->profile->complete = true;
}

static void read_line(struct reader *in) {
  static const struct {
    const char *keyword;
    void (*read)(struct reader *);
  } lines[] = {{"site", read_site},           {"region", read_region},
               {"total", read_total},         {"sample", read_sample},
               {"place", read_place},         {"collection", read_collection},
               {"dissolved", read_dissolved}, {"reclaimed", read_reclaimed},
               {"program", read_program},     {"end", read_end}};
  struct text keyword = get_field(in);
  for (size_t i = 0; i < sizeof lines / sizeof *lines; i++)
    if (text_is(keyword, lines[i].keyword)) {
      lines[i].read(in);
      return;
    }
  /* No keyword has these, so this is no line of a later version. */
  for (size_t i = 0; i < keyword.size; i++)
    require(in, isprint((unsigned char)keyword.at[i]), "it is not text");
}

static void read_header(struct reader *in) {
  bool whole = next_line(in);
  size_t size = in->rest.size < strlen(MAGIC) ? in->rest.size : strlen(MAGIC);
  if (in->problem)
    return;
  if (!size)
    in->problem = formatted("the file is empty");
  else if (memcmp(in->rest.at, MAGIC, size) != 0 ||
           (whole && !take(&in->rest, MAGIC)))
    in->problem = formatted("not an rbmm profile: it does not start with "
                            "'rbmm-profile'");
  else if (!whole)
    in->problem = formatted("truncated within its first line");
  uint64_t version = get_number(in);
  if (require(in, version, "there is no version 0") && version > VERSION)
    in->problem = formatted("its format, version %" PRIu64 ", is newer than "
                            "version %d, which this rbmm-prof reads",
                            version, VERSION);
}

static void settle_totals(struct total *total) {
  while (total) {
    struct total *next = total->next;
    add_to(&total->site->count, total->count);
    add_to(&total->site->bytes, total->bytes);
    free(total);
    total = next;
  }
}

struct profile *read_profile(FILE *file, char **problem) {
  struct reader in = {.file = file,
                      .profile = profile_new(),
                      .line = allocated(malloc(MAX_LINE))};
  read_header(&in);
  while (!in.problem && next_line(&in))
    read_line(&in);
  require(&in, in.rest.size < MAX_LINE, "it is too long");
  settle_totals(in.totals);
  profile_finish(in.profile);
  index_free(&in.place_of_id);
  index_free(&in.place_of_fields);
  index_free(&in.total_of_ids);
  free(in.line);
  *problem = in.problem;
  if (!in.problem)
    return in.profile;
  profile_free(in.profile);
  return NULL;
}
