/* Answers route queries on a road network that lives for the whole run. Each
   query is Dijkstra's search with a hash map, a heap and a path of its own.
   Usage: graph-search [SCALE] */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { SIDE = 300, REACH = 14 };

struct edge {
  int to, cost;
};

struct vertex {
  struct edge *edges;
  int degree;
};

struct graph {
  struct vertex *vertices;
  int size;
};

struct visit {
  int vertex, distance;
  bool settled;
  struct visit *from, *next_in_bucket;
};

struct map {
  struct visit **buckets;
  size_t bucket_count, size;
};

struct candidate {
  int distance;
  struct visit *visit;
};

struct heap {
  struct candidate *items;
  size_t size, capacity;
};

struct path {
  int *vertices;
  size_t length, capacity, visited;
  int cost;
};

static void *checked(void *block) {
  if (!block) {
    perror("graph-search");
    exit(1);
  }
  return block;
}

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

static void add_edge(struct vertex *from, int to, int cost) {
  from->edges =
      checked(realloc(from->edges, (from->degree + 1) * sizeof *from->edges));
  from->edges[from->degree++] = (struct edge){to, cost};
}

static void add_road(struct graph *graph, int a, int b) {
  int cost = 10 + random_below(30);
  add_edge(&graph->vertices[a], b, cost);
  add_edge(&graph->vertices[b], a, cost);
}

static struct graph *graph_create(void) {
  struct graph *graph = checked(malloc(sizeof *graph));
  graph->size = SIDE * SIDE;
  graph->vertices = checked(calloc(graph->size, sizeof *graph->vertices));
  for (int i = 0; i < graph->size; i++) {
    if (i % SIDE)
      add_road(graph, i, i - 1);
    if (i >= SIDE)
      add_road(graph, i, i - SIDE);
  }
  return graph;
}

static void graph_destroy(struct graph *graph) {
  for (int i = 0; i < graph->size; i++)
    free(graph->vertices[i].edges);
  free(graph->vertices);
  free(graph);
}

static struct map *map_create(void) {
  struct map *map = checked(calloc(1, sizeof *map));
  map->bucket_count = 16;
  map->buckets = checked(calloc(map->bucket_count, sizeof(struct visit *)));
  return map;
}

static struct visit **map_bucket(const struct map *map, int vertex) {
  return &map->buckets[(vertex * 2654435761U >> 8) & (map->bucket_count - 1)];
}

static void map_link(struct map *map, struct visit *visit) {
  struct visit **bucket = map_bucket(map, visit->vertex);
  visit->next_in_bucket = *bucket;
  *bucket = visit;
}

static void map_grow(struct map *map) {
  struct visit **old = map->buckets;
  size_t old_count = map->bucket_count;
  map->bucket_count *= 2;
  map->buckets = checked(calloc(map->bucket_count, sizeof(struct visit *)));
  for (size_t i = 0; i < old_count; i++)
    for (struct visit *visit = old[i], *next; visit; visit = next) {
      next = visit->next_in_bucket;
      map_link(map, visit);
    }
  free(old);
}

static struct visit *map_find_or_add(struct map *map, int vertex) {
  struct visit *visit = *map_bucket(map, vertex);
  for (; visit; visit = visit->next_in_bucket)
    if (visit->vertex == vertex)
      return visit;
  if (map->size++ == map->bucket_count)
    map_grow(map);
  visit = checked(malloc(sizeof *visit));
  *visit = (struct visit){.vertex = vertex, .distance = INT32_MAX};
  map_link(map, visit);
  return visit;
}

static void map_destroy(struct map *map) {
  for (size_t i = 0; i < map->bucket_count; i++)
    for (struct visit *visit = map->buckets[i], *next; visit; visit = next) {
      next = visit->next_in_bucket;
      free(visit);
    }
  free(map->buckets);
  free(map);
}

static void heap_push(struct heap *heap, struct visit *visit) {
  if (heap->size == heap->capacity) {
    heap->capacity = heap->capacity ? 2 * heap->capacity : 8;
    heap->items =
        checked(realloc(heap->items, heap->capacity * sizeof *heap->items));
  }
  size_t i = heap->size++;
  for (; i && heap->items[(i - 1) / 2].distance > visit->distance;
       i = (i - 1) / 2)
    heap->items[i] = heap->items[(i - 1) / 2];
  heap->items[i] = (struct candidate){visit->distance, visit};
}

static struct visit *heap_pop(struct heap *heap) {
  struct candidate *items = heap->items, last = items[--heap->size];
  struct visit *nearest = items[0].visit;
  size_t i = 0;
  for (size_t child; (child = 2 * i + 1) < heap->size; i = child) {
    if (child + 1 < heap->size &&
        items[child + 1].distance < items[child].distance)
      child++;
    if (items[child].distance >= last.distance)
      break;
    items[i] = items[child];
  }
  items[i] = last;
  return nearest;
}

static void path_append(struct path *path, int vertex) {
  if (path->length == path->capacity) {
    path->capacity = path->capacity ? 2 * path->capacity : 4;
    path->vertices = checked(
        realloc(path->vertices, path->capacity * sizeof *path->vertices));
  }
  path->vertices[path->length++] = vertex;
}

static void path_destroy(struct path *path) {
  free(path->vertices);
  free(path);
}

/* The path runs from the goal back to the start. */
static struct path *search(const struct graph *graph, int start, int goal) {
  struct path *path = checked(calloc(1, sizeof *path));
  struct map *visits = map_create();
  struct heap frontier = {0};
  struct visit *here = map_find_or_add(visits, start);
  here->distance = 0;
  heap_push(&frontier, here);
  while (frontier.size && (here = heap_pop(&frontier))->vertex != goal) {
    if (here->settled)
      continue;
    here->settled = true;
    const struct vertex *vertex = &graph->vertices[here->vertex];
    for (int i = 0; i < vertex->degree; i++) {
      struct visit *there = map_find_or_add(visits, vertex->edges[i].to);
      if (here->distance + vertex->edges[i].cost < there->distance) {
        there->distance = here->distance + vertex->edges[i].cost;
        there->from = here;
        heap_push(&frontier, there);
      }
    }
  }
  path->cost = here->distance;
  path->visited = visits->size;
  for (; here; here = here->from)
    path_append(path, here->vertex);
  free(frontier.items);
  map_destroy(visits);
  return path;
}

int main(int argc, char **argv) {
  long queries = (long)(16000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (queries < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  struct graph *graph = graph_create();
  unsigned long cost = 0, visited = 0, checksum = 0;
  for (long i = 0; i < queries; i++) {
    int start = random_below(graph->size - REACH * (SIDE + 1));
    int goal = start + SIDE * random_below(REACH);
    if (start % SIDE < SIDE - REACH)
      goal += random_below(REACH);
    struct path *path = search(graph, start, goal);
    cost += path->cost;
    visited += path->visited;
    for (size_t step = 0; step < path->length; step++)
      checksum = checksum * 31 + path->vertices[step];
    path_destroy(path);
  }
  graph_destroy(graph);
  printf("%ld queries visited %lu vertices\n", queries, visited);
  printf("total cost %lu\nchecksum %lx\n", cost, checksum);
  return 0;
}
