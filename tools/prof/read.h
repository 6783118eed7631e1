/* Reads what docs/profile-format.md describes.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_READ_H
#define RBMM_PROF_READ_H

#include <stdio.h>

#include "profile.h"

/* On failure, returns NULL and sets *PROBLEM, which is to be freed. */
struct profile *read_profile(FILE *file, char **problem);

#endif
