/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "export.h"

#include <stdlib.h>
#include <string.h>

#include "analysis/array.h"
#include "mangle.h"
#include "signature.h"

/* What one compilation exported. */
struct unit {
  struct bytes path;
  struct text *imports; /* the paths that <p1>, <p2>... stand for */
  int import_count;
  struct types types;
  struct tagged_functions *functions;
};

static struct text own_path(const struct unit *unit) {
  return (struct text){unit->path.data, unit->path.size};
}

/* Takes a line, and skips the inline body that its end may announce. */
static bool take_declaration(struct text *data, struct text *line) {
  if (!take_until(data, "\n", line))
    return false;
  const char *space = memrchr(line->at, ' ', line->size);
  if (!space)
    return true;
  struct text last = {space, line->at + line->size - space}, body;
  size_t size;
  if (!take(&last, " <inl:"))
    return true;
  line->size = space - line->at;
  return take_number(&last, 10, &size) && text_is(last, ">") &&
         take_bytes(data, size, &body);
}

/* LINE starts at the function's name. TYPE is empty unless it is a method. */
static void add_function(struct unit *unit, struct text path, struct text type,
                         struct text line, struct tags tags) {
  struct bytes symbol = {0};
  struct text name;
  take(&line, "."); /* marks an unexported name */
  if (take_until(&line, " (", &name) && !memchr(name.at, '.', name.size) &&
      read_signature(line, &unit->types, &tags) &&
      append_mangled(&symbol, path) &&
      (!type.size || append_mangled(&symbol, type)) &&
      append_mangled(&symbol, name))
    ARRAY_PUSH(unit->functions->items, unit->functions->count,
               (struct tagged_function){symbol.data, tags});
  else
    free(symbol.data);
}

/* A function with an assembler name of its own is left out. Its notes may be
   one package's promise about another's code. */
static void read_function(struct unit *unit, struct text line) {
  struct text path = own_path(unit);
  size_t number;
  if (take(&line, "/*"))
    return;
  if (take(&line, "<p")) {
    if (!take_number(&line, 10, &number) || !take(&line, ">") || !number ||
        number > (size_t)unit->import_count)
      return;
    path = unit->imports[number - 1];
  }
  add_function(unit, path, text_of(""), line, (struct tags){0});
}

/* A named type is "Name" if it is the unit's own and exported, and otherwise
   "path.Name" or ".path.name". */
static void read_methods(struct unit *unit, struct text definition) {
  struct text path = own_path(unit), type, line;
  if (!take(&definition, "\"") || !take_until(&definition, "\" ", &type) ||
      !take_until(&definition, "\n", &line) || memchr(line.at, '=', line.size))
    return;
  const char *dot = memrchr(type.at, '.', type.size);
  if (dot) {
    take_bytes(&type, dot - type.at, &path);
    take(&type, ".");
    if (type.size && !(type.at[0] >= 'A' && type.at[0] <= 'Z'))
      take(&path, ".");
  }
  while (type.size && take(&definition, " func ") &&
         take_declaration(&definition, &line)) {
    struct tags tags = {0};
    take(&line, "/*nointerface*/ ");
    if (take(&line, "(") && take_receiver(&line, &unit->types, &tags) &&
        take(&line, ") "))
      add_function(unit, path, type, line, tags);
  }
}

/* SIZES is two counts, then the size of each definition that DATA starts with.
 */
static bool take_types(struct unit *unit, struct text sizes,
                       struct text *data) {
  struct types *types = &unit->types;
  size_t count, exported, size, number;
  if (types->count || !take_number(&sizes, 10, &count) || !take(&sizes, " ") ||
      !take_number(&sizes, 10, &exported))
    return false;
  ARRAY_PUSH(types->items, types->count, text_of(""));
  while (take(&sizes, " ")) {
    struct text type;
    if (!take_number(&sizes, 10, &size) || !take_bytes(data, size, &type) ||
        !take(&type, "type ") || !take_number(&type, 10, &number) ||
        number != (size_t)types->count || !take(&type, " ") || !type.size)
      return false;
    ARRAY_PUSH(types->items, types->count, type);
  }
  if (count != (size_t)types->count)
    return false;
  for (int i = 1; i < types->count; i++)
    read_methods(unit, types->items[i]);
  return true;
}

static bool take_heading(struct unit *unit, struct text *data) {
  struct text name, line;
  if (!take(data, "v3;\npackage ") || !take_until(data, "\n", &name) ||
      !take_until(data, "\n", &line))
    return false;
  bool prefixed = take(&line, "prefix ");
  if (!prefixed && !take(&line, "pkgpath "))
    return false;
  append(&unit->path, line);
  if (prefixed) {
    append_string(&unit->path, ".");
    append(&unit->path, name);
  }
  return true;
}

/* LINE is "NAME PATH", and perhaps more. */
static bool add_import(struct unit *unit, struct text line) {
  struct text name, path;
  if (!take_until(&line, " ", &name))
    return false;
  if (!take_until(&line, " ", &path))
    path = line;
  ARRAY_PUSH(unit->imports, unit->import_count, path);
  return true;
}

static bool take_unit(struct unit *unit, struct text *data) {
  struct text line;
  bool understood = take_heading(unit, data);
  while (understood && take_declaration(data, &line)) {
    if (take(&line, "checksum "))
      return true;
    if (take(&line, "func "))
      read_function(unit, line);
    else if (take(&line, "import ") || take(&line, "indirectimport "))
      understood = add_import(unit, line);
    else if (take(&line, "types "))
      understood = take_types(unit, line, data);
    else
      understood = take(&line, "package ") || take(&line, "init") ||
                   take(&line, "const ") || take(&line, "var ");
  }
  return false;
}

void read_export_data(struct text data, struct tagged_functions *functions) {
  for (bool more = true; more;) {
    struct unit unit = {.functions = functions};
    more = take_unit(&unit, &data);
    free(unit.path.data);
    free(unit.imports);
    free(unit.types.items);
  }
}

bool read_symbol_prefix(struct text data, struct bytes *prefix) {
  struct unit unit = {0};
  bool read =
      take_heading(&unit, &data) && append_mangled(prefix, own_path(&unit));
  free(unit.path.data);
  return read;
}
