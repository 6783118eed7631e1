/* The plugin's options.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_OPTIONS_H
#define RBMM_OPTIONS_H

#include <stdbool.h>

struct rbmm_options {
  bool check;
  bool stats;
};

#endif
