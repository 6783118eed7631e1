/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_SAVE_H
#define RBMM_PROF_SAVE_H

#include "render.h"

/* Returns 0, or an error number and leaves a file at PATH as it was. */
int save(const char *path, renderer *render, const struct profile *profile);

#endif
