/* Indexes documents. Each gets a table of word counts and a trie for completing
   prefixes. Its commonest words go into a trie that lasts for the whole run.
   Usage: text-index [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { BUCKETS = 512, VOCABULARY = 20000, KEYWORDS = 10, LONGEST_WORD = 16 };

struct word {
  char *text;
  long count;
  struct word *next;
};

struct counts {
  struct word *buckets[BUCKETS];
  size_t distinct;
};

struct trie {
  char letter;
  long count;
  struct trie *child, *sibling;
};

struct totals {
  unsigned long distinct, completions, checksum;
};

static void *checked(void *block) {
  if (!block) {
    perror("text-index");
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

/* Words of low rank are shorter, and more likely. The caller frees the text. */
static char *write_document(void) {
  static const char *const syllables[] = {
      "an", "be", "con", "di", "er",  "for", "ing", "lo",
      "ma", "ne", "pro", "re", "sta", "ti",  "un",  "ver"};
  unsigned words = 200 + random_below(1200);
  char *text = checked(malloc(words * LONGEST_WORD + 1)), *end = text;
  *end = '\0';
  for (; words; words--) {
    unsigned rank = 1 + random_below(1 + (VOCABULARY >> random_below(12)));
    for (; rank; rank /= 16)
      end = stpcpy(end, syllables[rank % 16]);
    end = stpcpy(end, words % 12 ? " " : ". ");
  }
  return text;
}

/* Takes over the text. */
static void counts_add(struct counts *counts, char *text) {
  struct word **bucket = &counts->buckets[hash_text(text) % BUCKETS];
  for (struct word *word = *bucket; word; word = word->next)
    if (strcmp(word->text, text) == 0) {
      word->count++;
      free(text);
      return;
    }
  struct word *word = checked(malloc(sizeof *word));
  *word = (struct word){text, 1, *bucket};
  *bucket = word;
  counts->distinct++;
}

static struct counts *count_words(const char *text) {
  struct counts *counts = checked(calloc(1, sizeof *counts));
  while (*(text += strspn(text, " ."))) {
    size_t length = strcspn(text, " .");
    counts_add(counts, checked(strndup(text, length)));
    text += length;
  }
  return counts;
}

static void counts_destroy(struct counts *counts) {
  for (size_t i = 0; i < BUCKETS; i++)
    for (struct word *word = counts->buckets[i], *next; word; word = next) {
      next = word->next;
      free(word->text);
      free(word);
    }
  free(counts);
}

static int commonest_first(const void *first, const void *second) {
  const struct word *a = *(struct word *const *)first;
  const struct word *b = *(struct word *const *)second;
  if (a->count != b->count)
    return a->count < b->count ? 1 : -1;
  return strcmp(a->text, b->text);
}

/* A null-terminated array, which the caller frees. */
static struct word **rank_words(const struct counts *counts) {
  struct word **ranked =
      checked(calloc(counts->distinct + 1, sizeof(struct word *)));
  size_t count = 0;
  for (size_t i = 0; i < BUCKETS; i++)
    for (struct word *word = counts->buckets[i]; word; word = word->next)
      ranked[count++] = word;
  qsort(ranked, count, sizeof(struct word *), commonest_first);
  return ranked;
}

static struct trie *trie_create(char letter) {
  struct trie *trie = checked(calloc(1, sizeof *trie));
  trie->letter = letter;
  return trie;
}

static struct trie *trie_child(const struct trie *trie, char letter) {
  struct trie *child = trie->child;
  while (child && child->letter != letter)
    child = child->sibling;
  return child;
}

static void trie_add(struct trie *trie, const char *text, long count) {
  for (; *text; text++) {
    struct trie *child = trie_child(trie, *text);
    if (!child) {
      child = trie_create(*text);
      child->sibling = trie->child;
      trie->child = child;
    }
    trie = child;
  }
  trie->count += count;
}

/* The number of occurrences of words that start with the prefix. */
static long trie_count(const struct trie *trie, const char *prefix) {
  for (; trie && *prefix; prefix++)
    trie = trie_child(trie, *prefix);
  if (!trie)
    return 0;
  long count = trie->count;
  for (const struct trie *child = trie->child; child; child = child->sibling)
    count += trie_count(child, "");
  return count;
}

static void trie_destroy(struct trie *trie) {
  for (struct trie *child = trie->child, *next; child; child = next) {
    next = child->sibling;
    trie_destroy(child);
  }
  free(trie);
}

static void index_document(const char *text, struct trie *keywords,
                           struct totals *totals) {
  struct counts *counts = count_words(text);
  struct word **ranked = rank_words(counts);
  struct trie *trie = trie_create('\0');
  for (size_t i = 0; ranked[i]; i++)
    trie_add(trie, ranked[i]->text, ranked[i]->count);
  for (size_t i = 0; i < KEYWORDS && ranked[i]; i++) {
    trie_add(keywords, ranked[i]->text, ranked[i]->count);
    totals->completions += trie_count(trie, ranked[i]->text);
    totals->checksum = totals->checksum * 31 + hash_text(ranked[i]->text);
  }
  totals->distinct += counts->distinct;
  trie_destroy(trie);
  free(ranked);
  counts_destroy(counts);
}

int main(int argc, char **argv) {
  long documents = (long)(4000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (documents < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  struct trie *keywords = trie_create('\0');
  struct totals totals = {0};
  for (long i = 0; i < documents; i++) {
    char *text = write_document();
    index_document(text, keywords, &totals);
    free(text);
  }
  printf("%ld documents, %lu distinct words, %lu completions\n", documents,
         totals.distinct, totals.completions);
  printf("%ld uses of keywords\n", trie_count(keywords, ""));
  printf("checksum %lx\n", totals.checksum);
  trie_destroy(keywords);
  return 0;
}
