/* The kernel writes into region objects and collected ones that a collection
   has just protected, or protects while the call blocks. Where the plugin would
   leave an object to malloc, this asks the collector for it. */
#include <errno.h>
#include <fcntl.h>
#include <gc/gc.h>
#include <poll.h>
#include <pthread.h>
#include <semaphore.h>
#include <setjmp.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/utsname.h>
#include <sys/wait.h>
#include <unistd.h>

#define NOINLINE __attribute__((noinline))
#define TRY(call) (GC_start_incremental_collection(), report(#call, (call)))

enum { BIG = 40000, PIECES = 9, LEFT_BEHIND = 100 };

struct results {
  struct stat status;
  struct utsname name;
  struct rusage usage;
  struct pollfd polled;
  sigset_t mask;
  fd_set readable;
  int ends[2], exit_status;
  socklen_t length;
  char bytes[BIG];
};

static char text[BIG];
static int sockets[2];
static struct results *kept;
static char *pieces[PIECES];
static sem_t *shared;
static atomic_int started;
static sigjmp_buf escape;

static void report(const char *call, long result) {
  printf("%s: %s\n", call, result < 0 ? strerror(errno) : "done");
  if (result < 0)
    exit(1);
}

static void put(size_t bytes) {
  if (write(sockets[1], text, bytes) != (ssize_t)bytes)
    abort();
}

static NOINLINE void at_once(struct results *r, size_t size) {
  FILE *file = tmpfile();
  fwrite(text, 1, size, file);
  rewind(file);
  TRY((long)fread(r->bytes, 1, size, file) - (long)size);
  TRY(pread(fileno(file), r->bytes + 1, size - 1, 0) - (long)size + 1);
  TRY(fstat(fileno(file), &r->status));
  struct flock *lock = GC_MALLOC(sizeof *lock);
  *lock = (struct flock){.l_type = F_WRLCK};
  TRY(fcntl(fileno(file), F_GETLK, lock));
  fclose(file);
  TRY(stat(".", &r->status));
  TRY(getcwd(r->bytes, size) ? 0 : -1);
  TRY(pipe(r->ends));
  TRY(uname(&r->name));
  TRY(getrusage(RUSAGE_SELF, &r->usage));
  TRY(sigprocmask(SIG_BLOCK, NULL, &r->mask));
  int *option = GC_MALLOC(sizeof *option);
  r->length = sizeof *option;
  TRY(getsockopt(sockets[0], SOL_SOCKET, SO_TYPE, option, &r->length));
  put(size);
  r->polled = (struct pollfd){sockets[0], POLLIN, 0};
  TRY(poll(&r->polled, 1, -1));
  FD_ZERO(&r->readable);
  FD_SET(sockets[0], &r->readable);
  TRY(select(sockets[0] + 1, &r->readable, NULL, NULL, NULL));
  TRY(recv(sockets[0], r->bytes, size, 0) - (long)size);
  fflush(stdout);
  if (fork() == 0)
    _exit(7);
  TRY(wait(&r->exit_status));
  printf("%d %d %d %d\n", memcmp(r->bytes, text, size), r->polled.revents,
         *option, WEXITSTATUS(r->exit_status));
}

/* No thread can tell that another has reached the kernel, so this collects
   until that is very likely. */
static void collect_for_a_while(int stage) {
  while (started < stage)
    sched_yield();
  for (int i = 0; i < 5; i++) {
    usleep(1000);
    GC_start_incremental_collection();
  }
}

static void *feed(void *unused) {
  for (int stage = 1; stage <= 4; stage++) {
    collect_for_a_while(stage);
    put(BIG);
  }
  collect_for_a_while(5);
  sem_post(shared);
  return unused;
}

static NOINLINE void blocked(struct results *r) {
  struct iovec vector[PIECES];
  for (int i = 0; i < PIECES; i++) {
    pieces[i] = GC_MALLOC(BIG / 2);
    vector[i] = (struct iovec){pieces[i], i < 2 ? BIG / 4 : BIG / 8};
  }
  struct msghdr message = {.msg_iov = vector, .msg_iovlen = 3};
  shared = malloc(sizeof *shared); /* rbmm: global */
  sem_init(shared, 1, 0);
  pthread_t feeder;
  pthread_create(&feeder, NULL, feed, NULL);
  started++;
  report("read", read(sockets[0], r->bytes, BIG) - BIG);
  started++;
  report("read again", read(sockets[0], kept->bytes, BIG) - BIG);
  started++;
  report("readv", readv(sockets[0], vector, PIECES) - BIG);
  started++;
  report("recvmsg", recvmsg(sockets[0], &message, 0) - BIG / 8 * 5);
  started++;
  while (sem_wait(shared) != 0 && errno == EINTR) {
  }
  pthread_join(feeder, NULL);
  printf("%d %d\n", memcmp(r->bytes, text, BIG), memcmp(pieces[0], text, 99));
}

static void *wait_for_ever(void *unused) {
  started++;
  report("never", read(sockets[0], kept->bytes, BIG));
  return unused;
}

static void jump_away(int number) { siglongjmp(escape, number); }

/* Calls that never return, by cancellation and by longjmp. */
static NOINLINE void abandoned(void) {
  pthread_t thread;
  pthread_create(&thread, NULL, wait_for_ever, NULL);
  collect_for_a_while(6);
  pthread_cancel(thread);
  pthread_join(thread, NULL);
  signal(SIGUSR1, jump_away);
  sigset_t one;
  sigemptyset(&one);
  sigaddset(&one, SIGUSR1);
  for (volatile int i = 0; i < LEFT_BEHIND; i++) {
    sigprocmask(SIG_BLOCK, &one, NULL);
    raise(SIGUSR1);
    if (!sigsetjmp(escape, 1))
      report("never", sigprocmask(SIG_UNBLOCK, &one, &kept->mask));
  }
  free(kept);
  GC_start_incremental_collection();
}

int main(int count, char **arguments) {
  int (*by_pointer)(const char *, struct stat *) = count > 1 ? lstat : stat;
  for (size_t i = 0; i < BIG; i++)
    text[i] = (char)('a' + i % 23);
  socketpair(AF_UNIX, SOCK_SEQPACKET, 0, sockets);
  struct results *local = malloc(sizeof *local); /* rbmm: region */
  kept = malloc(sizeof *kept);                   /* rbmm: global */
  struct stat *status = malloc(sizeof *status);  /* rbmm: region */
  at_once(local, BIG + 1 - count);
  at_once(kept, BIG + 1 - count);
  TRY(by_pointer(arguments[0], status));
  blocked(local);
  abandoned();
  at_once(local, BIG + 1 - count);
  return 0;
}
