/* rbmm.so itself. It checks GCC's version and only then loads the pass from the
   same directory: another GCC would refuse that for a missing symbol, which
   names neither version. So this file uses next to nothing of GCC's.
   SPDX-License-Identifier: GPL-3.0-or-later */
// clang-format off
#include <gcc-plugin.h>
#include <diagnostic-core.h>
#include <plugin-version.h>
// clang-format on

#include <dlfcn.h>

int plugin_is_GPL_compatible;

static char *pass_path(void) {
  Dl_info self = {};
  if (!dladdr(&gcc_version, &self))
    return NULL;
  char *path = lrealpath(self.dli_fname);
  path[lbasename(path) - path] = '\0';
  return reconcat(path, path, "rbmm-pass.so", NULL);
}

int plugin_init(plugin_name_args *plugin, plugin_gcc_version *version) {
  if (!plugin_default_version_check(version, &gcc_version)) {
    bool same = strcmp(version->basever, gcc_version.basever) == 0;
    error(
        "rbmm was built for GCC %s and cannot run in %sGCC %s; build it again "
        "with this compiler",
        gcc_version.basever, same ? "another build of " : "", version->basever);
    return 1;
  }
  char *path = pass_path();
  void *pass = path ? dlopen(path, RTLD_NOW) : NULL;
  free(path);
  void *start = pass ? dlsym(pass, "rbmm_start") : NULL;
  if (!start) {
    error("rbmm cannot load its pass: %s", dlerror());
    return 1;
  }
  ((void (*)(plugin_name_args *))start)(plugin);
  return 0;
}
