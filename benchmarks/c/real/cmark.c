/* Parses generated Markdown pages with cmark, counts their links and renders
   them as HTML. Compile it together with the library's sources.
   Usage: cmark [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "cmark.h"

enum { MOST_SECTIONS = 12, LONGEST_SECTION = 4096 };

static void *checked(void *block) {
  if (!block) {
    perror("cmark");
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

static char *write_sentence(char *out) {
  static const char *const words[] = {"the",
                                      "server",
                                      "reads",
                                      "each",
                                      "file",
                                      "and",
                                      "then",
                                      "stops",
                                      "a",
                                      "queue",
                                      "*never*",
                                      "**must**",
                                      "`close()`",
                                      "&amp;",
                                      "[the guide][guide]",
                                      "[notes](/notes \"Notes\")"};
  out = stpcpy(out, "Here");
  for (unsigned left = 4 + random_below(10); left; left--) {
    unsigned choices = random_below(3) ? 10 : 16;
    out = stpcpy(stpcpy(out, " "), words[random_below(choices)]);
  }
  return stpcpy(out, ".\n");
}

static char *write_lines(char *out, const char *prefix) {
  for (unsigned left = 1 + random_below(4); left; left--)
    out = write_sentence(stpcpy(out, prefix));
  return stpcpy(out, "\n");
}

static char *write_section(char *out, unsigned number) {
  static const char *const prefixes[] = {"- ", "1. ", "> ", "    ", "> - "};
  out += sprintf(out, "## Step %u\n\n", number);
  out = write_lines(out, "");
  return write_lines(out, prefixes[random_below(5)]);
}

/* Returns the page's length. */
static size_t write_page(char *text, long number) {
  char *out = text + sprintf(text, "# Page %ld\n\n", number);
  unsigned sections = 1 + random_below(MOST_SECTIONS);
  for (unsigned i = 1; i <= sections; i++)
    out = write_section(out, i);
  return stpcpy(out, "[guide]: /guide/index.html\n") - text;
}

static long count_links(cmark_node *document) {
  cmark_iter *iterator = checked(cmark_iter_new(document));
  long links = 0;
  for (cmark_event_type event;
       (event = cmark_iter_next(iterator)) != CMARK_EVENT_DONE;)
    links +=
        event == CMARK_EVENT_ENTER &&
        cmark_node_get_type(cmark_iter_get_node(iterator)) == CMARK_NODE_LINK;
  cmark_iter_free(iterator);
  return links;
}

int main(int argc, char **argv) {
  long pages = (long)(24000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (pages < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long links = 0, bytes = 0, checksum = 0;
  for (long page = 0; page < pages; page++) {
    char text[(MOST_SECTIONS + 1) * LONGEST_SECTION];
    size_t length = write_page(text, page);
    cmark_node *document =
        checked(cmark_parse_document(text, length, CMARK_OPT_DEFAULT));
    char *html = checked(cmark_render_html(document, CMARK_OPT_DEFAULT));
    links += count_links(document);
    bytes += strlen(html);
    checksum = checksum * 31 + hash_text(html);
    free(html);
    cmark_node_free(document);
  }
  printf("%ld pages, %lu links, %lu bytes of HTML\n", pages, links, bytes);
  printf("checksum %lx\n", checksum);
  return 0;
}
