/* Included before a program, takes out its frees. With -DPLAIN_BOEHM it also
   puts the program on the Boehm collector. The macros take no arguments, as
   libraries keep pointers to these functions. */
#include <stdlib.h>
#include <string.h>

static inline void no_free(void *block) { (void)block; }

#define free no_free

#ifdef PLAIN_BOEHM
/* This makes pthread_create register its threads with the collector. */
#define GC_THREADS
#include <gc/gc.h>

__attribute__((constructor)) static void start_boehm(void) { GC_INIT(); }

static inline void *boehm_calloc(size_t count, size_t size) {
  size_t bytes;
  return __builtin_mul_overflow(count, size, &bytes) ? NULL : GC_malloc(bytes);
}

/* Reads no further than the limit, so that cutting up a long text is linear. */
static inline char *boehm_strndup(const char *text, size_t limit) {
  size_t length = strnlen(text, limit);
  char *copy = GC_malloc_atomic(length + 1);
  if (!copy)
    return NULL;
  copy[length] = '\0';
  return memcpy(copy, text, length);
}

#define malloc GC_malloc
#define calloc boehm_calloc
#define realloc GC_realloc
#define strdup GC_strdup
#define strndup boehm_strndup
#endif
