/* SPDX-License-Identifier: MIT */
#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>
#include <string.h>
#include <sys/mman.h>

enum {
  SYSTEM_PAGE = 4096,
  ARENA_PAGES = 16384,
  POISON_BYTES = 65536,
  POISON_SLOTS = 4096,
  MAP_FLAGS = MAP_PRIVATE | MAP_ANONYMOUS,
};

struct arena {
  struct arena *older;
  char *memory;
  size_t pages, taken;
  const char *sites[]; /* one for each page */
};

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static _Atomic(struct arena *) newest; /* the handler reads it unlocked */
static struct sigaction previous_action;

/* A cache: a site that loses its slot just gets another address. */
static struct {
  const char *site;
  char *address;
} poisons[POISON_SLOTS];

static void on_fault(int number, siginfo_t *info, void *context) {
  for (struct arena *arena = newest; arena; arena = arena->older) {
    size_t page =
        ((uintptr_t)info->si_addr - (uintptr_t)arena->memory) / SYSTEM_PAGE;
    if (page < arena->pages && arena->sites[page])
      rbmm_die("use of freed memory of the region created at ",
               arena->sites[page]);
  }
  if (previous_action.sa_handler == SIG_DFL ||
      previous_action.sa_handler == SIG_IGN) {
    sigaction(number, &previous_action, NULL);
    raise(number);
  } else if (previous_action.sa_flags & SA_SIGINFO) {
    previous_action.sa_sigaction(number, info, context);
  } else {
    previous_action.sa_handler(number);
  }
}

/* fork runs the program's own handlers with the lock held. */
static _Thread_local unsigned depth;

static void acquire(void) {
  if (depth++ == 0)
    pthread_mutex_lock(&lock);
}

static void release(void) {
  if (--depth == 0)
    pthread_mutex_unlock(&lock);
}

/* Before any thread can fork. Other locks are held around this one, so fork
   must take it last: it runs the earliest handler last. */
__attribute__((constructor(101))) static void prepare_for_fork(void) {
  pthread_atfork(acquire, release, release);
}

/* Under the lock. pthread_once would run it again in a child forked meanwhile,
   and on_fault would then pass faults on to itself. */
static void catch_faults(void) {
  static bool catching;
  if (catching)
    return;
  catching = true;
  sigaction(SIGSEGV, NULL, &previous_action);
  struct sigaction action = previous_action;
  action.sa_sigaction = on_fault;
  action.sa_flags |= SA_SIGINFO; /* libgo panics from it, so no SA_ONSTACK */
  sigaction(SIGSEGV, &action, NULL);
}

static size_t pages_for(size_t size) {
  return size / SYSTEM_PAGE + (size % SYSTEM_PAGE != 0);
}

static struct arena *add_arena(size_t pages) {
  if (pages > PTRDIFF_MAX / SYSTEM_PAGE / 2)
    return NULL;
  size_t header = pages_for(sizeof(struct arena) + pages * sizeof(char *));
  struct arena *arena = mmap(NULL, (header + pages) * SYSTEM_PAGE,
                             PROT_READ | PROT_WRITE, MAP_FLAGS, -1, 0);
  if (arena == MAP_FAILED)
    return NULL;
  arena->older = newest;
  arena->memory = (char *)arena + header * SYSTEM_PAGE;
  arena->pages = pages;
  newest = arena;
  return arena;
}

static char *take_locked(size_t size, const char *site) {
  catch_faults();
  size_t pages = pages_for(size);
  struct arena *arena = newest;
  if (!arena || arena->pages - arena->taken < pages)
    arena = add_arena(pages > ARENA_PAGES ? pages : ARENA_PAGES);
  if (!arena)
    return NULL;
  char *memory = arena->memory + arena->taken * SYSTEM_PAGE;
  while (pages--)
    arena->sites[arena->taken++] = site;
  return memory;
}

void *rbmm_check_take(size_t size, const char *site) {
  acquire();
  char *memory = take_locked(size, site);
  release();
  return memory;
}

void rbmm_check_retire(void *memory, size_t size) {
  /* This fails only at the kernel's limit on mappings. */
  if (mmap(memory, size, PROT_NONE, MAP_FLAGS | MAP_FIXED, -1, 0) == MAP_FAILED)
    memset(memory, 0xdb, size);
}

uintptr_t rbmm_check_poison(const char *site) {
  size_t slot = (uintptr_t)site % POISON_SLOTS;
  acquire();
  if (poisons[slot].site != site) {
    poisons[slot].site = site;
    poisons[slot].address = take_locked(POISON_BYTES, site);
    if (!poisons[slot].address)
      rbmm_die("out of address space in check mode, at ", site);
    rbmm_check_retire(poisons[slot].address, POISON_BYTES);
  }
  char *address = poisons[slot].address;
  release();
  return (uintptr_t)address;
}
