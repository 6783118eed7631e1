/* Included before a program, takes out its frees. With -DPLAIN_BOEHM it also
   puts the program on the Boehm collector. */
#include <stdlib.h>

#define free(block) ((void)(block))

#ifdef PLAIN_BOEHM
#include <gc/gc.h>

#define malloc(size) GC_malloc(size)
#define calloc(count, size) GC_malloc((count) * (size))
#define realloc(block, size) GC_realloc(block, size)
#endif
