/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "timeline.h"

#include "checked.h"

uint64_t sample_total(const struct sample *sample) {
  return sum(sum(sample->used, sample->wasted),
             sum(sample->global, sample->idle));
}

/* While regions reuse idle pages, the total stays the same. */
static bool is_higher(const struct sample *a, const struct sample *b) {
  return sample_total(a) != sample_total(b) ? sample_total(a) > sample_total(b)
                                            : a->idle < b->idle;
}

static void keep_higher(struct column *column, struct sample sample) {
  if (column->sampled && !is_higher(&sample, &column->sample)) {
    free(sample.holdings);
    return;
  }
  free(column->sample.holdings);
  column->sample = sample;
  column->sampled = true;
}

void events_merge(struct events *into, struct events events) {
  add_to(&into->count, events.count);
  raise_to(&into->time, events.time);
  raise_to(&into->longest_pause, events.longest_pause);
}

static void halve(struct timeline *timeline) {
  for (int i = 1; i < COLUMNS; i++) {
    struct column *from = &timeline->columns[i];
    struct column *into = &timeline->columns[i / 2];
    if (from->sampled)
      keep_higher(into, from->sample);
    for (int kind = 0; kind < EVENT_KINDS; kind++)
      events_merge(&into->events[kind], from->events[kind]);
    *from = (struct column){0};
  }
  timeline->shift++;
}

static struct column *column_at(struct timeline *timeline, uint64_t time) {
  while (time >> timeline->shift >= COLUMNS)
    halve(timeline);
  return &timeline->columns[time >> timeline->shift];
}

void timeline_add_sample(struct timeline *timeline, struct sample sample) {
  keep_higher(column_at(timeline, sample.time), sample);
}

void timeline_add_events(struct timeline *timeline, enum event_kind kind,
                         struct events events) {
  if (events.count)
    events_merge(&column_at(timeline, events.time)->events[kind], events);
}

void timeline_free(struct timeline *timeline) {
  for (int i = 0; i < COLUMNS; i++)
    free(timeline->columns[i].sample.holdings);
}
