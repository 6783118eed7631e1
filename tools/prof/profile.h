/* A profile, added up as it is read: its size follows from the number of
   places and sites, not from the length of the run. Every string in it is
   printable, and no sum wraps.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_PROFILE_H
#define RBMM_PROF_PROFILE_H

#include "index.h"
#include "timeline.h"

enum place_kind { PLACE_UNKNOWN, PLACE_ALLOCATION, PLACE_REGION, PLACE_GLOBAL };

struct step {
  char *position, *text;
};

struct place {
  enum place_kind kind;
  int number; /* its index in the profile's places */
  char *file, *function, *what, *reason, *advice;
  uint64_t line;
  struct step *steps;
  int step_count;
  char *position, *label; /* FILE:LINE, and FUNCTION (FILE:LINE) */
  /* The first place that differs from this one only in its reasons, as the
     copies that inlining makes do. */
  const struct place *original;

  /* Of the regions that are created here. */
  bool listed;
  uint64_t peak_used, peak_wasted, dissolutions;
  struct {
    bool present;
    uint64_t used, wasted, used_by_sites;
  } now;
};

/* What one allocation made for one region, in it or globally. */
struct site {
  const struct place *allocation;
  struct place *region;
  bool in_region;
  uint64_t count, bytes, peak_used, peak_wasted;
  uint64_t used_now;
};

struct sites {
  struct site **items;
  int count;
  uint64_t objects, bytes;
};

struct profile {
  char *program, *back_end;
  bool complete;
  uint64_t duration, sample_count, reclaimed, total_pause;
  uint64_t peak, peak_time, peak_in_regions, peak_global;
  struct events events[EVENT_KINDS];
  struct timeline timeline;

  struct place **places; /* the first is what ID 0 stands for */
  int place_count;
  /* Each of these has the largest first, after profile_finish. */
  struct sites global, regional;
  struct place **regions;
  int region_count;

  struct index originals, site_index;
  struct sample sample; /* the one being read, if sample_count is not 0 */
  struct place **sampled_regions;
  struct site **sampled_sites;
  int sampled_region_count, sampled_site_count;
};

struct profile *profile_new(void);
void profile_free(struct profile *profile);

/* Takes over PLACE's strings, and makes its number, label and original. */
struct place *profile_add_place(struct profile *profile, struct place place);
struct site *profile_site(struct profile *profile,
                          const struct place *allocation, struct place *region,
                          bool in_region);

/* The place whose reasons say why SITE is global; NULL if it had a region. */
const struct place *cause_of(const struct site *site);

void profile_start_sample(struct profile *profile, struct sample sample);
void profile_sample_region(struct profile *profile, struct place *region,
                           uint64_t used, uint64_t wasted);
void profile_sample_site(struct profile *profile, struct site *site,
                         uint64_t used);
void profile_add_dissolutions(struct profile *profile, struct place *region,
                              uint64_t count);
void profile_add_collection(struct profile *profile, uint64_t end,
                            uint64_t pause, bool minor);
void profile_finish(struct profile *profile);

#endif
