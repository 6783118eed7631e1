/* Extracts a package's export data and summaries from its file.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_SECTIONS_H
#define RBMM_SECTIONS_H

#include "text.h"

/* Both append to PACKAGE, whose `file` is set, and fail if the file is damaged
   or has no export data. What they append is the caller's to free even then. */
bool read_package(struct package *package);
/* libelf may write to CONTENTS. */
bool read_package_from(struct text contents, struct package *package);

/* The same for a C object file or archive, which need have no export data. */
bool read_summaries_of(struct package *library);

#endif
