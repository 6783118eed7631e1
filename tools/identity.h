/* SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_IDENTITY_H
#define RBMM_IDENTITY_H

/* Prints a version line with checksums of FILES, which end with NULL. The go
   command keys its build cache by the first such line that `gccgo -###` prints.
   Without one of ours, it would mix stock objects, and those of every build of
   the plugin. */
void print_identity(const char *const *files);

#endif
