/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "link.h"

#include <libiberty/libiberty.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char libc_libraries[] = " -lc -lm -lpthread -ldl -lrt -lgc ";
static const char allocator_functions[] = " malloc calloc realloc free ";
/* Scripts and these options name files or symbols that LTO does not keep, and
   lld cannot run GCC's LTO. */
static const char defeats_lto[] =
    " -T* --script* -dT --default-script* --defsym* -defsym* --just-symbols*"
    " -r -i --relocatable -fuse-ld=lld ";
/* What follows these is not an input. */
static const char names_an_output[] =
    " -o -h -soname --soname -Map --out-implib ";
static const char prefers_archives[] = " -Bstatic -static -dn -non_shared ";
static const char prefers_shared[] = " -Bdynamic -dy -call_shared ";

/* Reads the linker's own @files, and joins options to their values. */
static struct words normalise(struct words given) {
  struct words all = {0}, joined = {0};
  add_word(&all, "ld");
  add_words(&all, given);
  int count = all.count;
  char **words = (char **)all.at;
  expandargv(&count, &words);
  for (int i = 1; i < count; i++) {
    const char *word = words[i];
    if (i + 1 < count && is_in(" -l -L ", word))
      add_word(&joined, concat(word, words[++i], NULL));
    else if (i + 1 < count && is_in(" --wrap -wrap ", word))
      add_word(&joined, concat("--wrap=", words[++i], NULL));
    else if (is_in(names_an_output, word))
      i++;
    else
      add_word(&joined, word);
  }
  free(all.at);
  return joined;
}

/* NAME follows -l. */
static void read_library(struct objects *objects, struct words directories,
                         const char *name, bool only_archives) {
  bool found = false;
  for (int i = 0; i < directories.count && !found; i++) {
    const char *directory = directories.at[i];
    char *shared = concat(directory, "/lib", name, ".so", NULL);
    char *archive = name[0] == ':'
                        ? concat(directory, "/", name + 1, NULL)
                        : concat(directory, "/lib", name, ".a", NULL);
    found = !only_archives && access(shared, F_OK) == 0;
    if (!found && (found = access(archive, F_OK) == 0))
      read_objects(objects, archive);
    free(archive);
    free(shared);
  }
}

static void read_inputs(struct link *link, struct words words, bool is_static) {
  struct words directories = {0};
  for (int i = 0; i < words.count; i++)
    if (starts_with(words.at[i], "-L"))
      add_word(&directories, words.at[i] + strlen("-L"));
  if (getenv("LIBRARY_PATH"))
    add_pieces(&directories, getenv("LIBRARY_PATH"), ":");
  for (int i = 0; i < words.count; i++) {
    const char *word = words.at[i];
    if (is_in(prefers_archives, word) || is_in(prefers_shared, word))
      is_static = is_in(prefers_archives, word);
    else if (word[0] != '-' && strcmp(lbasename(word), "libc.a") != 0)
      read_objects(&link->objects, word);
    else if (starts_with(word, "-l") && !is_in(libc_libraries, word))
      read_library(&link->objects, directories, word + strlen("-l"), is_static);
  }
  free(directories.at);
}

static void read_options(struct link *link, struct words words) {
  for (int i = 0; i < words.count; i++) {
    const char *word = words.at[i];
    link->defeats_lto |= is_in(defeats_lto, word);
    if (!is_in(" --wrap=* -wrap=* ", word))
      continue;
    /* A call that LTO resolves or inlines is not wrapped. */
    const char *name = strchr(word, '=') + 1;
    if (is_in(allocator_functions, name))
      add_word(&link->allocator, concat("__wrap_", name, NULL));
    else
      link->defeats_lto = true;
  }
}

static void read_definitions(struct link *link) {
  struct objects *objects = &link->objects;
  sort_words(&objects->unlisted);
  for (int i = 0; i < objects->defined.count; i++) {
    const char *name = objects->defined.at[i];
    if (is_in(allocator_functions, name))
      add_word(&link->allocator, name);
    else
      link->defeats_lto |= has_word(objects->unlisted, name);
  }
  link->defeats_lto |= objects->need_machine_code;
}

struct link examine_link(const struct command *command) {
  struct link link = {.only_libc = true};
  for (int i = 0; i < command->linker.count; i++)
    link.only_libc &= is_in(libc_libraries, command->linker.at[i]);
  struct words words = normalise(command->linker);
  read_options(&link, words);
  read_inputs(&link, words, command->is_static);
  read_definitions(&link);
  free(words.at);
  return link;
}
