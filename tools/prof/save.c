/* Replaces a file only once the new one is whole.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "save.h"

#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

#include "display.h"
#include "packages/text.h"

/* Closes OUT. */
static int write_to(FILE *out, renderer *render,
                    const struct profile *profile) {
  if (!out)
    return errno;
  render(out, profile);
  int problem = fflush(out) != 0 || ferror(out) ? errno : 0;
  return fclose(out) != 0 && !problem ? errno : problem;
}

static int replace(const char *path, mode_t mode, renderer *render,
                   const struct profile *profile) {
  struct text directory = directory_of(path);
  char *draft =
      formatted("%.*s.rbmm-prof-XXXXXX", (int)directory.size, directory.at);
  int file = mkstemp(draft), problem = errno;
  if (file >= 0) {
    /* Some file systems have no modes, which is no reason to fail. */
    (void)fchmod(file, mode);
    problem = write_to(fdopen(file, "w"), render, profile);
    if (!problem && rename(draft, path) != 0)
      problem = errno;
    if (problem)
      unlink(draft);
  }
  free(draft);
  return problem;
}

int save(const char *path, renderer *render, const struct profile *profile) {
  struct stat old;
  if (stat(path, &old) != 0) {
    mode_t mask = umask(0);
    umask(mask);
    return replace(path, DEFFILEMODE & ~mask, render, profile);
  }
  if (!S_ISREG(old.st_mode))
    return write_to(fopen(path, "w"), render, profile);
  /* A link stays a link, and a protected file stays protected. */
  char *target = realpath(path, NULL);
  int problem =
      !target || access(target, W_OK) != 0
          ? errno
          : replace(target, old.st_mode & ACCESSPERMS, render, profile);
  free(target);
  return problem;
}
