/* Builds JSON documents for customers' orders, makes a public copy of each
   without its private members, and serialises both.
   Usage: documents [SCALE] */
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum type { INTEGER, STRING, ARRAY, OBJECT };

struct member {
  char *key; /* NULL in an array. */
  struct value *value;
};

struct value {
  enum type type;
  union {
    long integer;
    char *string;
    struct {
      struct member *members;
      size_t count, capacity;
    };
  };
};

struct buffer {
  char *text;
  size_t length, capacity;
};

static void *checked(void *block) {
  if (!block) {
    perror("documents");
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

static struct value *new_value(enum type type) {
  struct value *value = checked(calloc(1, sizeof *value));
  value->type = type;
  return value;
}

static struct value *new_integer(long integer) {
  struct value *value = new_value(INTEGER);
  value->integer = integer;
  return value;
}

static struct value *new_string(const char *string) {
  struct value *value = new_value(STRING);
  value->string = checked(strdup(string));
  return value;
}

/* The container takes over the value, and copies the key. */
static void add(struct value *container, const char *key, struct value *value) {
  if (container->count == container->capacity) {
    container->capacity = container->capacity ? 2 * container->capacity : 4;
    container->members = checked(realloc(
        container->members, container->capacity * sizeof(struct member)));
  }
  container->members[container->count++] =
      (struct member){key ? checked(strdup(key)) : NULL, value};
}

static void free_value(struct value *value) {
  if (value->type == STRING) {
    free(value->string);
  } else if (value->type != INTEGER) {
    for (size_t i = 0; i < value->count; i++) {
      free(value->members[i].key);
      free_value(value->members[i].value);
    }
    free(value->members);
  }
  free(value);
}

/* A private member's key starts with an underscore. */
static struct value *public_copy(const struct value *value) {
  if (value->type == INTEGER)
    return new_integer(value->integer);
  if (value->type == STRING)
    return new_string(value->string);
  struct value *copy = new_value(value->type);
  for (size_t i = 0; i < value->count; i++) {
    const struct member *member = &value->members[i];
    if (!member->key || member->key[0] != '_')
      add(copy, member->key, public_copy(member->value));
  }
  return copy;
}

static void append(struct buffer *buffer, const char *text, size_t length) {
  if (!buffer->text || buffer->length + length >= buffer->capacity) {
    buffer->capacity = 2 * (buffer->length + length) + 32;
    buffer->text = checked(realloc(buffer->text, buffer->capacity));
  }
  memcpy(buffer->text + buffer->length, text, length);
  buffer->length += length;
  buffer->text[buffer->length] = '\0';
}

static void write_string(struct buffer *out, const char *text) {
  append(out, "\"", 1);
  for (;;) {
    size_t plain = strcspn(text, "\"\\");
    append(out, text, plain);
    if (!text[plain])
      break;
    append(out, "\\", 1);
    append(out, text + plain, 1);
    text += plain + 1;
  }
  append(out, "\"", 1);
}

static void write_value(struct buffer *out, const struct value *value) {
  if (value->type == INTEGER) {
    char digits[24];
    append(out, digits, snprintf(digits, sizeof digits, "%ld", value->integer));
  } else if (value->type == STRING) {
    write_string(out, value->string);
  } else {
    append(out, value->type == ARRAY ? "[" : "{", 1);
    for (size_t i = 0; i < value->count; i++) {
      if (i)
        append(out, ",", 1);
      if (value->members[i].key) {
        write_string(out, value->members[i].key);
        append(out, ":", 1);
      }
      write_value(out, value->members[i].value);
    }
    append(out, value->type == ARRAY ? "]" : "}", 1);
  }
}

/* The caller frees the result. */
static char *serialise(const struct value *value) {
  struct buffer out = {0};
  write_value(&out, value);
  return out.text;
}

static struct value *make_item(void) {
  static const char *const products[] = {"kettle", "12\" ruler", "desk lamp",
                                         "notebook, squared", "bicycle pump"};
  static const char *const tags[] = {"new", "sale", "fragile", "gift"};
  struct value *item = new_value(OBJECT), *labels = new_value(ARRAY);
  add(item, "product", new_string(products[random_below(5)]));
  add(item, "quantity", new_integer(1 + random_below(9)));
  add(item, "price", new_integer(99 + random_below(20000)));
  add(item, "_margin", new_integer(random_below(40)));
  for (unsigned left = random_below(4); left; left--)
    add(labels, NULL, new_string(tags[random_below(4)]));
  add(item, "tags", labels);
  return item;
}

static struct value *make_order(long number) {
  char text[48];
  struct value *order = new_value(OBJECT), *customer = new_value(OBJECT);
  struct value *items = new_value(ARRAY);
  snprintf(text, sizeof text, "Customer %u", random_below(100000));
  add(customer, "name", new_string(text));
  snprintf(text, sizeof text, "%u Station Road", random_below(300));
  add(customer, "_address", new_string(text));
  for (unsigned left = 1 + random_below(30); left; left--)
    add(items, NULL, make_item());
  add(order, "number", new_integer(number));
  add(order, "customer", customer);
  add(order, "items", items);
  return order;
}

int main(int argc, char **argv) {
  long orders = (long)(40000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (orders < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long bytes = 0, public_bytes = 0, checksum = 0;
  for (long i = 0; i < orders; i++) {
    struct value *order = make_order(i), *copy = public_copy(order);
    char *text = serialise(order), *public_text = serialise(copy);
    bytes += strlen(text);
    public_bytes += strlen(public_text);
    checksum = checksum * 31 + hash_text(text) + hash_text(public_text);
    free(public_text);
    free(text);
    free_value(copy);
    free_value(order);
  }
  printf("%ld orders, %lu bytes, %lu public\n", orders, bytes, public_bytes);
  printf("checksum %lx\n", checksum);
  return 0;
}
