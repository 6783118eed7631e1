/* SPDX-License-Identifier: GPL-3.0-or-later */
#include "print.h"

#include <inttypes.h>

/* A name, where the reason has one, goes between the two parts. */
static const struct {
  const char *before, *after;
} causes[] = {
    [CAUSE_NONE] = {"no reason", ""},
    [CAUSE_GLOBAL_VARIABLE] = {"shared with the global variable", ""},
    [CAUSE_UNKNOWN_CALL] = {"shared with", ", which has no summary"},
    [CAUSE_INDIRECT_CALL] = {"shared with an indirect call", ""},
    [CAUSE_VARIADIC] = {"a variadic argument of", ""},
    [CAUSE_LIBRARY] = {"kept, read or written by", ""},
    [CAUSE_ASM] = {"an operand of asm", ""},
    [CAUSE_ARITHMETIC] = {"lost in integer arithmetic", ""},
    [CAUSE_UNKNOWN_STATEMENT] = {"used in a statement that is not modelled",
                                 ""},
    [CAUSE_LIMIT] = {"past a limit of the analysis", ""},
    [CAUSE_OUTSIDE_CODE] = {"passed to a method or function value that may be "
                            "outside code",
                            ""},
    [CAUSE_THREAD] =
        {"shared with a goroutine or thread whose regions cannot be counted",
         ""},
    [CAUSE_TAGS] = {"may be kept by", ", as far as its escape tags tell"},
    [CAUSE_TABLE] = {"of a type whose methods have no summaries", ""},
    [CAUSE_CALLER] = {"outlives the call, and the caller gives no region", ""},
    [CAUSE_PINNED] = {"in a function that cannot hold regions", ""},
    [CAUSE_STACK] = {"a region would cost a recursion too much stack", ""},
    [CAUSE_MIXED] = {"allocated with objects of another lifetime", ""},
    [CAUSE_KEPT] = {"kept, freed or reallocated by", ""},
    [CAUSE_EXPOSED] =
        {"passed to or from a function that outside code can call", ""},
    [CAUSE_OTHER_TYPE] = {"mixed with a function of another type", ""},
    [CAUSE_HELD] = {"left to malloc, as the collector may not see who holds it",
                    ""},
    [CAUSE_UNSEEN] = {"left to the collector, which may not see who holds it",
                      ""},
};

void print_reason(FILE *out, struct reason reason) {
  if (reason.indirect)
    fputs("reachable from something ", out);
  fputs(causes[reason.cause].before, out);
  if (reason.cause == CAUSE_VARIADIC && !reason.name)
    fputs(" this function", out);
  if (reason.name)
    fprintf(out, " '%s'", reason.name);
  fputs(causes[reason.cause].after, out);
}

static void print_flags(FILE *out, unsigned flags, struct reason reason) {
  static const char *const names[] = {"global", "foreign",  "allocated",
                                      "freed",  "replaced", "shared",
                                      "table",  "stray",    "stored"};
  for (unsigned bit = 0; bit < sizeof names / sizeof *names; bit++)
    if (flags >> bit & 1)
      fprintf(out, " %s", names[bit]);
  if (flags & (NODE_GLOBAL | NODE_FOREIGN)) {
    fputs(" (", out);
    print_reason(out, reason);
    fputc(')', out);
  }
}

static void print_range(FILE *out, int64_t begin, int64_t size) {
  fprintf(out, "[%" PRId64 ":", begin);
  if (size < UNBOUNDED / 2)
    fprintf(out, "%" PRId64, begin + size);
  fputc(']', out);
}

void print_constraint(FILE *out, const struct constraint *c,
                      const char *callee) {
  switch (c->kind) {
  case CONSTRAINT_COPY:
    fprintf(out, "v%d = v%d + %" PRId64, c->value, c->pointer, c->offset);
    break;
  case CONSTRAINT_STRIDE:
    fprintf(out, "v%d moves by %" PRId64, c->pointer, c->size);
    break;
  case CONSTRAINT_LOAD:
    fprintf(out, "v%d = v%d", c->value, c->pointer);
    print_range(out, c->offset, c->size);
    break;
  case CONSTRAINT_STORE:
    fprintf(out, "v%d", c->pointer);
    print_range(out, c->offset, c->size);
    fprintf(out, " = v%d", c->value);
    break;
  case CONSTRAINT_MARK:
    fprintf(out, "v%d is", c->pointer);
    print_flags(out, c->flags, c->reason);
    break;
  case CONSTRAINT_CALL:
    fprintf(out, "call %s, boxes from v%d", callee, c->pointer);
    break;
  case CONSTRAINT_STATIC:
    fprintf(out, "v%d = static %d", c->pointer, c->value);
    break;
  case CONSTRAINT_HOME:
    fprintf(out, "v%d is code", c->pointer);
    break;
  case CONSTRAINT_GUARD:
    fprintf(out, "v%d is passed to the code at v%d", c->value, c->pointer);
    break;
  }
}

static void print_name(FILE *out, const struct summary *summary, int node) {
  if (node >= summary->box_count)
    fprintf(out, "n%d", node);
  else if (node >= BOX_FIRST_ARGUMENT)
    fprintf(out, "argument%d", node - BOX_FIRST_ARGUMENT + 1);
  else
    fputs(node == BOX_RESULT ? "result" : "chain", out);
}

void print_summary(FILE *out, const struct summary *summary) {
  for (int i = summary->box_count; i < summary->node_count; i++) {
    const struct summary_node *node = &summary->nodes[i];
    fprintf(out, "  node n%d", i);
    if (node->stride)
      fprintf(out, " stride %" PRId64, node->stride);
    print_flags(out, node->flags, node->reason);
    fputs(node->home ? " code\n" : "\n", out);
  }
  for (int i = 0; i < summary->edge_count; i++) {
    const struct graph_edge *edge = &summary->edges[i].edge;
    fputs("  edge ", out);
    print_name(out, summary, summary->edges[i].from);
    if (edge->guard)
      fputs(" guard", out);
    else
      print_range(out, edge->begin, edge->end - edge->begin);
    if (edge->numeric)
      fputs(" numeric", out);
    fputs(edge->written ? " written ->" : " ->", out);
    if (edge->target.node == SUMMARY_GLOBAL)
      print_flags(out, NODE_GLOBAL, summary->edges[i].reason);
    else
      fprintf(out, " n%d + %" PRId64, edge->target.node, edge->target.offset);
    fputc('\n', out);
  }
}
