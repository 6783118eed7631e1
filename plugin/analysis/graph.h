/* The points-to graph, built by unification.
   SPDX-License-Identifier: GPL-3.0-or-later

   A node stands for a set of objects, and a cell for one offset in each of
   them. An edge leads from a range of bytes in a node to the cell that values
   held there may point at. A variable is represented by the cell it may point
   at; one that never holds a pointer has a node that nothing else touches.

   Safety rests on three invariants, for any run of the function:
   1. If a variable holds the address of an object, or bits computed from it,
      the object belongs to the variable's node. A Go string's bytes may be in
      a node that this one has an edge to instead.
   2. If an object holds such a value, an edge over those bytes leads to the
      node of the object pointed at, or else that node is GLOBAL.
   3. An object that code outside the analysis can reach is in a GLOBAL node.
   4. Code that a call may reach through a node is among the targets found for
      that call, or else the node is FOREIGN.
   5. An object that another thread can reach is in a SHARED or GLOBAL node.
   So an object that is not GLOBAL is dead once no live variable reaches it, in
   any thread.

   Precision given up: the order of statements; the direction of assignments;
   the elements of an array, and all offsets that a stride makes equal. */
#ifndef RBMM_GRAPH_H
#define RBMM_GRAPH_H

#include <stdbool.h>
#include <stdint.h>

/* The size of an access that may run to the end of its object. */
#define UNBOUNDED ((int64_t)1 << 60)

enum {
  /* Its objects belong to the global region. All such nodes together are the
     global node; they are kept apart only so that each keeps its reason. */
  NODE_GLOBAL = 1 << 0,
  /* It includes objects of outside code. So what is stored in it is GLOBAL, and
     what is read from it FOREIGN. Its other objects may still be in a region.
     GLOBAL implies this. */
  NODE_FOREIGN = 1 << 1,
  /* The function, or a callee, allocates objects of it. */
  NODE_ALLOCATED = 1 << 2,
  NODE_FREED = 1 << 3,
  /* A pointer held in one of its objects may be overwritten. */
  NODE_REPLACED = 1 << 4,
  /* A thread that the function or a callee starts can reach it. */
  NODE_SHARED = 1 << 5,
  /* It includes constant tables of code, so what it points at has its home. */
  NODE_TABLE = 1 << 6,
  NODE_EXPORTED_FLAGS = (1 << 7) - 1, /* those that object files hold */
  /* A function that takes no regions allocates objects of it. */
  NODE_STRAY = 1 << 7,
  /* A sweeper stores into it; see gimple/sweepers.cc. */
  NODE_STORED = 1 << 8,
};

/* Object files hold these numbers, so new ones go at the end. */
enum cause {
  CAUSE_NONE,
  CAUSE_GLOBAL_VARIABLE,
  CAUSE_UNKNOWN_CALL,
  CAUSE_INDIRECT_CALL,
  CAUSE_VARIADIC,
  CAUSE_LIBRARY,
  CAUSE_ASM,
  CAUSE_ARITHMETIC,
  CAUSE_UNKNOWN_STATEMENT,
  CAUSE_LIMIT,
  CAUSE_OUTSIDE_CODE,
  CAUSE_THREAD,
  CAUSE_TAGS,
  CAUSE_TABLE,
  /* These four concern an allocation site, not a node. */
  CAUSE_CALLER,
  CAUSE_PINNED,
  CAUSE_STACK,
  CAUSE_MIXED,
  CAUSE_KEPT,
  CAUSE_HELD,
  CAUSE_EXPOSED,
  CAUSE_OTHER_TYPE,
  CAUSE_UNSEEN,
  CAUSE_COUNT
};

/* Why a node is GLOBAL or FOREIGN. */
struct reason {
  enum cause cause;
  bool indirect;     /* the cause applies to something that points here */
  unsigned location; /* the caller's notion of a place in the source */
  const char *name;  /* of the variable or function; may be NULL */
};

struct cell {
  int node;
  int64_t offset;
};

struct graph_edge {
  /* A node's edges are sorted by plane, then by range. Within a plane they do
     not overlap. */
  int64_t begin, end;
  struct cell target;
  bool written; /* the function, or a callee, stores a value here */
  /* No pointer, but a guard: it leads from code to what a call passes to that
     code, which is thus GLOBAL wherever the code turns out to be FOREIGN. */
  bool guard;
  /* It is in the plane of C's numeric members, which no stride merges with the
     plane of pointers. An access of any other type has an edge in both. */
  bool numeric;
};

struct node {
  /* Union-find: offset N of this node is offset N + parent.offset of that one.
     The other fields mean something only in a root, which is its own parent. */
  struct cell parent;
  /* If not 0, offsets are taken modulo this; 1 is a collapsed node. */
  int64_t stride;
  unsigned flags;
  /* If not 0, the unit whose code it holds, or whose calls go through it. Each
     unit knows only its own targets, so a node with two homes is FOREIGN. */
  uint64_t home;
  struct reason reason;
  struct graph_edge *edges;
  int edge_count;
};

struct graph {
  struct node *nodes;
  int node_count;
  struct cell *pending; /* pairs that wait to be unified */
  int pending_count;
  bool loses_reads; /* what is read from a FOREIGN node is GLOBAL too */
};

/* Returns the first of COUNT new nodes. A zeroed graph is an empty one. */
int graph_add_nodes(struct graph *graph, int count);
void graph_free(struct graph *graph);

struct cell graph_find(struct graph *graph, struct cell cell);

static inline struct cell cell_of(int node) {
  struct cell cell = {node, 0};
  return cell;
}

static inline int graph_root(struct graph *graph, int node) {
  return graph_find(graph, cell_of(node)).node;
}

void graph_unify(struct graph *graph, struct cell a, struct cell b);
void graph_add_stride(struct graph *graph, int node, int64_t stride);
/* The SIZE bytes at FROM may point at TARGET. */
void graph_add_edge(struct graph *graph, struct cell from, int64_t size,
                    struct cell target, bool written);
/* The same for any EDGE, whose range is taken from FROM. */
void graph_copy_edge(struct graph *graph, struct cell from,
                     struct graph_edge edge);
void graph_mark(struct graph *graph, int node, unsigned flags,
                struct reason reason);
void graph_set_home(struct graph *graph, int node, uint64_t home);

/* Marks what is below a FOREIGN node, and makes what is below a SHARED one
 * SHARED. Queries come after this. */
void graph_spread(struct graph *graph);

/* Given a bit set for each root, adds to it the sets of all the nodes that it
   reaches, or of all that reach it. Nothing enters a GLOBAL node or leaves a
   FOREIGN one, and only the last follows guards. */
void graph_gather(struct graph *graph, uint64_t *sets);
void graph_scatter(struct graph *graph, uint64_t *sets);
void graph_scatter_guarded(struct graph *graph, uint64_t *sets);

/* The union of SETS over what the SIZE bytes at FROM may point at. */
uint64_t graph_targets(struct graph *graph, struct cell from, int64_t size,
                       const uint64_t *sets);

#endif
