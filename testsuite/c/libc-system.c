/* Files, time, the environment and jumps, in pairs that differ by one escape.
 */
#define _GNU_SOURCE
#include "list.h"

#include <dirent.h>
#include <fcntl.h>
#include <setjmp.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static void *kept;

static NOINLINE void churn(void) { printf("%ld\n", sum(build(40))); }

static NOINLINE void by_environment(void) {
  setenv("COPIED", strdup("yes"), 1); /* rbmm: region */
  putenv(strdup("KEPT=yes"));         /* rbmm: global (putenv) */
}

static NOINLINE void by_paths(size_t room) {
  char *path = strdup("/dev/../dev");         /* rbmm: region */
  struct stat *about = malloc(sizeof *about); /* rbmm: region */
  int descriptor = open(path, O_RDONLY, 0);
  DIR *directory = opendir(path);
  printf("%d %d %d\n", stat(path, about), close(descriptor),
         closedir(directory));
  char *ours = realpath(path, malloc(room)); /* rbmm: region */
  char *theirs = realpath(path, NULL);
  churn();
  printf("%s %s\n", ours, theirs);
  free(theirs);
  kept = realpath(path, malloc(room)); /* rbmm: global */
}

static NOINLINE void by_time(void) {
  time_t when = 86400;
  char text[16];
  struct tm *day = gmtime_r(&when, malloc(sizeof *day)); /* rbmm: region */
  churn();
  strftime(text, sizeof text, "%F", day);
  puts(text);
  kept = gmtime_r(&when, malloc(sizeof *day)); /* rbmm: global ('kept') */
}

static NOINLINE void by_socket(int descriptor) {
  struct item *list = build(3);  /* rbmm: global (write) */
  struct item *other = build(4); /* rbmm: region */
  char *shared = strdup("sent"); /* rbmm: global (send) */
  if (write(descriptor, &list, sizeof(void *)) < 0 ||
      write(descriptor, &other->value, sizeof other->value) < 0)
    abort();
  send(descriptor, shared, strlen(shared), MSG_ZEROCOPY);
}

static NOINLINE void by_option(int descriptor) {
  struct {
    int type;
    char *buffer;
  } option = {0};
  socklen_t size = sizeof option;
  option.buffer = malloc(8); /* rbmm: global (getsockopt) */
  printf("%d\n", getsockopt(descriptor, SOL_SOCKET, SO_TYPE, &option, &size));
}

static NOINLINE void by_offset(void) {
  struct item *list = build(6); /* rbmm: global (pread) */
  struct item *next = NULL;
  int memory = open("/proc/self/mem", O_RDONLY);
  if (pread(memory, &next, sizeof(void *), (off_t)&list->next) < 0)
    next = NULL;
  close(memory);
  churn();
  printf("%ld\n", sum(next));
}

struct parser {
  struct item *items;
  jmp_buf failure;
};

static NOINLINE void give_up(struct parser *parser) {
  longjmp(parser->failure, 1);
}

static NOINLINE long attempt(struct parser *parser) {
  if (!setjmp(parser->failure))
    give_up(parser);
  return sum(parser->items);
}

static NOINLINE void by_jump(void) {
  struct parser *parser = malloc(sizeof *parser); /* rbmm: region */
  parser->items = build(5);                       /* rbmm: region */
  printf("%ld\n", attempt(parser));
}

int main(int argc, char **argv) {
  (void)argv;
  int ends[2];
  struct item *list = NULL;
  by_environment();
  printf("%s %s\n", getenv("COPIED"), getenv("KEPT"));
  by_paths(4095 + argc);
  puts(kept);
  by_time();
  printf("%d\n", ((struct tm *)kept)->tm_mday);
  if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
    return 1;
  by_socket(ends[1]);
  if (recv(ends[0], &list, sizeof(void *), 0) < 0)
    return 1;
  printf("%ld\n", sum(list));
  by_option(ends[0]);
  by_offset();
  by_jump();
  return 0;
}
