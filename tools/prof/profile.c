/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "profile.h"

#include <string.h>

#include "analysis/array.h"
#include "checked.h"
#include "display.h"

/* clang-tidy takes the size of a pointer to a structure for a slip. */
/* NOLINTBEGIN(bugprone-sizeof-expression) */

static char *copy(const char *text) { return formatted("%s", text); }

struct profile *profile_new(void) {
  struct profile *profile = array_new(1, sizeof *profile);
  profile->program = copy("");
  profile->back_end = copy("");
  profile_add_place(
      profile,
      (struct place){
          .file = copy(""),
          .function = copy("unprofiled code"),
          .what = copy(""),
          .reason = copy("not known, as it was compiled without 'profile'"),
          .advice = copy("compile it with -fplugin-arg-rbmm-profile")});
  return profile;
}

static void free_place(struct place *place) {
  for (int i = 0; i < place->step_count; i++) {
    free(place->steps[i].position);
    free(place->steps[i].text);
  }
  free(place->steps);
  free(place->file);
  free(place->function);
  free(place->what);
  free(place->reason);
  free(place->advice);
  free(place->position);
  free(place->label);
  free(place);
}

static void free_sites(struct sites *sites) {
  for (int i = 0; i < sites->count; i++)
    free(sites->items[i]);
  free(sites->items);
}

void profile_free(struct profile *profile) {
  for (int i = 0; i < profile->place_count; i++)
    free_place(profile->places[i]);
  free(profile->places);
  free(profile->regions);
  free_sites(&profile->global);
  free_sites(&profile->regional);
  index_free(&profile->originals);
  index_free(&profile->site_index);
  timeline_free(&profile->timeline);
  free(profile->sampled_regions);
  free(profile->sampled_sites);
  free(profile->program);
  free(profile->back_end);
  free(profile);
}

/* Frees KEY. Returns the first VALUE that was given with it. */
static void *first_with(struct index *index, char *key, void *value) {
  void **slot = index_slot(index, key, strlen(key));
  free(key);
  if (!*slot)
    *slot = value;
  return *slot;
}

struct place *profile_add_place(struct profile *profile, struct place place) {
  place.number = profile->place_count;
  if (!*place.function) {
    free(place.function);
    place.function = copy("unnamed code");
  }
  place.position = position(place.file, place.line);
  place.label = *place.position
                    ? formatted("%s (%s)", place.function, place.position)
                    : copy(place.function);
  struct place *kept = array_new(1, sizeof *kept);
  *kept = place;
  kept->original = first_with(
      &profile->originals,
      formatted("%d\t%s\t%s", place.kind, place.label, place.what), kept);
  ARRAY_PUSH(profile->places, profile->place_count, kept);
  return kept;
}

static void list_region(struct profile *profile, struct place *region) {
  if (!region->listed)
    ARRAY_PUSH(profile->regions, profile->region_count, region);
  region->listed = true;
}

struct site *profile_site(struct profile *profile,
                          const struct place *allocation, struct place *region,
                          bool in_region) {
  if (in_region)
    allocation = allocation->original;
  int key[] = {allocation->number, region->number, in_region};
  void **slot = index_slot(&profile->site_index, key, sizeof key);
  if (!*slot) {
    struct sites *sites = in_region ? &profile->regional : &profile->global;
    struct site *site = *slot = array_new(1, sizeof *site);
    *site = (struct site){
        .allocation = allocation, .region = region, .in_region = in_region};
    ARRAY_PUSH(sites->items, sites->count, site);
    if (in_region)
      list_region(profile, region);
  }
  return *slot;
}

const struct place *cause_of(const struct site *site) {
  return site->region->kind == PLACE_REGION   ? NULL
         : site->region->kind == PLACE_GLOBAL ? site->region
                                              : site->allocation;
}

static void settle_site(struct site *site) {
  unsigned __int128 wasted = site->region->now.wasted;
  raise_to(&site->peak_used, site->used_now);
  raise_to(&site->peak_wasted, (uint64_t)(wasted * site->used_now /
                                          site->region->now.used_by_sites));
  site->used_now = 0;
}

static void settle_region(struct place *region, struct sample *sample) {
  raise_to(&region->peak_used, region->now.used);
  raise_to(&region->peak_wasted, region->now.wasted);
  add_to(&sample->used, region->now.used);
  add_to(&sample->wasted, region->now.wasted);
  ARRAY_PUSH(sample->holdings, sample->holding_count,
             (struct holding){region, region->now.used});
  region->now = (__typeof__(region->now)){0};
}

/* Peaks wait for the end of a sample, as a place may be in it under several
   IDs. */
