/* rbmm-gcc and rbmm-gccgo: run the real compiler with the plugin, and with
   libregion if it links. The build defines COMPILER, and the directories, which
   count only relative to each other, so an installation may be moved.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <errno.h>
#include <libiberty/libiberty.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "command.h"
#include "identity.h"

enum { MOST_ADDED = 8, CANNOT_RUN = 127 };

static char *installed(const char *directory, const char *file) {
  char *self = realpath("/proc/self/exe", NULL);
  char *moved = self ? make_relative_prefix(self, BINDIR, directory) : NULL;
  char *path = concat(moved ? moved : directory, "/", file, NULL);
  char *tidy = realpath(path, NULL);
  free(self);
  free(moved);
  if (!tidy)
    return path; /* the compiler will say that it is missing */
  free(path);
  return tidy;
}

int main(int argc, char **argv) {
  xmalloc_set_program_name(argv[0]);
  struct command command = classify(argc, argv);
  char **out = xcalloc((size_t)command.count + MOST_ADDED, sizeof *out);
  int count = 0;
  out[count++] = COMPILER;
  /* It must come before its options. */
  if (command.uses_plugin)
    out[count++] = concat("-fplugin=", installed(PKGLIBDIR, "rbmm.so"), NULL);
  for (int i = 0; i < command.count; i++)
    out[count++] = command.arguments[i];
  /* The archives cost nothing unless used, and need no search path at run time.
     Each shared object gets a private copy: no region crosses its boundary. */
  if (command.links) {
    out[count++] = "-Xlinker";
    out[count++] = installed(LIBDIR, "libregion-go.a");
    out[count++] = "-Xlinker";
    out[count++] = installed(LIBDIR, "libregion.a");
    out[count++] = "-Wl,--exclude-libs,libregion.a:libregion-go.a";
  }
  if (command.only_prints)
    print_identity((const char *[]){installed(PKGLIBDIR, "rbmm.so"),
                                    installed(PKGLIBDIR, "rbmm-pass.so"),
                                    installed(LIBDIR, "libregion-go.a"),
                                    installed(LIBDIR, "libregion.a"), NULL});
  execv(COMPILER, out);
  fprintf(stderr, "%s: cannot run %s: %s\n", lbasename(argv[0]), COMPILER,
          strerror(errno));
  return CANNOT_RUN;
}
