/* The words that the outputs share.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_REPORT_H
#define RBMM_PROF_REPORT_H

#include <stdio.h>

#include "profile.h"

#define TRUNCATED                                                              \
  "The profile is truncated: the program was killed, or is still running."

/* To be freed. */
char *title_of(const struct profile *profile);

void put_summary(FILE *out, const struct profile *profile,
                 void (*put_fact)(FILE *, const char *name, const char *value));

/* Such as "malloc in parse (parse.c:12)". To be freed. */
char *name_of_site(const struct site *site);

/* Why a site is global. */
struct verdict {
  /* Such as "called from" and a label, or both empty. */
  const char *relation, *related;
  const char *reason, *advice;
  const struct step *steps;
  int step_count;
};

struct verdict verdict_of(const struct site *site);

#endif
