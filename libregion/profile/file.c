/* Opens the file that RBMM_PROFILE names, and writes it as the program runs.
   SPDX-License-Identifier: MIT */
#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "profile.h"
#include "stats.h"

enum {
  FORMAT_VERSION = 1,
  /* The program's own descriptors keep their usual numbers. */
  HIGH_DESCRIPTOR = 500,
  MOST_NAMES = 100,
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static atomic_bool stopped;
static int saved_errno, saved_cancellation;

static char *path;
static int descriptor = -1;
static struct stat identity;
static char buffer[8192];
static size_t buffered;
static uint32_t place_count;

bool rbmm_lock_profile(void) {
  if (stopped)
    return false;
  pthread_mutex_lock(&lock);
  saved_errno = errno;
  pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &saved_cancellation);
  if (!stopped)
    return true;
  rbmm_unlock_profile();
  return false;
}

void rbmm_unlock_profile(void) {
  int error = saved_errno, cancellation = saved_cancellation;
  pthread_mutex_unlock(&lock);
  pthread_setcancelstate(cancellation, NULL);
  errno = error;
}

static void give_up(const char *name) {
  fprintf(stderr, "rbmm: cannot write RBMM_PROFILE file '%s': %s\n", name,
          strerror(errno));
  stopped = true;
}

static int open_high(int flags) {
  int low = open(path, O_WRONLY | O_APPEND | O_CLOEXEC | flags, 0666);
  int high = low < 0 ? -1 : fcntl(low, F_DUPFD_CLOEXEC, HIGH_DESCRIPTOR);
  if (high < 0)
    return low;
  close(low);
  return high;
}

/* A program may close every descriptor, and then have a file by our number. */
static bool is_ours(void) {
  struct stat now;
  return fstat(descriptor, &now) == 0 && now.st_dev == identity.st_dev &&
         now.st_ino == identity.st_ino;
}

void rbmm_flush_profile(void) {
  if (!stopped && !is_ours() && (descriptor = open_high(0)) < 0)
    give_up(path);
  for (size_t done = 0; done < buffered && !stopped;) {
    ssize_t written = write(descriptor, buffer + done, buffered - done);
    if (written >= 0)
      done += (size_t)written;
    else if (errno != EINTR)
      give_up(path);
  }
  buffered = 0;
}

static void put_text(const char *text) {
  for (; *text; text++) {
    if (buffered == sizeof buffer)
      rbmm_flush_profile();
    buffer[buffered++] = *text;
  }
}

static void put_number(uint64_t number) {
  char digits[24];
  snprintf(digits, sizeof digits, "\t%" PRIu64, number);
  put_text(digits);
}

void rbmm_write_line(const char *keyword, int count, const uint64_t *numbers) {
  put_text(keyword);
  for (int i = 0; i < count; i++)
    put_number(numbers[i]);
  put_text("\n");
}

void rbmm_write_program(const char *back_end) {
  put_text("program\t");
  for (const char *at = program_invocation_short_name; *at; at++) {
    char text[sizeof "%00"] = {*at};
    if ((unsigned char)*at < ' ' || *at == '%' || *at == 0x7f)
      snprintf(text, sizeof text, "%%%02X", (unsigned char)*at);
    put_text(text);
  }
  put_text("\t");
  put_text(back_end);
  put_text("\n");
}

uint32_t rbmm_number_place(struct rbmm_place *place) {
  if (!rbmm_lock_profile())
    return 0;
  if (!place->number && place_count < MOST_PLACE) {
    place->global = rbmm_GlobalRegion;
    place->global.flags |= ++place_count << RBMM_PLACE_SHIFT;
    __atomic_store_n(&place->number, place_count, __ATOMIC_RELEASE);
    put_text("place");
    put_number(place_count);
    put_text("\t");
    put_text((const char *)(place + 1));
    put_text("\n");
  }
  uint32_t number = place->number;
  rbmm_unlock_profile();
  return number;
}

static void finish(void) {
  if (!rbmm_lock_profile())
    return;
  rbmm_sample_last();
  rbmm_flush_profile();
  stopped = true;
  if (is_ours())
    close(descriptor);
  rbmm_unlock_profile();
}

/* The lock may be held by a thread that the child lacks. */
static void leave_to_parent(void) {
  if (!atomic_exchange(&stopped, true) && is_ours())
    close(descriptor);
}

/* While another process, or another copy of this library in this one, writes
   NAME, this one gets a name of its own. */
static bool claim(const char *name) {
  for (int tries = 0; tries < MOST_NAMES; tries++) {
    free(path);
    if ((tries ? asprintf(&path, "%s.%d.%d", name, (int)getpid(), tries)
               : asprintf(&path, "%s", name)) < 0)
      return false;
    descriptor = open_high(O_CREAT);
    if (descriptor < 0 || fstat(descriptor, &identity) != 0)
      return false;
    if (!S_ISREG(identity.st_mode))
      return true;
    if (flock(descriptor, LOCK_EX | LOCK_NB) == 0 || errno != EWOULDBLOCK)
      return ftruncate(descriptor, 0) == 0;
    close(descriptor);
  }
  return false;
}

void rbmm_StartProfile(void) {
  static bool tried;
  const char *given = secure_getenv("RBMM_PROFILE");
  if (tried || !given || !given[0])
    return;
  tried = true;
  int saved = errno;
  char *name = rbmm_absolute_path(given);
  if (name && claim(name) && atexit(finish) == 0 &&
      pthread_atfork(NULL, NULL, leave_to_parent) == 0) {
    rbmm_start_clock();
    rbmm_watch_threads();
    WRITE_LINE("rbmm-profile", FORMAT_VERSION);
    rbmm_flush_profile();
    rbmm_stats.on = rbmm_stats.profiling = true;
  } else {
    give_up(given);
  }
  free(name);
  errno = saved;
}
