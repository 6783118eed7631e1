/* Where regions are created, protected and removed.
   SPDX-License-Identifier: GPL-3.0-or-later

   Safety rests on these rules:
   1. A region is removed only where it is not live.
   2. A local region exists on every path to a site that is bound to it.
   3. A function that removes a parameter treats all that it can reach from that
      parameter's boxes, numbers apart, as being in the region. Its caller
      leaves the region unprotected only if it is dead after the call, is passed
      once, and cannot be reached from any other box or from those numbers.
   4. A thread starts with a thread count of every region that it can reach.
      Those of a function's callers are listed in its sharing parameter.

   Precision given up: a variable that can reach a region keeps all of it. */
#ifndef RBMM_PLACEMENT_H
#define RBMM_PLACEMENT_H

#include "liveness.h"

struct lifetimes {
  region_set *reach;  /* by node */
  region_set *needs;  /* by point: what its statement allocates from */
  region_set *live;   /* by point */
  region_set *active; /* by point: live, and perhaps allocated from by now */
};

/* Fills in the rest, given `needs`, and in `reach` each node's own regions. The
   regions in GIVEN exist on entry; those in KEPT must outlast the function. */
void find_lifetimes(flow *f, lifetimes *times, region_set given,
                    region_set kept);
void lifetimes_free(lifetimes *times);

/* For each region, a hash of the allocations and exits that are the first to
   follow its death. Regions that agree in this may as well be one. */
void hash_deaths(const unit *u, const flow *f, const lifetimes *times,
                 uint64_t hashes[MAX_REGIONS]);

/* The regions that one box of S, which is no library call, reaches. */
region_set box_reach(flow *f, const lifetimes *times, const site *s, int box);

/* Decides V's steps, its protections, and what it passes only for removal. */
void place(const unit *u, variant *v, flow *f, const lifetimes *times);

#endif
