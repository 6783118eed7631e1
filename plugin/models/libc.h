/* The tables of the C library, and the roles that only it has.
   SPDX-License-Identifier: GPL-3.0-or-later

   Text ends at a zero byte and every pointer contains one, so the functions on
   text move no pointers. To become text, a pointer must go through printf or
   through arithmetic, and either makes it global. That does not cover wide
   text, where a pointer is two characters, nor fgets, which reads past a zero.

   A call with a row is not outside code, except through ROLE_KEPT and the roles
   that say so. A function has no row if its result may be code, or memory for
   the program's own pointers: signal, dlsym, mmap, pthread_getspecific.

   ROLE_FORMAT also serves for a number that more arguments may follow, as in
   open. Being no format, it spares none of them. */
#ifndef RBMM_LIBC_H
#define RBMM_LIBC_H

#include "model.h"

/* More letters of model.arguments. */
enum libc_role {
  ROLE_END = 'e',        /* gets a pointer into the first argument */
  ROLE_CURSOR = 'z',     /* points at a pointer that moves through the object */
  ROLE_WIDE = 'W',       /* any amount of it is copied to the first argument */
  ROLE_ATTRIBUTES = 'h', /* if it is global, so is the first argument */
  /* The pointer in each of these three may come from outside code. */
  ROLE_BUFFER = 'b',   /* the object, or null for one that libc provides */
  ROLE_RECEIVER = 'r', /* gets a pointer */
  ROLE_GROWN = 'g',    /* points at a pointer that libc reallocates */
  /* An atomic operation concerns the variable at its first argument. */
  ROLE_ATOMIC = 'a',   /* that argument; the result may be the variable's */
  ROLE_STORED = 'w',   /* may become the variable's value */
  ROLE_OPERAND = '+',  /* is combined with that value */
  ROLE_EXPECTED = 'q', /* gets that value */
};

struct model_table {
  const struct model *rows; /* sorted by name */
  size_t count;
};

extern const struct model_table atomic_models, builtin_models, math_models,
    stdio_models, system_models, text_models, thread_models;
/* All of them but the first, up to a NULL. */
extern const struct model_table *const libc_tables[];

/* NULL if there is none. */
const struct model *find_libc_model(const char *name);

/* Each writes to ROLES, which holds ROOM, a role for each argument that FORMAT
   consumes. It stops at anything that it does not understand, and returns the
   number written. */
size_t printf_roles(const char *format, char *roles, size_t room);
size_t scanf_roles(const char *format, char *roles, size_t room);

#endif
