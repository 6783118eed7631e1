/* Gives libFuzzer the target that FUZZ_TARGET names, and writes the target's
   seed to the file FUZZ_SEED, if that is set. */
#include <error.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "targets.h"

static const struct target *target;

static void write_seed(const char *path) {
  struct bytes seed = target->seed();
  FILE *file = fopen(path, "w");
  if (!file || fwrite(seed.data, seed.size, 1, file) != 1 || fclose(file) != 0)
    error(EXIT_FAILURE, 0, "cannot write %s", path);
  free(seed.data);
}

int LLVMFuzzerInitialize(__attribute__((unused)) int *argc,
                         __attribute__((unused)) char ***argv) {
  const char *name = getenv("FUZZ_TARGET"), *seed = getenv("FUZZ_SEED");
  if (name && strcmp(name, "profile") == 0)
    target = &profile_target;
  else if (name && strcmp(name, "summary") == 0)
    target = &summary_target;
  else {
    error(0, 0, "set FUZZ_TARGET to profile or summary");
    exit(EXIT_FAILURE);
  }
  if (seed)
    write_seed(seed);
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
  target->accepts((struct text){(const char *)data, size});
  return 0;
}
