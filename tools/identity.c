/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "identity.h"

#include <libiberty/libiberty.h>
#include <stdio.h>

void print_identity(const char *const *files) {
  fputs("rbmm version " RBMM_VERSION, stderr);
  for (; *files; files++) {
    FILE *file = fopen(*files, "rbe");
    if (!file)
      continue; /* the compiler or the linker will say so */
    unsigned char block[4096];
    unsigned checksum = ~0U;
    for (size_t size; (size = fread(block, 1, sizeof block, file));)
      checksum = xcrc32(block, (int)size, checksum);
    fclose(file);
    fprintf(stderr, " %08x", checksum);
  }
  fputc('\n', stderr);
}
