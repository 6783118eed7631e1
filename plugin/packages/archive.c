/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "archive.h"

#include <ar.h>
#include <stddef.h>

#define THIN_MAGIC "!<thin>\n"

#define FIELD(header, name)                                                    \
  ((struct text){(header).at + offsetof(struct ar_hdr, name),                  \
                 sizeof(((struct ar_hdr *)0)->name)})

/* The symbol table or the table of long names. */
static bool is_table(struct text name) {
  return take(&name, "/ ") || take(&name, "/SYM64/ ") || take(&name, "//");
}

static bool take_entry(struct archive *archive, struct text *name,
                       struct text *data) {
  struct text rest = archive->contents, before, header;
  if (!take_bytes(&rest, archive->next, &before) ||
      !take_bytes(&rest, sizeof(struct ar_hdr), &header) ||
      !text_is(FIELD(header, ar_fmag), ARFMAG))
    return false;
  *name = FIELD(header, ar_name);
  struct text digits = FIELD(header, ar_size);
  size_t size;
  if (!take_number(&digits, 10, &size))
    return false;
  if (archive->thin && !is_table(*name))
    size = 0;
  archive->next += header.size + size + size % 2;
  return take_bytes(&rest, size, data);
}

/* NAME is "FILE/", "/INDEX" or "/INDEX:OFFSET". */
static bool locate(struct text names, struct text name, struct member *member) {
  if (!take(&name, "/"))
    return take_until(&name, "/", &member->file);
  size_t index;
  struct text before;
  return take_number(&name, 10, &index) &&
         (!take(&name, ":") || take_number(&name, 10, &member->offset)) &&
         take_bytes(&names, index, &before) &&
         take_until(&names, "/\n", &member->file);
}

bool open_archive(struct text contents, struct archive *archive) {
  *archive = (struct archive){
      .contents = contents, .names = text_of(""), .next = SARMAG};
  archive->thin = take(&contents, THIN_MAGIC);
  if (!archive->thin && !take(&contents, ARMAG))
    return false;
  struct archive tables = *archive;
  struct text name, data;
  while (take_entry(&tables, &name, &data) && is_table(name))
    if (take(&name, "//"))
      archive->names = data;
  return true;
}

bool next_member(struct archive *archive, struct member *member) {
  struct text name;
  *member = (struct member){0};
  do {
    if (archive->next >= archive->contents.size)
      return false;
    archive->damaged = !take_entry(archive, &name, &member->data);
  } while (!archive->damaged && is_table(name));
  if (!archive->damaged && archive->thin)
    archive->damaged = !locate(archive->names, name, member);
  return !archive->damaged;
}
