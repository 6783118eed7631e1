/* The words of a Go value that may hold pointers, and their kinds.
   SPDX-License-Identifier: GPL-3.0-or-later

   An interface brings objects of many types into one node, where a string in
   one may lie at the offset of a method table in another. To keep those apart,
   an access to a pointer field covers only one byte of its word, the *lane* of
   that kind of pointer. Any other access covers all eight, and so joins them.

   This takes a word that is accessed as a field to have that field's type. So
   it is off in a package that may depend on `unsafe`, other than through the
   standard library. Summaries in object files have the lanes built in. */
#ifndef RBMM_WORDS_H
#define RBMM_WORDS_H

#include "unit.h"

enum lane {
  LANE_ALL,
  LANE_OTHER,
  LANE_BYTES, /* points at no pointers */
  LANE_METHODS,
  LANE_DESCRIPTOR,
  LANE_OBJECT,     /* an interface's data */
  LANE_INTERFACES, /* points at interfaces */
  LANE_CONTENTS,   /* what a map or channel holds, as modelled */
  /* These are C's, and stand for planes; see planes.h. */
  LANE_C_POINTER,
  LANE_C_NUMBER,
  LANE_C_STRUCTURE, /* each member is in that of its own type */
};

lane lane_of(const unit *u, tree field);
/* Makes every edge of SUMMARY cover whole words. */
void join_lanes(summary *summary);

/* A pointer, a number that may carry one, or a whole array of such things. */
struct pointer_word {
  int64_t offset, size;
  tree type;
  tree field; /* NULL if it is the whole value */
};

/* Returns how many TYPE has. *WORDS is to be freed. */
int pointer_words(const unit *u, tree type, pointer_word **words);

/* Whether a scalar of TYPE may hold some of a pointer's bits. */
bool may_carry_pointer(const unit *u, tree type);
bool contains_pointer(tree type);
/* Whether a variable of TYPE can have an address in its initialiser. */
bool may_hold_address(tree type);
/* Whether TYPE is complete, not empty, and can hold no pointer's bits. */
bool is_plain_data(const unit *u, tree type);
/* UNBOUNDED if it is not constant. */
int64_t size_of_type(tree type);
/* FIELD may be NULL. */
bool is_named(tree field, const char *name);

#endif
