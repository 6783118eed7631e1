/* Why objects are global, step by step and in the source's own names.
   SPDX-License-Identifier: GPL-3.0-or-later */
#ifndef RBMM_CHAIN_H
#define RBMM_CHAIN_H

#include "outcomes.h"

struct chain_step {
  location_t location;
  const char *text;
};

struct chain {
  auto_vec<chain_step> steps;
  const char *reason, *advice;
};

/* It keeps the traces of the functions that it has told of. No body may have
   been rewritten. */
struct narrator {
  const unit *u;
  hash_map<const constraint *, trace *> traces;
  caller_map callers;

  explicit narrator(const unit *whole);
  ~narrator();
};

/* PATH is that of an outcome of KIND, which is global or outside. */
void tell_chain(narrator *n, const vec<choice> &path, outcome_kind kind,
                chain *out);
/* For an allocation at LOCATION that was not analysed. */
void tell_plainly(location_t location, const char *reason, const char *advice,
                  chain *out);

/* print_reason, with the source's names. */
const char *reason_text(const unit *u, reason why);
/* Never NULL. */
const char *callee_label(const unit *u, const site *s);

#endif
