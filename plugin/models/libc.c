/* Finds a function of the C library in its tables, and reads formats.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "libc.h"

#include <stdbool.h>
#include <string.h>

const struct model_table *const libc_tables[] = {
    &builtin_models, &math_models,   &stdio_models, &system_models,
    &text_models,    &thread_models, NULL};

static bool is_atomic_size(const char *suffix) {
  static const char *const sizes[] = {"_1", "_2", "_4", "_8", "_16"};
  for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++)
    if (strcmp(suffix, sizes[i]) == 0)
      return true;
  return false;
}

static const struct model *find_atomic(const char *name) {
  char stem[40] = "";
  const char *suffix = strrchr(name, '_');
  if (!suffix || !is_atomic_size(suffix) ||
      (size_t)(suffix - name) >= sizeof stem)
    return NULL;
  memcpy(stem, name, (size_t)(suffix - name));
  return search_models(atomic_models.rows, atomic_models.count, stem);
}

const struct model *find_libc_model(const char *name) {
  const struct model *model = find_atomic(name);
  for (const struct model_table *const *t = libc_tables; !model && *t; t++)
    model = search_models((*t)->rows, (*t)->count, name);
  return model;
}

static bool is_one_of(char c, const char *set) { return c && strchr(set, c); }

size_t printf_roles(const char *format, char *roles, size_t room) {
  size_t count = 0;
  for (const char *at = strchr(format, '%'); at; at = strchr(at + 1, '%')) {
    const char *end = at + 1 + strspn(at + 1, "#0123456789-+ '.*hlLjzt");
    if (!is_one_of(*end, "%mnsdiouxXeEfFgGaAcp"))
      break;
    for (; at < end; at++)
      if (*at == '*' && count < room)
        roles[count++] = ROLE_GLOBAL;
    if (!is_one_of(*at, "%m") && count < room)
      roles[count++] = is_one_of(*at, "ns") ? ROLE_NONE : ROLE_GLOBAL;
  }
  return count;
}

/* The last character of the conversion at AT, or NULL if it is not known. */
static const char *conversion_end(const char *at) {
  if (*at == '[') {
    at += 1 + (at[1] == '^');
    return *at ? strchr(at + 1, ']') : NULL;
  }
  /* Before C99, glibc's %as was what %ms is. */
  if (*at == 'a' && is_one_of(at[1], "sS["))
    return NULL;
  return is_one_of(*at, "%nsdiouxXeEfFgGaAcp") ? at : NULL;
}

static char scanned_role(char conversion, bool has_width, bool allocates) {
  if (allocates)
    return ROLE_RECEIVER;
  if (is_one_of(conversion, "ns["))
    return ROLE_NONE;
  return conversion == 'c' && has_width ? ROLE_GLOBAL : ROLE_EXTERNAL;
}

size_t scanf_roles(const char *format, char *roles, size_t room) {
  size_t count = 0;
  for (const char *at = strchr(format, '%'); at; at = strchr(at + 1, '%')) {
    bool assigns = *++at != '*';
    at += !assigns;
    size_t digits = strspn(at, "0123456789");
    at += digits;
    bool allocates = *at == 'm';
    at += allocates;
    at += strspn(at, "hlLjzt");
    char conversion = *at;
    at = conversion_end(at);
    if (!at)
      break;
    if (assigns && conversion != '%' && count < room)
      roles[count++] = scanned_role(conversion, digits > 0, allocates);
  }
  return count;
}