static void end_sample(struct profile *profile) {
  if (!profile->sample_count)
    return;
  struct sample sample = profile->sample;
  while (profile->sampled_site_count)
    settle_site(profile->sampled_sites[--profile->sampled_site_count]);
  while (profile->sampled_region_count)
    settle_region(profile->sampled_regions[--profile->sampled_region_count],
                  &sample);
  if (sample_total(&sample) > profile->peak) {
    profile->peak = sample_total(&sample);
    profile->peak_time = sample.time;
  }
  raise_to(&profile->peak_in_regions, sum(sample.used, sample.wasted));
  raise_to(&profile->peak_global, sample.global);
  timeline_add_sample(&profile->timeline, sample);
}

void profile_start_sample(struct profile *profile, struct sample sample) {
  end_sample(profile);
  profile->sample = sample;
  profile->sample_count++;
  raise_to(&profile->duration, sample.time);
}

void profile_sample_region(struct profile *profile, struct place *region,
                           uint64_t used, uint64_t wasted) {
  list_region(profile, region);
  if (!region->now.present)
    ARRAY_PUSH(profile->sampled_regions, profile->sampled_region_count, region);
  region->now.present = true;
  add_to(&region->now.used, used);
  add_to(&region->now.wasted, wasted);
}

void profile_sample_site(struct profile *profile, struct site *site,
                         uint64_t used) {
  if (used && !site->used_now)
    ARRAY_PUSH(profile->sampled_sites, profile->sampled_site_count, site);
  add_to(&site->used_now, used);
  profile_sample_region(profile, site->region, 0, 0);
  add_to(&site->region->now.used_by_sites, used);
}

static void add_events(struct profile *profile, enum event_kind kind,
                       struct events events) {
  events_merge(&profile->events[kind], events);
  timeline_add_events(&profile->timeline, kind, events);
  raise_to(&profile->duration, events.time);
}

void profile_add_dissolutions(struct profile *profile, struct place *region,
                              uint64_t count) {
  list_region(profile, region);
  add_to(&region->dissolutions, count);
  add_events(profile, EVENT_DISSOLUTION,
             (struct events){count, profile->sample.time, 0});
}

void profile_add_collection(struct profile *profile, uint64_t end,
                            uint64_t pause, bool minor) {
  add_to(&profile->total_pause, pause);
  add_events(profile, minor ? EVENT_MINOR : EVENT_MAJOR,
             (struct events){1, end, pause});
}

static int larger_first(uint64_t a, uint64_t b) { return (a < b) - (a > b); }

static int compare_sites(const void *left, const void *right) {
  const struct site *a = *(struct site *const *)left;
  const struct site *b = *(struct site *const *)right;
  if (a->bytes != b->bytes)
    return larger_first(a->bytes, b->bytes);
  if (a->peak_used != b->peak_used)
    return larger_first(a->peak_used, b->peak_used);
  if (a->allocation != b->allocation)
    return a->allocation->number - b->allocation->number;
  return a->region->number - b->region->number;
}

static int compare_regions(const void *left, const void *right) {
  const struct place *a = *(struct place *const *)left;
  const struct place *b = *(struct place *const *)right;
  return a->peak_used != b->peak_used ? larger_first(a->peak_used, b->peak_used)
                                      : a->number - b->number;
}

static void sort_sites(struct sites *sites) {
  if (sites->count)
    qsort(sites->items, sites->count, sizeof *sites->items, compare_sites);
}

/* Global sites that differ only in their chains are one, with the chain of the
   largest. The others are left empty. */
static void join_copies(struct sites *sites) {
  struct index rows = {0};
  sort_sites(sites);
  for (int i = 0; i < sites->count; i++) {
    struct site *site = sites->items[i];
    const struct place *cause = cause_of(site);
    struct site *row = first_with(
        &rows,
        formatted("%d\t%d\t%s", site->allocation->original->number,
                  site->region->original->number, cause ? cause->reason : ""),
        site);
    if (row != site) {
      add_to(&row->count, site->count);
      add_to(&row->bytes, site->bytes);
      site->count = site->bytes = 0;
    }
  }
  index_free(&rows);
}

/* A site that made nothing is left out. */
static void rank_sites(struct sites *sites) {
  int kept = 0;
  for (int i = 0; i < sites->count; i++) {
    struct site *site = sites->items[i];
    add_to(&sites->objects, site->count);
    add_to(&sites->bytes, site->bytes);
    if (site->count || site->bytes || site->peak_used)
      sites->items[kept++] = site;
    else
      free(site);
  }
  sites->count = kept;
  sort_sites(sites);
}

void profile_finish(struct profile *profile) {
  end_sample(profile);
  index_free(&profile->site_index);
  join_copies(&profile->global);
  rank_sites(&profile->global);
  rank_sites(&profile->regional);
  if (profile->region_count)
    qsort(profile->regions, profile->region_count, sizeof *profile->regions,
          compare_regions);
}

/* NOLINTEND(bugprone-sizeof-expression) */
