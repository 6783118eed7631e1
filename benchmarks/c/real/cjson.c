/* Parses generated JSON with cJSON, edits each document, prints it and deletes
   it. Compile it together with the library's cJSON.c.
   Usage: cjson [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cJSON.h"

enum { MOST_EVENTS = 60, LONGEST_EVENT = 320 };

static void *checked(void *block) {
  if (!block) {
    perror("cjson");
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

static char *write_event(char *out) {
  static const char *const kinds[] = {"push", "comment", "review", "release"};
  unsigned id = random_below(1000000);
  out += sprintf(out,
                 "{\"id\": \"e%u\", \"kind\": \"%s\", \"size\": %u,"
                 " \"public\": %s, \"parent\": null,"
                 " \"actor\": {\"login\": \"user%u\", \"verified\": true},"
                 " \"title\": \"Caf\\u00e9 \\\"menu\\\", second draft\","
                 " \"labels\": [\"open\"",
                 id, kinds[id % 4], id % 5000, id % 7 ? "true" : "false",
                 id % 997);
  for (unsigned left = random_below(6); left; left--)
    out += sprintf(out, ", \"area-%u\"", random_below(40));
  return stpcpy(out, "]}");
}

static void write_feed(char *out, long page) {
  out += sprintf(out, "{\"page\": %ld, \"events\": [", page);
  for (unsigned left = 1 + random_below(MOST_EVENTS); left; left--)
    out = stpcpy(write_event(out), left > 1 ? ",\n" : "]}");
}

/* Drops the private events, and adds a summary of the rest. */
static void edit_feed(cJSON *feed) {
  cJSON *events = cJSON_GetObjectItemCaseSensitive(feed, "events");
  cJSON *summary = checked(cJSON_AddObjectToObject(feed, "summary"));
  cJSON *actors = checked(cJSON_AddArrayToObject(summary, "actors"));
  double size = 0;
  for (cJSON *event = events->child, *next; event; event = next) {
    next = event->next;
    if (cJSON_IsFalse(cJSON_GetObjectItemCaseSensitive(event, "public"))) {
      cJSON_Delete(cJSON_DetachItemViaPointer(events, event));
      continue;
    }
    cJSON *actor = cJSON_GetObjectItemCaseSensitive(event, "actor");
    cJSON_AddItemToArray(actors, checked(cJSON_Duplicate(actor, 1)));
    size += cJSON_GetObjectItemCaseSensitive(event, "size")->valuedouble;
  }
  checked(cJSON_AddNumberToObject(summary, "size", size));
}

int main(int argc, char **argv) {
  long feeds = (long)(14000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (feeds < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long read = 0, written = 0, checksum = 0;
  for (long page = 0; page < feeds; page++) {
    char text[(MOST_EVENTS + 1) * LONGEST_EVENT];
    write_feed(text, page);
    cJSON *feed = cJSON_Parse(text);
    if (!feed) {
      fprintf(stderr, "cjson: page %ld does not parse\n", page);
      return 1;
    }
    edit_feed(feed);
    char *printed = checked(cJSON_PrintUnformatted(feed));
    read += strlen(text);
    written += strlen(printed);
    checksum = checksum * 31 + hash_text(printed);
    cJSON_free(printed);
    cJSON_Delete(feed);
  }
  printf("%ld feeds, %lu bytes read, %lu written\n", feeds, read, written);
  printf("checksum %lx\n", checksum);
  return 0;
}
