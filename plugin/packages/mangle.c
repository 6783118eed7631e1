/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "mangle.h"

#include <stdio.h>

static bool take_character(struct text *text, unsigned *code) {
  struct text first, rest;
  if (!take_bytes(text, 1, &first))
    return false;
  *code = (unsigned char)first.at[0];
  if (*code < 0x80)
    return true;
  int more = 1 + (*code >= 0xe0) + (*code >= 0xf0);
  if (*code < 0xc0 || !take_bytes(text, more, &rest))
    return false;
  *code &= 0x3fu >> more;
  for (int i = 0; i < more; i++) {
    if ((rest.at[i] & 0xc0) != 0x80)
      return false;
    *code = *code << 6 | (rest.at[i] & 0x3f);
  }
  return true;
}

static size_t count_plain(struct text text) {
  size_t count = 0;
  for (; count < text.size; count++) {
    char c = text.at[count];
    if ((c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9'))
      break;
  }
  return count;
}

/* gccgo has other short forms, for characters that no import path has. */
static bool take_escaped(struct text *name, struct bytes *symbol) {
  unsigned code;
  if (!take_character(name, &code))
    return false;
  char escape[sizeof "_U00000000"];
  if (code == '_' || code == '.' || code == '/')
    snprintf(escape, sizeof escape, "_%c",
             code == '_'   ? '_'
             : code == '.' ? '0'
                           : '1');
  else
    snprintf(escape, sizeof escape,
             code < 0x80      ? "_x%02x"
             : code < 0x10000 ? "_u%04x"
                              : "_U%08x",
             code);
  append_string(symbol, escape);
  return true;
}

bool append_mangled(struct bytes *symbol, struct text name) {
  if (!name.size)
    return false;
  if (symbol->size)
    append_string(symbol, ".");
  if (name.at[0] >= '0' && name.at[0] <= '9')
    take_escaped(&name, symbol);
  for (;;) {
    struct text plain;
    take_bytes(&name, count_plain(name), &plain);
    append(symbol, plain);
    if (!name.size)
      return true;
    if (!take_escaped(&name, symbol))
      return false;
  }
}
