/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "objects.h"

#include <gelf.h>
#include <libiberty/libiberty.h>
#include <stdlib.h>
#include <string.h>

#include "packages/archive.h"

/* An entry of LTO's symbol table is a name, a group's name, a kind and then
   fields that do not matter here. */
enum kind { DEFINED, WEAK, UNDEFINED, WEAK_UNDEFINED, COMMON };
enum { ENTRY_TAIL = 14 };

struct object {
  Elf *elf;
  Elf_Scn *symbols;
  int lto_tables;
  struct words lto_defined, lto_weak, lto_undefined;
};

static struct text contents_of(Elf_Scn *section) {
  Elf_Data *data = elf_rawdata(section, NULL);
  return data && data->d_buf ? (struct text){data->d_buf, data->d_size}
                             : text_of("");
}

static const char *take_string(struct text *text) {
  struct text string;
  return take_bytes(text, strnlen(text->at, text->size) + 1, &string)
             ? string.at
             : NULL;
}

/* GCC and the plugin add such symbols as they generate code. */
static bool is_generated(const char *name) {
  return strpbrk(name, ".@") || is_in(" rbmm_* __x86_* __gnu_lto_* ", name);
}

static void read_lto_table(struct object *object, struct text table) {
  const char *name;
  struct text tail;
  object->lto_tables++;
  while ((name = take_string(&table)) && take_string(&table) &&
         take_bytes(&table, ENTRY_TAIL, &tail)) {
    if (is_generated(name))
      continue;
    enum kind kind = (enum kind)tail.at[0];
    add_word(kind == DEFINED || kind == COMMON ? &object->lto_defined
             : kind == WEAK                    ? &object->lto_weak
                                               : &object->lto_undefined,
             name);
  }
}

static bool has_option(struct text options, const char *start) {
  return memmem(options.at, options.size, start, strlen(start));
}

static void read_sections(struct objects *objects, struct object *object) {
  size_t names;
  if (elf_getshdrstrndx(object->elf, &names) != 0)
    return;
  for (Elf_Scn *section = NULL;
       (section = elf_nextscn(object->elf, section));) {
    GElf_Shdr header;
    const char *name = gelf_getshdr(section, &header)
                           ? elf_strptr(object->elf, names, header.sh_name)
                           : NULL;
    if (!name)
      continue;
    if (header.sh_type == SHT_SYMTAB) {
      object->symbols = section;
    } else if (starts_with(name, ".gnu.lto_.symtab")) {
      read_lto_table(object, contents_of(section));
    } else if (strcmp(name, ".gnu.lto_.opts") == 0) {
      struct text options = contents_of(section);
      objects->explain |= has_option(options, "'-fplugin-arg-rbmm-explain");
      objects->require |= has_option(options, "'-fplugin-arg-rbmm-require=");
    } else if (strcmp(name, ".rbmm.imports") == 0) {
      objects->need_machine_code = true;
    }
  }
}

/* Compares the machine code's symbols with those of the LTO sections. */
static void read_symbols(struct objects *objects, struct object *object) {
  GElf_Shdr header;
  GElf_Sym symbol;
  Elf_Data *table = elf_getdata(object->symbols, NULL);
  if (!table || !gelf_getshdr(object->symbols, &header))
    return;
  sort_words(&object->lto_defined);
  sort_words(&object->lto_weak);
  sort_words(&object->lto_undefined);
  int units = 0, strong = 0;
  bool slim = false, agrees = true;
  for (int i = 0; gelf_getsym(table, i, &symbol); i++) {
    const char *name = elf_strptr(object->elf, header.sh_link, symbol.st_name);
    int binding = GELF_ST_BIND(symbol.st_info);
    units += GELF_ST_TYPE(symbol.st_info) == STT_FILE;
    slim |= name && strcmp(name, "__gnu_lto_slim") == 0;
    if (!name || binding == STB_LOCAL || is_generated(name))
      continue;
    if (symbol.st_shndx != SHN_UNDEF) {
      add_word(&objects->defined, xstrdup(name));
      strong += binding != STB_WEAK;
      agrees &= has_word(
          binding == STB_WEAK ? object->lto_weak : object->lto_defined, name);
    } else if (object->lto_tables && !has_word(object->lto_undefined, name)) {
      add_word(&objects->unlisted, xstrdup(name));
    }
  }
  objects->any_slim |= slim;
  objects->any_plain |= !object->lto_tables;
  if (slim || !object->lto_tables)
    return;
  objects->any_fat = true;
  objects->need_machine_code |= !agrees || units > object->lto_tables ||
                                strong != object->lto_defined.count;
}

static bool is_relocatable(struct text contents) {
  Elf64_Ehdr header;
  if (contents.size < sizeof header)
    return false;
  memcpy(&header, contents.at, sizeof header);
  return memcmp(header.e_ident, ELFMAG, SELFMAG) == 0 &&
         header.e_type == ET_REL;
}

static void read_object(struct objects *objects, struct text contents) {
  if (!is_relocatable(contents))
    return;
  /* libelf wants it aligned and writable. */
  char *copy = xmemdup(contents.at, contents.size, contents.size);
  struct object object = {.elf = elf_memory(copy, contents.size)};
  read_sections(objects, &object);
  read_symbols(objects, &object);
  elf_end(object.elf);
  free(object.lto_defined.at);
  free(object.lto_weak.at);
  free(object.lto_undefined.at);
  free(copy);
}

static void read_thin_member(struct objects *objects, const char *archive_path,
                             struct member member) {
  char *directory = xstrndup(archive_path, directory_of(archive_path).size);
  char *file = xstrndup(member.file.at, member.file.size);
  char *path = concat(file[0] == '/' ? "" : directory, file, NULL);
  struct text contents;
  struct archive holder;
  if (map_file(path, &contents)) {
    if (open_archive(contents, &holder)) {
      holder.next = member.offset;
      if (!holder.thin && next_member(&holder, &member))
        read_object(objects, member.data);
    } else {
      read_object(objects, contents);
    }
    unmap_file(contents);
  }
  free(path);
  free(file);
  free(directory);
}

void read_objects(struct objects *objects, const char *path) {
  struct text contents;
  struct archive archive;
  struct member member;
  elf_version(EV_CURRENT);
  if (!map_file(path, &contents))
    return;
  if (!open_archive(contents, &archive))
    read_object(objects, contents);
  else
    while (next_member(&archive, &member))
      if (archive.thin)
        read_thin_member(objects, path, member);
      else
        read_object(objects, member.data);
  unmap_file(contents);
}
