/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "sections.h"

#include <gelf.h>
#include <stdlib.h>
#include <string.h>

#include "archive.h"

/* Thin archives can refer to each other in a circle. */
enum { MAX_NESTING = 8 };

static bool read_section(Elf *elf, Elf_Scn *section, size_t names,
                         struct text object, struct package *package) {
  GElf_Shdr header;
  if (!gelf_getshdr(section, &header))
    return false;
  const char *name = elf_strptr(elf, names, header.sh_name);
  if (!name)
    return false;
  bool exports = strcmp(name, ".go_export") == 0;
  if (!exports && strcmp(name, SUMMARY_SECTION) != 0)
    return true;
  struct text before, data;
  if (header.sh_type == SHT_NOBITS || header.sh_flags & SHF_COMPRESSED ||
      !take_bytes(&object, header.sh_offset, &before) ||
      !take_bytes(&object, header.sh_size, &data))
    return false;
  append(exports ? &package->export_data : &package->summaries, data);
  return true;
}

/* What is not ELF adds nothing: an archive may hold other files. */
static bool read_object(struct text object, struct package *package) {
  struct text magic = object;
  if (!take(&magic, ELFMAG))
    return true;
  elf_version(EV_CURRENT);
  Elf *elf = elf_memory((char *)object.at, object.size);
  size_t names;
  bool intact = elf && elf_getshdrstrndx(elf, &names) == 0;
  for (Elf_Scn *section = NULL;
       intact && (section = elf_nextscn(elf, section));)
    intact = read_section(elf, section, names, object, package);
  elf_end(elf);
  return intact;
}

static bool read_member(const char *file, const struct archive *archive,
                        struct member member, int depth,
                        struct package *package) {
  if (!archive->thin)
    return read_object(member.data, package);
  if (!member.file.size || depth == MAX_NESTING)
    return false;
  struct bytes name = {0};
  if (member.file.at[0] != '/')
    append(&name, directory_of(file));
  append(&name, member.file);
  struct text contents;
  bool intact = map_file(name.data, &contents);
  if (intact) {
    struct archive nested;
    if (!member.offset)
      intact = read_object(contents, package);
    else if ((intact = open_archive(contents, &nested))) {
      nested.next = member.offset;
      intact = next_member(&nested, &member) &&
               read_member(name.data, &nested, member, depth + 1, package);
    }
    unmap_file(contents);
  }
  free(name.data);
  return intact;
}

static bool read_archive(struct archive *archive, struct package *package) {
  struct member member;
  while (next_member(archive, &member))
    if (!read_member(package->file, archive, member, 0, package))
      return false;
  return !archive->damaged;
}

static bool is_export_data(struct text text) {
  return take(&text, "v3;\n") || take(&text, "v2;\n") || take(&text, "v1;\n");
}

bool read_package_from(struct text contents, struct package *package) {
  struct archive archive;
  bool intact = true;
  if (is_export_data(contents))
    append(&package->export_data, contents);
  else if (open_archive(contents, &archive))
    intact = read_archive(&archive, package);
  else
    intact = read_object(contents, package);
  return intact && package->export_data.size;
}

bool read_package(struct package *package) {
  struct text contents;
  if (!map_file(package->file, &contents))
    return false;
  bool found = read_package_from(contents, package);
  unmap_file(contents);
  return found;
}

bool read_summaries_of(struct package *library) {
  struct text contents;
  if (!map_file(library->file, &contents))
    return false;
  struct archive archive;
  struct text magic = contents;
  bool intact = open_archive(contents, &archive)
                    ? read_archive(&archive, library)
                    : take(&magic, ELFMAG) && read_object(contents, library);
  unmap_file(contents);
  return intact;
}
