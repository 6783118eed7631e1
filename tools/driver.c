/* rbmm-gcc and rbmm-gccgo: run the real compiler with the plugin, and with
   libregion if it links. The build defines COMPILER, COMPILES_C, GC_DIRECTORY
   (libgc's, or empty) and the installation's directories, which count only
   relative to each other, so it may be moved.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include <errno.h>
#include <libiberty/libiberty.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "environment.h"
#include "identity.h"
#include "plan.h"
#include "run.h"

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

static void add_linker_word(struct words *out, const char *word) {
  add_word(out, "-Xlinker");
  add_word(out, word);
}

/* Only a program that uses global=gc comes to depend on libgc. */
static void add_collector(struct words *out, const struct command *command) {
  char *archive = installed(LIBDIR, "libregion-gc.a");
  if (!GC_DIRECTORY[0] || access(archive, R_OK) != 0) {
    free(archive);
    return;
  }
  add_linker_word(out, archive);
  if (access(command->is_static ? GC_DIRECTORY "/libgc.a"
                                : GC_DIRECTORY "/libgc.so",
             R_OK) != 0)
    return;
  add_linker_word(out, "-L" GC_DIRECTORY);
  add_word(out, "-Wl,--push-state,--as-needed,-lgc,--pop-state");
}

/* The archives cost nothing unless used, and need no search path at run time.
   Each shared object gets a private copy: no region crosses its boundary. */
static void add_libraries(struct words *out, const struct command *command) {
  add_linker_word(out, installed(LIBDIR, "libregion-go.a"));
  add_collector(out, command);
  add_linker_word(out, installed(LIBDIR, "libregion.a"));
  add_word(out, "-Wl,--exclude-libs,libregion.a:libregion-go.a:libregion-gc.a");
}

static struct words compose(const struct command *command,
                            struct words options) {
  struct words out = {0};
  add_word(&out, COMPILER);
  /* It must come before its options. */
  if (command->uses_plugin)
    add_word(&out, concat("-fplugin=", installed(PKGLIBDIR, "rbmm.so"), NULL));
  /* Package region is there. Unlike -L, this shows in -print-search-dirs, which
     the go command reads. */
  if (!COMPILES_C)
    add_word(&out, concat("-B", installed(PKGLIBDIR, "."), "/", NULL));
  else
    add_word(&out, concat("-idirafter", installed(PKGLIBDIR, "include"), NULL));
  add_words(&out, command->arguments);
  add_words(&out, options);
  if (command->links)
    add_libraries(&out, command);
  return out;
}

static int link_twice(const struct command *command, const struct plan *plan) {
  struct words plain = compose(command, plan->options);
  int status = run(plain, false);
  if (status != 0)
    return status;
  status = run(compose(command, plan->second_options), !plan->shows_second);
  if (status == 0 || plan->needs_second)
    return status;
  fprintf(stderr,
          "%s: note: link-time analysis failed, so each file was analysed "
          "alone; -v shows why\n",
          program_invocation_short_name);
  return run(plain, true);
}

int main(int argc, char **argv) {
  xmalloc_set_program_name(argv[0]);
  struct command command = classify(argc, argv);
  struct plan plan = COMPILES_C ? plan_for(&command) : (struct plan){0};
  if (plan.skips_requirement) {
    fprintf(stderr,
            "%s: error: an object's 'require' waits for link-time analysis, "
            "which this link does not have; compile it with -fno-lto\n",
            program_invocation_short_name);
    return EXIT_FAILURE;
  }
  if (plan.own_allocator)
    setenv(RBMM_OWN_ALLOCATOR, "1", true);
  if (command.only_prints)
    print_identity((const char *[]){installed(PKGLIBDIR, "rbmm.so"),
                                    installed(PKGLIBDIR, "rbmm-pass.so"),
                                    installed(LIBDIR, "libregion-go.a"),
                                    installed(LIBDIR, "libregion.a"), NULL});
  if (plan.second_options.count)
    return link_twice(&command, &plan);
  become(compose(&command, plan.options));
}
