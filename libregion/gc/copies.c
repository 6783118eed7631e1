/* Every shared object has a private copy of this archive, and the collector has
   room for only a dozen kinds of object. So the copies use those of the first
   that started, which they find by an ELF note.
   SPDX-License-Identifier: MIT */
#include <dlfcn.h>
#include <link.h>
#include <string.h>

#include "collector.h"

/* The type names the layouts of struct collector and struct body. */
struct note {
  ElfW(Nhdr) header;
  char name[8];
  int32_t offset; /* from here to the copy's rbmm_gc_collector */
};

extern RBMM_PRIVATE const struct note rbmm_gc_note;

__asm__(".pushsection .note.rbmm, \"a\", @note\n"
        ".balign 4\n"
        "rbmm_gc_note: .long 8, 4, 3\n"
        ".asciz \"rbmm-gc\"\n"
        ".long rbmm_gc_collector - .\n"
        ".popsection");

static struct collector *collector_in(const char *notes, size_t size) {
  for (size_t at = 0; at + sizeof(struct note) <= size; at += 4) {
    const struct note *note = (const struct note *)(notes + at);
    if (memcmp(note, &rbmm_gc_note, offsetof(struct note, offset)) == 0)
      return *(_Atomic(struct collector *) *)((uintptr_t)&note->offset +
                                              note->offset);
  }
  return NULL;
}

static int search_object(struct dl_phdr_info *object, size_t size,
                         void *result) {
  (void)size;
  struct collector **found = result;
  for (int i = 0; i < object->dlpi_phnum && !*found; i++) {
    const ElfW(Phdr) *segment = &object->dlpi_phdr[i];
    if (segment->p_type == PT_NOTE)
      *found =
          collector_in((const char *)(object->dlpi_addr + segment->p_vaddr),
                       segment->p_memsz);
  }
  return *found != NULL;
}

struct collector *rbmm_gc_find_collector(void) {
  struct collector *found = NULL;
  dl_iterate_phdr(search_object, &found);
  return found;
}

const char *rbmm_gc_library_path(void) {
  Dl_info info;
  struct link_map *map = NULL;
  bool found = dladdr1(&rbmm_gc_note, &info, (void **)&map, RTLD_DL_LINKMAP);
  return found && map->l_name[0] ? map->l_name : NULL;
}

void rbmm_gc_stay_loaded(void) {
  const char *path = rbmm_gc_library_path();
  if (!path)
    return;
  /* A static link would warn of a reference to it. */
  __typeof__(dlopen) *reopen = dlsym(RTLD_DEFAULT, "dlopen");
  if (reopen)
    reopen(path, RTLD_LAZY | RTLD_NOLOAD | RTLD_NODELETE);
}
