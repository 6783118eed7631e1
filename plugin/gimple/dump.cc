/* -fdump-ipa-rbmm; docs/design.md explains how to read it.
   SPDX-License-Identifier: GPL-3.0-or-later */
#include "operand.h"

static const char *function_name(const unit *u, int number) {
  static char name[sizeof "dispatcher" + 3 * sizeof number];
  if (u->functions[number].node)
    return symbol_name(u->functions[number].node->decl);
  snprintf(name, sizeof name, "dispatcher%d", number);
  return name;
}

static void print_location(FILE *out, location_t location) {
  expanded_location at = expand_location(location);
  fprintf(out, "%s:%d", at.file ? at.file : "?", at.line);
}

static void dump_parameters(FILE *out, const unit *u, int number) {
  const function_info *info = &u->functions[number];
  for (int p = 0; p < info->regions.count; p++) {
    fprintf(out, "  region parameter r%d:", p);
    for (int i = 0; i < u->procedures[number].summary.node_count; i++)
      if (info->regions.of_node[i] == p)
        fprintf(out, " n%d", i);
    if (info->regions.shares && p == info->regions.allocating)
      fputs(u->is_go ? " shared with goroutines" : " shared with threads", out);
    fputs(info->removes & region_bit(p) ? " removable\n" : "\n", out);
  }
}

static void dump_analysis(FILE *out, const unit *u) {
  for (int number = 0; number < u->count; number++) {
    const procedure *p = &u->procedures[number];
    fprintf(out, "\n;; constraints of %s\n", function_name(u, number));
    for (int i = 0; i < p->constraints.count; i++) {
      const constraint *c = &p->constraints.items[i];
      fputs("  ", out);
      print_constraint(out, c,
                       c->kind == CONSTRAINT_CALL ? function_name(u, c->value)
                                                  : NULL);
      fputc('\n', out);
    }
    fprintf(out, ";; summary of %s\n", function_name(u, number));
    print_summary(out, &p->summary);
    dump_parameters(out, u, number);
  }
}

static void print_placed_reason(FILE *out, reason why) {
  print_reason(out, why);
  fputs(", at ", out);
  print_location(out, why.location);
}

static void print_binding(FILE *out, const unit *u, const variant *v,
                          const binding *b) {
  if (real_regions(v) & region_bit(b->region)) {
    fprintf(out, "region r%d%s", b->region, b->protect ? " protected" : "");
    return;
  }
  fputs("global", out);
  if (b->region != GLOBAL_REGION) {
    fprintf(out, " (r%d, for which no caller has a region", b->region);
  } else if (b->why.cause) {
    fputs(" (", out);
    print_placed_reason(out, b->why);
  } else {
    return;
  }
  reason root = root_reason(u, v, b);
  if (root.cause != b->why.cause || root.location != b->why.location) {
    fputs("; in a caller: ", out);
    print_placed_reason(out, root);
  }
  fputc(')', out);
}

static void print_list(FILE *out, const site *s) {
  fputs("list", out);
  for (region_set rest = s->listed; rest; rest &= rest - 1)
    fprintf(out, " r%d", ctz_hwi(rest));
}

static void dump_site(FILE *out, const unit *u, const variant *v,
                      const site *s) {
  if (!binding_count(u, s) || s->gets_no_regions)
    return;
  fputs(s->library ? "  allocate " : s->stmt ? "  call " : "  target", out);
  if (s->stmt)
    print_location(out, gimple_location(s->stmt));
  fprintf(out,
          " %s:", s->library ? s->library->name : function_name(u, s->callee));
  for (int p = 0; p < binding_count(u, s); p++) {
    fputs(p ? ", " : " ", out);
    const parameters *regions = &u->functions[s->callee].regions;
    if (!s->library && regions->shares && p == regions->allocating)
      print_list(out, s);
    else
      print_binding(out, u, v, &s->bindings[p]);
  }
  fputc('\n', out);
}

static void dump_sharing(FILE *out, const site *s) {
  for (region_set rest = s->shared; rest; rest &= rest - 1) {
    fprintf(out, "  %s r%d at ",
            s->handed & rest & -rest ? "hand over" : "share", ctz_hwi(rest));
    print_location(out, gimple_location(s->stmt));
    fputc('\n', out);
  }
}

static void dump_free(FILE *out, const unit *u, const variant *v,
                      const site *s) {
  if (!s->freed)
    return;
  fputs("  free ", out);
  print_location(out, gimple_location(s->stmt));
  fprintf(out, " %s: %s\n",
          s->library ? s->library->name : function_name(u, s->callee),
          is_skipped(v, s) ? "dead" : "runs");
}

static void dump_step(FILE *out, const unit *u, const variant *v,
                      const step *s) {
  for (region_set rest = s->regions; rest; rest &= rest - 1) {
    fprintf(out, "  %s r%d ",
            s->kind == STEP_CREATE ? "create"
            : s->kind == STEP_TURN ? "turn"
                                   : "remove",
            ctz_hwi(rest));
    if (s->on_edge) {
      fprintf(out, "on edge %d->%d", s->on_edge->src->index,
              s->on_edge->dest->index);
    } else {
      fputs(s->after ? "after " : "before ", out);
      print_location(out, gimple_location(s->stmt));
    }
    bool dense = has_collector(u) && s->kind == STEP_CREATE &&
                 !(v->sparse & rest & -rest);
    if (s->kind == STEP_CREATE && v->finite & rest & -rest)
      fprintf(out, " finite, %d bytes\n", (int)v->bounds[ctz_hwi(rest)]);
    else if (s->kind == STEP_CREATE && v->sole & rest & -rest)
      fputs(" finite, one object\n", out);
    else if (s->kind == STEP_CREATE && is_unscanned(v, ctz_hwi(rest)))
      fputs(" closed, dense\n", out);
    else
      fputs(dense ? " dense\n" : "\n", out);
  }
}

static void dump_placement(FILE *out, const unit *u, const variant *v) {
  fprintf(out, "\n;; placement in %s (%s): %d region parameters, %d local\n",
          function_name(u, v->function), v->is_clone ? "clone" : "original",
          v->parameter_count, v->region_count - v->parameter_count);
  for (int i = 0; i < v->lowered.site_count; i++) {
    dump_site(out, u, v, &v->lowered.sites[i]);
    dump_sharing(out, &v->lowered.sites[i]);
    dump_free(out, u, v, &v->lowered.sites[i]);
  }
  for (int i = 0; i < v->dead_loop_count; i++)
    if (can_skip(v, v->dead_loops[i].freed))
      fprintf(out, "  dead loop at block %d\n",
              v->dead_loops[i].entry->dest->index);
  for (int i = 0; i < v->step_count; i++)
    dump_step(out, u, v, &v->steps[i]);
}

void dump_unit(FILE *out, const unit *u) {
  for (int i = 0; i < u->open_call_count; i++) {
    fputs(";; the function called at ", out);
    print_location(out, u->open_calls[i].location);
    fputs(" is ", out);
    print_placed_reason(out, u->open_calls[i].why);
    fputc('\n', out);
  }
  dump_analysis(out, u);
  for (int i = 0; i < u->variant_count; i++)
    dump_placement(out, u, u->variants[i]);
  fputs("\n;; end of placement\n", out);
}
