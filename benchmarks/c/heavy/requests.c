/* The core of an HTTP server, without sockets: parses each request's text,
   routes it to a handler, and renders the response.
   Usage: requests [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

struct pair {
  char *name, *value;
  struct pair *next;
};

struct buffer {
  char *text;
  size_t length, capacity;
};

struct request {
  char *method, *path;
  struct pair *query, *headers, *cookies;
};

struct response {
  int status;
  struct pair *headers;
  struct buffer body;
};

struct route {
  const char *method, *prefix;
  void (*handle)(const struct request *, struct response *);
};

static void *checked(void *block) {
  if (!block) {
    perror("requests");
    exit(1);
  }
  return block;
}

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

static uint32_t hash_text(const char *text) {
  uint32_t hash = 2166136261U;
  for (; *text; text++)
    hash = (hash ^ (unsigned char)*text) * 16777619U;
  return hash;
}

static void append(struct buffer *buffer, const char *text) {
  size_t length = strlen(text);
  if (buffer->length + length >= buffer->capacity) {
    buffer->capacity = 2 * (buffer->length + length) + 32;
    buffer->text = checked(realloc(buffer->text, buffer->capacity));
  }
  memcpy(buffer->text + buffer->length, text, length + 1);
  buffer->length += length;
}

/* The list takes over both strings. */
static void pairs_add(struct pair **list, char *name, char *value) {
  struct pair *pair = checked(malloc(sizeof *pair));
  *pair = (struct pair){name, value, NULL};
  while (*list)
    list = &(*list)->next;
  *list = pair;
}

static const char *pairs_get(const struct pair *list, const char *name) {
  for (; list; list = list->next)
    if (strcasecmp(list->name, name) == 0)
      return list->value;
  return "";
}

static void pairs_free(struct pair *list) {
  for (struct pair *next; list; list = next) {
    next = list->next;
    free(list->name);
    free(list->value);
    free(list);
  }
}

/* Copies the text before the first of the stops, and moves past them. */
static char *take_until(const char **text, const char *stops) {
  size_t length = strcspn(*text, stops);
  char *copy = checked(strndup(*text, length));
  *text += length + strspn(*text + length, stops);
  return copy;
}

static struct pair *parse_pairs(const char *text, const char *after_name,
                                const char *after_value) {
  struct pair *list = NULL;
  while (*text) {
    char *name = take_until(&text, after_name);
    pairs_add(&list, name, take_until(&text, after_value));
  }
  return list;
}

static struct request *request_parse(const char *text) {
  struct request *request = checked(malloc(sizeof *request));
  request->method = take_until(&text, " ");
  char *target = take_until(&text, " ");
  const char *rest = target;
  request->path = take_until(&rest, "?");
  request->query = parse_pairs(rest, "=", "&");
  free(target);
  text += strcspn(text, "\r\n");
  request->headers = parse_pairs(text + strspn(text, "\r\n"), ": ", "\r\n");
  request->cookies =
      parse_pairs(pairs_get(request->headers, "cookie"), "=", "; ");
  return request;
}

static void request_free(struct request *request) {
  free(request->method);
  free(request->path);
  pairs_free(request->query);
  pairs_free(request->headers);
  pairs_free(request->cookies);
  free(request);
}

static void set_header(struct response *response, const char *name,
                       const char *value) {
  pairs_add(&response->headers, checked(strdup(name)), checked(strdup(value)));
}

static void show_user(const struct request *request,
                      struct response *response) {
  set_header(response, "Content-Type", "application/json");
  append(&response->body, "{\"path\":\"");
  append(&response->body, request->path);
  append(&response->body, "\",\"theme\":\"");
  append(&response->body, pairs_get(request->cookies, "theme"));
  append(&response->body, "\"}");
}

static void search(const struct request *request, struct response *response) {
  set_header(response, "Content-Type", "text/html");
  set_header(response, "Cache-Control", "max-age=60");
  long limit = strtol(pairs_get(request->query, "limit"), NULL, 10);
  for (long i = 0; i < limit; i++) {
    append(&response->body, "<li>A result for ");
    append(&response->body, pairs_get(request->query, "q"));
    append(&response->body, "</li>\n");
  }
}

static void log_in(const struct request *request, struct response *response) {
  response->status = 303;
  set_header(response, "Location", pairs_get(request->query, "next"));
  set_header(response, "Set-Cookie", pairs_get(request->headers, "cookie"));
}

static struct response *respond(const struct request *request) {
  static const struct route routes[] = {{"GET", "/users/", show_user},
                                        {"GET", "/search", search},
                                        {"POST", "/login", log_in}};
  struct response *response = checked(calloc(1, sizeof *response));
  set_header(response, "X-Request-Id",
             pairs_get(request->headers, "x-request-id"));
  for (size_t i = 0; i < sizeof routes / sizeof *routes; i++)
    if (strcmp(request->method, routes[i].method) == 0 &&
        strncmp(request->path, routes[i].prefix, strlen(routes[i].prefix)) ==
            0) {
      response->status = 200;
      routes[i].handle(request, response);
      return response;
    }
  response->status = 404;
  append(&response->body, "There is no such page.\n");
  return response;
}

/* The caller frees the result. */
static char *response_render(const struct response *response) {
  struct buffer out = {0};
  char start[80];
  snprintf(start, sizeof start, "HTTP/1.1 %d \r\nContent-Length: %zu\r\n",
           response->status, response->body.length);
  append(&out, start);
  for (const struct pair *pair = response->headers; pair; pair = pair->next) {
    append(&out, pair->name);
    append(&out, ": ");
    append(&out, pair->value);
    append(&out, "\r\n");
  }
  append(&out, "\r\n");
  if (response->body.text)
    append(&out, response->body.text);
  return out.text;
}

static void response_free(struct response *response) {
  pairs_free(response->headers);
  free(response->body.text);
  free(response);
}

static void write_request(char *text, size_t size, long number) {
  static const char *const starts[] = {
      "GET /users/",
      "GET /search?q=green+tea&lang=en&limit=", "POST /login?next=/users/",
      "GET /old-page/"};
  const char *start = starts[random_below(7) / 2];
  snprintf(text, size,
           "%s%u HTTP/1.1\r\nHost: shop.example\r\nAccept: */*\r\n"
           "User-Agent: Browser/5.0 (X11; Linux x86_64)\r\n"
           "Accept-Encoding: gzip, deflate\r\nX-Request-Id: %ld\r\n"
           "Cookie: visitor=%lx; theme=dark; consent=no\r\n\r\n",
           start, random_below(20), number, number * 7919);
}

int main(int argc, char **argv) {
  long requests = (long)(700000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (requests < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long found = 0, bytes = 0, checksum = 0;
  for (long i = 0; i < requests; i++) {
    char text[512];
    write_request(text, sizeof text, i);
    struct request *request = request_parse(text);
    struct response *response = respond(request);
    char *reply = response_render(response);
    found += response->status != 404;
    bytes += strlen(reply);
    checksum = checksum * 31 + hash_text(reply);
    free(reply);
    response_free(response);
    request_free(request);
  }
  printf("%ld requests, %lu found, %lu bytes\n", requests, found, bytes);
  printf("checksum %lx\n", checksum);
  return 0;
}
