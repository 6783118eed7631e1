/* The outputs. The caller checks OUT for errors.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_PROF_RENDER_H
#define RBMM_PROF_RENDER_H

#include <stdio.h>

#include "profile.h"

typedef void renderer(FILE *out, const struct profile *profile);

renderer render_top_rows, render_all_rows, render_svg, render_html,
    render_pprof;

#endif
