/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "plan.h"

#include <libiberty/libiberty.h>
#include <string.h>

#include "link.h"

#define AUTO_LTO " -fplugin-arg-rbmm-auto-lto "
/* With one partition there is nothing to gain from writing it out. */
#define UNPARTITIONED " -flto-partition=none "

static void add(struct words *words, const char *options) {
  add_pieces(words, options, " ");
}

/* The objects keep their machine code, for tools and linkers that know no LTO.
   With `auto`, a link by another compiler gives no advice on parallel jobs. */
static void plan_compilation(struct plan *plan, const struct command *c) {
  if (c->lto == LTO_UNSAID && !c->defeats_lto && c->c_sources &&
      !c->other_sources)
    add(&plan->options, "-flto=auto -ffat-lto-objects" AUTO_LTO);
}

static bool is_one_unit(const struct command *c, const struct link *link) {
  return c->links && c->c_sources == 1 && !c->assembler_sources &&
         !c->other_sources && link->only_libc && !c->exports;
}

/* The linker joins LTO sections too, for the final link to use. They must stand
   for all the code, as other compilers' links then ignore the machine code. */
static bool can_join_sections(const struct command *c,
                              const struct link *link) {
  return c->joins && !link->objects.any_plain && !c->c_sources &&
         !c->assembler_sources && !c->other_sources;
}

static void add_link_options(struct words *words, const struct command *c,
                             const struct link *link) {
  if (c->uses_plugin && !c->chose_partition)
    add(words, UNPARTITIONED);
  /* LTO hides calls to malloc from the linker until it has chosen libc's. */
  for (int i = 0; i < link->allocator.count; i++)
    add_word(words, concat("-Wl,-u,", link->allocator.at[i], NULL));
}

static void plan_automatic_lto(struct plan *plan, const struct command *c,
                               const struct link *link) {
  bool compiles_c = c->links && c->c_sources && !c->other_sources;
  if (!compiles_c && !link->objects.any_fat) {
    /* GCC may yet find LTO sections in a library of the system's. */
    if (c->links && !c->other_sources && !c->assembler_sources)
      add(&plan->options, UNPARTITIONED AUTO_LTO "-w");
    return;
  }
  add(&plan->options, "-fno-lto");
  if (c->uses_plugin)
    add(&plan->options, "-fplugin-arg-rbmm-provisional");
  add(&plan->second_options, AUTO_LTO "-w");
  if (compiles_c)
    add(&plan->second_options, "-flto");
  if (c->joins)
    add(&plan->second_options, "-flinker-output=nolto-rel");
  add_link_options(&plan->second_options, c, link);
  plan->needs_second = c->has_require || link->objects.require;
  plan->shows_second =
      c->verbose || c->explains || link->objects.explain || plan->needs_second;
}

static bool has_no_lto(const struct plan *plan) {
  return plan->options.count && strcmp(plan->options.at[0], "-fno-lto") == 0;
}

static void plan_link(struct plan *plan, const struct command *c) {
  struct link link = examine_link(c);
  plan->own_allocator = link.allocator.count;
  if (link.objects.any_slim ||
      (c->lto == LTO_ASKED && !link.objects.need_machine_code))
    add_link_options(&plan->options, c, &link);
  else if (!c->defeats_lto && is_one_unit(c, &link))
    add(&plan->options, "-fplugin-arg-rbmm-whole-program");
  else if (c->defeats_lto || link.defeats_lto || c->reads_a_stream ||
           can_join_sections(c, &link))
    add(&plan->options, "-fno-lto");
  else
    plan_automatic_lto(plan, c, &link);
  plan->skips_requirement = c->links && link.objects.require &&
                            !plan->needs_second && has_no_lto(plan);
}

struct plan plan_for(const struct command *c) {
  struct plan plan = {0};
  bool makes_code = c->compiles || c->joins || c->links;
  if (!makes_code)
    return plan;
  if (c->lto == LTO_REFUSED || c->imports) {
    add(&plan.options, "-fno-lto");
    plan.skips_requirement = c->links && examine_link(c).objects.require;
  } else if (c->compiles) {
    plan_compilation(&plan, c);
  } else {
    plan_link(&plan, c);
  }
  return plan;
}
