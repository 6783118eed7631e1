/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "search.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "sections.h"
#include "text.h"

/* gccgo looks in the -I directories, then in go/VERSION and go/VERSION/MACHINE
   under each -L directory, then in the -L directories, then in the current one.
   Its driver puts every -I before every -L, so only a versioned directory's
   rank depends on which option named it. We are not told that, and so accept a
   file in a versioned directory only if it has no rival. */

bool same_file(const char *a, const char *b) {
  struct stat x, y;
  return stat(a, &x) == 0 && stat(b, &y) == 0 && x.st_dev == y.st_dev &&
         x.st_ino == y.st_ino;
}

static void append_directory(struct bytes *name, const char *directory) {
  append_string(name, directory);
  if (name->size && name->data[name->size - 1] != '/')
    append_string(name, "/");
}

/* The first readable file decides: if it has no export data, gccgo fails. */
static char *find_in(const char *directory, const char *path) {
  static const struct {
    const char *prefix, *suffix;
  } forms[] = {
      {"", ""}, {"", ".gox"}, {"lib", ".so"}, {"lib", ".a"}, {"", ".o"}};
  struct text parent = directory_of(path);
  for (size_t i = 0; i < sizeof forms / sizeof *forms; i++) {
    struct bytes name = {0};
    append_directory(&name, directory);
    append(&name, parent);
    append_string(&name, forms[i].prefix);
    append_string(&name, path + parent.size);
    append_string(&name, forms[i].suffix);
    struct stat status;
    if (stat(name.data, &status) == 0 && !S_ISDIR(status.st_mode) &&
        access(name.data, R_OK) == 0)
      return name.data;
    free(name.data);
  }
  return NULL;
}

static bool has_export_data(char *file) {
  struct package package = {.file = file};
  bool found = read_package(&package);
  free(package.export_data.data);
  free(package.summaries.data);
  return found;
}

struct choice {
  char *file;
  bool disputed;
};

/* Takes FILE, which may be NULL. */
static void propose(struct choice *choice, char *file) {
  if (!choice->file) {
    choice->file = file;
    return;
  }
  if (file && !same_file(file, choice->file) && has_export_data(file))
    choice->disputed = true;
  free(file);
}

static void propose_versioned(struct choice *choice,
                              const struct import_search *search,
                              const char *directory, const char *path) {
  struct bytes name = {0};
  append_directory(&name, directory);
  append_directory(&name, "go");
  append_directory(&name, search->version);
  if (access(name.data, F_OK) == 0) {
    char *file = find_in(name.data, path);
    append_directory(&name, search->machine);
    propose(choice, file ? file : find_in(name.data, path));
  }
  free(name.data);
}

static char *find_in_directories(const struct import_search *search,
                                 const char *path) {
  struct choice choice = {0};
  for (int i = 0; i < search->directory_count; i++)
    propose_versioned(&choice, search, search->directories[i], path);
  char *plain = NULL;
  for (int i = 0; i < search->directory_count && !plain; i++)
    plain = find_in(search->directories[i], path);
  propose(&choice, plain ? plain : find_in("", path));
  if (!choice.disputed)
    return choice.file;
  free(choice.file);
  return NULL;
}

static bool starts_with_element(const char *path, const char *element) {
  struct text rest = text_of(path);
  return take(&rest, element) && (!rest.size || take(&rest, "/"));
}

/* One leading ".." cancels BASE's last element, which need not exist. */
static char *rebase(const char *base, const char *path) {
  struct bytes name = {0};
  struct text parent = directory_of(base);
  if (starts_with_element(path, "..") && parent.size > 1) {
    append(&name, (struct text){parent.at, parent.size - 1});
    append_string(&name, path + strlen(".."));
    return name.data;
  }
  append_string(&name, base);
  if (strcmp(path, ".") != 0) {
    append_string(&name, "/");
    append_string(&name, path);
  }
  return name.data;
}

char *find_package(const struct import_search *search, const char *path) {
  if (!*path || *path == '/' || strcmp(path, "unsafe") == 0)
    return NULL;
  if (!starts_with_element(path, ".") && !starts_with_element(path, ".."))
    return find_in_directories(search, path);
  if (!search->relative_path || !*search->relative_path)
    return find_in("", path);
  char *rebased = rebase(search->relative_path, path);
  char *file = find_in_directories(search, rebased);
  free(rebased);
  return file;
}
