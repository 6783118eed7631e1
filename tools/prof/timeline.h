/* What happened when, in a fixed number of columns however long the run was.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_TIMELINE_H
#define RBMM_PROF_TIMELINE_H

#include <stdbool.h>
#include <stdint.h>

/* Narrower columns would blur the layers of a heap that rises and falls. */
enum { COLUMNS = 256 };

struct holding {
  const struct place *region;
  uint64_t used;
};

struct sample {
  uint64_t time, global, idle, used, wasted;
  struct holding *holdings;
  int holding_count;
};

/* TIME is that of the last of them. */
struct events {
  uint64_t count, time, longest_pause;
};

enum event_kind { EVENT_MINOR, EVENT_MAJOR, EVENT_DISSOLUTION, EVENT_KINDS };

struct column {
  bool sampled;
  struct sample sample; /* the highest, so that no peak is lost */
  struct events events[EVENT_KINDS];
};

struct timeline {
  struct column columns[COLUMNS];
  int shift; /* turns a time into its column */
};

uint64_t sample_total(const struct sample *sample);

/* Takes over SAMPLE's holdings. */
void timeline_add_sample(struct timeline *timeline, struct sample sample);
void timeline_add_events(struct timeline *timeline, enum event_kind kind,
                         struct events events);
void events_merge(struct events *into, struct events events);
void timeline_free(struct timeline *timeline);

#endif
