/* The program's own use of compact and collected regions.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_GIMPLE_LASTING_H
#define RBMM_GIMPLE_LASTING_H

/* Whether the unit may call their functions, in C or Go. */
bool uses_lasting_regions(void);

#endif
