/* With -DLIBRARY, a library that never frees. Otherwise a program that loads
   each library it is given on a thread of its own, and uses and closes it. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef LIBRARY

static char *first, *latest;

size_t work(void) {
  first = strdup("only this library's variable keeps this");
  size_t length = 0;
  for (int i = 0; i < 10000; i++) {
    char *temporary = strdup(first);
    latest = strndup(temporary, i % 50);
    length += strlen(latest);
    latest = calloc(1, 900);
  }
  return length + strlen(first);
}

#else

static void *use(void *path) {
  void *library = dlopen(path, RTLD_NOW);
  if (!library) {
    fprintf(stderr, "%s\n", dlerror());
    exit(1);
  }
  size_t (*work)(void) = (size_t(*)(void))dlsym(library, "work");
  printf("%zu\n", work());
  dlclose(library);
  return NULL;
}

int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    pthread_t thread;
    pthread_create(&thread, NULL, use, argv[i]);
    pthread_join(thread, NULL);
  }
  use(argv[1]);
  return 0;
}

#endif
