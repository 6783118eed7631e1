/* Buffers that the C library remembers after the call returns (setvbuf, putenv
   and strtok) must keep their contents. */
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define NOINLINE __attribute__((noinline))

static NOINLINE unsigned long churn(size_t size) {
  unsigned char *block[2000];
  unsigned long h = 0;
  for (int i = 0; i < 2000; i++)
    block[i] = memset(malloc(size), 'A' + i % 26, size); /* rbmm: region */
  for (int i = 0; i < 2000; i++)
    h = h * 33 + block[i][i % size];
  return h;
}

enum { SIZE = 256 };

static NOINLINE void build_stream_buffer(FILE *f, int n) {
  setvbuf(f, malloc(SIZE), _IOFBF, SIZE); /* rbmm: global (setvbuf) */
  fprintf(f, "still buffered %d", n);
}

static NOINLINE void build_variable(int n) {
  char *entry = malloc(SIZE); /* rbmm: global (putenv) */
  snprintf(entry, SIZE, "KEPT_ENTRY=value-%d", n);
  putenv(entry);
}

static NOINLINE void build_tokens(int n) {
  char *text = malloc(SIZE); /* rbmm: global (strtok) */
  snprintf(text, SIZE, "first,second-%d,third-%d", n, n + 1);
  printf("token %s\n", strtok(text, ","));
}

int main(void) {
  char line[64];
  FILE *f = tmpfile();
  if (!f)
    return 1;
  build_stream_buffer(f, 1);
  build_variable(2);
  build_tokens(3);
  printf("churn %lu\n", churn(SIZE));
  for (char *token; (token = strtok(NULL, ","));)
    printf("token %s\n", token);
  const char *value = getenv("KEPT_ENTRY");
  printf("variable %s\n", value ? value : "missing");
  rewind(f);
  printf("stream %s\n", fgets(line, sizeof line, f) ? line : "missing");
  return fclose(f);
}
