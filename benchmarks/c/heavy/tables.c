/* A reporting job. For each batch it loads a table of sales and one of
   customers, joins them, groups the result by city and sorts the groups.
   Usage: tables [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { SALES = 8000, CUSTOMERS = 1500, CITIES = 200 };

struct row {
  char *key, *label;
  long amount;
};

struct table {
  struct row **rows;
  size_t count, capacity;
};

struct entry {
  struct row *row;
  struct entry *next;
};

/* Finds a table's rows by key. The table still owns them. */
struct index {
  struct entry **buckets;
  size_t size;
};

static void *checked(void *block) {
  if (!block) {
    perror("tables");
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

static struct table *table_create(void) {
  return checked(calloc(1, sizeof(struct table)));
}

static struct row *table_add(struct table *table, const char *key,
                             const char *label, long amount) {
  struct row *row = checked(malloc(sizeof *row));
  row->key = checked(strdup(key));
  row->label = checked(strdup(label));
  row->amount = amount;
  if (table->count == table->capacity) {
    table->capacity = table->capacity ? 2 * table->capacity : 16;
    table->rows =
        checked(realloc(table->rows, table->capacity * sizeof(struct row *)));
  }
  table->rows[table->count++] = row;
  return row;
}

static void table_destroy(struct table *table) {
  for (size_t i = 0; i < table->count; i++) {
    free(table->rows[i]->key);
    free(table->rows[i]->label);
    free(table->rows[i]);
  }
  free(table->rows);
  free(table);
}

static struct index *index_create(size_t size) {
  struct index *index = checked(malloc(sizeof *index));
  index->buckets = checked(calloc(size, sizeof(struct entry *)));
  index->size = size;
  return index;
}

static void index_add(struct index *index, struct row *row) {
  struct entry **bucket = &index->buckets[hash_text(row->key) % index->size];
  struct entry *entry = checked(malloc(sizeof *entry));
  entry->row = row;
  entry->next = *bucket;
  *bucket = entry;
}

static struct row *index_find(const struct index *index, const char *key) {
  struct entry *entry = index->buckets[hash_text(key) % index->size];
  while (entry && strcmp(entry->row->key, key) != 0)
    entry = entry->next;
  return entry ? entry->row : NULL;
}

static void index_destroy(struct index *index) {
  for (size_t i = 0; i < index->size; i++)
    for (struct entry *entry = index->buckets[i], *next; entry; entry = next) {
      next = entry->next;
      free(entry);
    }
  free(index->buckets);
  free(index);
}

/* Customer, city. */
static struct table *load_customers(void) {
  struct table *table = table_create();
  for (int i = 0; i < CUSTOMERS; i++) {
    char name[32], city[32];
    snprintf(name, sizeof name, "customer-%d", i);
    snprintf(city, sizeof city, "city-%u", random_below(CITIES));
    table_add(table, name, city, 0);
  }
  return table;
}

/* Customer, product, price. Some of the customers are unknown. */
static struct table *load_sales(void) {
  static const char *const products[] = {"tea", "coffee beans", "oat biscuits",
                                         "marmalade",
                                         "extra virgin olive oil, one litre"};
  struct table *table = table_create();
  for (int i = 0; i < SALES; i++) {
    char name[32];
    snprintf(name, sizeof name, "customer-%u", random_below(CUSTOMERS + 100));
    const char *product = products[random_below(5)];
    table_add(table, name, product, 50 + random_below(5000));
  }
  return table;
}

/* The rows of left that match one of right, with that one's label as key. */
static struct table *join(const struct table *left, const struct table *right) {
  struct table *joined = table_create();
  struct index *index = index_create(2 * right->count + 1);
  for (size_t i = 0; i < right->count; i++)
    index_add(index, right->rows[i]);
  for (size_t i = 0; i < left->count; i++) {
    const struct row *row = left->rows[i], *match = index_find(index, row->key);
    if (match)
      table_add(joined, match->label, row->label, row->amount);
  }
  index_destroy(index);
  return joined;
}

/* A row for each key and label, with the sum of their amounts. */
static struct table *group(const struct table *table) {
  struct table *groups = table_create();
  struct index *index = index_create(table->count / 4 + 1);
  for (size_t i = 0; i < table->count; i++) {
    const struct row *row = table->rows[i];
    char *key = checked(malloc(strlen(row->key) + strlen(row->label) + 2));
    stpcpy(stpcpy(stpcpy(key, row->key), "/"), row->label);
    struct row *sum = index_find(index, key);
    if (sum)
      sum->amount += row->amount;
    else
      index_add(index, table_add(groups, key, row->label, row->amount));
    free(key);
  }
  index_destroy(index);
  return groups;
}

static int largest_first(const void *first, const void *second) {
  const struct row *a = *(struct row *const *)first;
  const struct row *b = *(struct row *const *)second;
  if (a->amount != b->amount)
    return a->amount < b->amount ? 1 : -1;
  return strcmp(a->key, b->key);
}

static struct table *make_report(void) {
  struct table *customers = load_customers(), *sales = load_sales();
  struct table *joined = join(sales, customers), *report = group(joined);
  if (report->count)
    qsort(report->rows, report->count, sizeof(struct row *), largest_first);
  table_destroy(joined);
  table_destroy(sales);
  table_destroy(customers);
  return report;
}

int main(int argc, char **argv) {
  long batches = (long)(300 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (batches < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long groups = 0, total = 0, checksum = 0;
  for (long batch = 0; batch < batches; batch++) {
    struct table *report = make_report();
    groups += report->count;
    for (size_t i = 0; i < report->count; i++) {
      total += report->rows[i]->amount;
      checksum = checksum * 31 + hash_text(report->rows[i]->key);
    }
    table_destroy(report);
  }
  printf("%ld batches, %lu groups, total %lu\n", batches, groups, total);
  printf("checksum %lx\n", checksum);
  return 0;
}
