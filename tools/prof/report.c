/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "report.h"

#include "checked.h"
#include "display.h"

char *title_of(const struct profile *profile) {
  const char *program = *profile->program ? profile->program : "A program";
  return *profile->back_end
             ? formatted("%s (global region: %s)", program, profile->back_end)
             : formatted("%s", program);
}

static const char *plural(uint64_t count) { return count == 1 ? "" : "s"; }

static char *describe_duration(const struct profile *profile) {
  return formatted("%s%s, %s sample%s", profile->complete ? "" : "at least ",
                   show_time(profile->duration).text,
                   show_count(profile->sample_count).text,
                   plural(profile->sample_count));
}

static char *describe_sites(const struct sites *these,
                            const struct sites *others) {
  return formatted("%s (%s) in %s allocation%s", show_size(these->bytes).text,
                   show_share(these->bytes, others->bytes).text,
                   show_count(these->objects).text, plural(these->objects));
}

static char *describe_peak(const struct profile *profile) {
  if (!profile->sample_count)
    return formatted("not sampled");
  return formatted("%s at %s; regions at most %s, global at most %s",
                   show_size(profile->peak).text,
                   show_time(profile->peak_time).text,
                   show_size(profile->peak_in_regions).text,
                   show_size(profile->peak_global).text);
}

static char *describe_collections(const struct profile *profile) {
  struct events minor = profile->events[EVENT_MINOR], all = minor;
  struct events major = profile->events[EVENT_MAJOR];
  events_merge(&all, major);
  if (!all.count)
    return formatted("0");
  if (!minor.count)
    return formatted("%s; paused %s in all, %s at most",
                     show_count(all.count).text,
                     show_time(profile->total_pause).text,
                     show_time(all.longest_pause).text);
  return formatted("%s (%s minor, %s major); paused %s in all, %s at most",
                   show_count(all.count).text, show_count(minor.count).text,
                   show_count(major.count).text,
                   show_time(profile->total_pause).text,
                   show_time(all.longest_pause).text);
}

void put_summary(FILE *out, const struct profile *profile,
                 void (*put_fact)(FILE *, const char *, const char *)) {
  uint64_t dissolutions = profile->events[EVENT_DISSOLUTION].count;
  struct {
    const char *name;
    char *value;
  } facts[] = {
      {"Duration", describe_duration(profile)},
      {"In regions", describe_sites(&profile->regional, &profile->global)},
      {"Global", describe_sites(&profile->global, &profile->regional)},
      {"Reclaimed",
       formatted("%s by removing regions", show_size(profile->reclaimed).text)},
      {"Peak", describe_peak(profile)},
      {"Collections", describe_collections(profile)},
      {"Dissolutions", formatted("%s", show_count(dissolutions).text)}};
  for (size_t i = 0; i < sizeof facts / sizeof *facts; i++) {
    put_fact(out, facts[i].name, facts[i].value);
    free(facts[i].value);
  }
}

char *name_of_site(const struct site *site) {
  const struct place *place = site->allocation;
  return formatted("%s%s%s", place->what, *place->what ? " in " : "",
                   place->label);
}

struct verdict verdict_of(const struct site *site) {
  const struct place *cause = cause_of(site);
  if (!cause)
    return (struct verdict){
        .relation = "meant for the region of",
        .related = site->region->label,
        .reason = "the region had no room for it, or had dissolved",
        .advice = "if most of these die long before the region does, make "
                  "them apart from what lasts"};
  struct verdict verdict = {
      "", "", cause->reason, cause->advice, cause->steps, cause->step_count};
  if (site->region->kind == PLACE_GLOBAL) {
    verdict.relation = "called from";
    verdict.related = cause->label;
  }
  if (!*verdict.reason)
    verdict.reason = "no reason was recorded";
  return verdict;
}
