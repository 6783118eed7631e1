/* The collector lists libraries' variables before it stops the other threads,
   so none may be loaded or unloaded in between.
   SPDX-License-Identifier: MIT */
#include <dlfcn.h>

#include "collector.h"

void *rbmm_gc_dlopen(const char *path, int mode) {
  GC_disable();
  void *library = dlopen(path, mode);
  GC_enable();
  return library;
}

int rbmm_gc_dlclose(void *library) {
  GC_disable();
  int status = dlclose(library);
  GC_enable();
  return status;
}
