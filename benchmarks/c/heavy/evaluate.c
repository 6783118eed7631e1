/* Tokenises, parses and evaluates many small scripts, as a rules engine does.
   A script is a series of assignments, such as "b = a < 3 ? (a + 7) : -a;".
   Usage: evaluate [SCALE] */
#include <ctype.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { NUMBER_TOKEN = 256, NAME_TOKEN, MODULUS = 1000003 };

struct token {
  int kind; /* A character, one of the above, or 0 at the end. */
  long number;
  char *name;
};

struct node {
  enum { NUMBER, VARIABLE, NEGATION, BINARY, CHOICE } kind;
  union {
    long number;
    char *variable;
    struct node *negated;
    struct {
      int operator;
      struct node *left, *right;
    } binary;
    struct {
      struct node *condition, *then, *otherwise;
    } choice;
  };
};

struct binding {
  char *name;
  long value;
  struct binding *next;
};

static void *checked(void *block) {
  if (!block) {
    perror("evaluate");
    exit(1);
  }
  return block;
}

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

static char *write_expression(char *out, int depth) {
  unsigned shape = random_below(8);
  if (!depth)
    return out + sprintf(out, shape < 4 ? "%u" : "v%u", random_below(10));
  *out++ = shape ? '(' : '-';
  out = write_expression(out, depth - 1);
  if (!shape)
    return out;
  *out++ = " ?+-**<+"[shape];
  out = write_expression(out, depth - 1);
  if (shape == 1)
    out = write_expression(stpcpy(out, " : "), depth - 1);
  return stpcpy(out, ")");
}

static struct token *tokenise(const char *text) {
  struct token *tokens = NULL, token;
  size_t count = 0, capacity = 0;
  do {
    text += strspn(text, " \n");
    size_t length = 0;
    while (isalnum((unsigned char)text[length]))
      length++;
    if (!length)
      token = (struct token){(unsigned char)*text++, 0, NULL};
    else if (isdigit((unsigned char)*text))
      token = (struct token){NUMBER_TOKEN, strtol(text, NULL, 10), NULL};
    else
      token = (struct token){NAME_TOKEN, 0, checked(strndup(text, length))};
    text += length;
    if (count == capacity) {
      capacity = capacity ? 2 * capacity : 16;
      tokens = checked(realloc(tokens, capacity * sizeof *tokens));
    }
    tokens[count++] = token;
  } while (token.kind);
  return tokens;
}

static void free_tokens(struct token *tokens) {
  for (struct token *token = tokens; token->kind; token++)
    free(token->name);
  free(tokens);
}

static bool accept(const struct token **next, int kind) {
  if ((*next)->kind != kind)
    return false;
  ++*next;
  return true;
}

static const struct token *expect(const struct token **next, int kind) {
  if (!accept(next, kind)) {
    fputs("evaluate: syntax error\n", stderr);
    exit(1);
  }
  return *next - 1;
}

static struct node *new_node(int kind) {
  struct node *node = checked(calloc(1, sizeof *node));
  node->kind = kind;
  return node;
}

static struct node *parse_expression(const struct token **next);

static struct node *parse_operand(const struct token **next) {
  struct node *node;
  if (accept(next, '(')) {
    node = parse_expression(next);
    expect(next, ')');
  } else if (accept(next, '-')) {
    node = new_node(NEGATION);
    node->negated = parse_operand(next);
  } else if ((*next)->kind == NAME_TOKEN) {
    node = new_node(VARIABLE);
    node->variable = checked(strdup(expect(next, NAME_TOKEN)->name));
  } else {
    node = new_node(NUMBER);
    node->number = expect(next, NUMBER_TOKEN)->number;
  }
  return node;
}

static int precedence(int kind) {
  return kind == '*' ? 3 : kind == '+' || kind == '-' ? 2 : kind == '<';
}

static struct node *parse_binary(const struct token **next, int floor) {
  struct node *left = parse_operand(next);
  while (precedence((*next)->kind) > floor) {
    struct node *node = new_node(BINARY);
    node->binary.operator=(*next)++->kind;
    node->binary.left = left;
    node->binary.right = parse_binary(next, precedence(node->binary.operator));
    left = node;
  }
  return left;
}

static struct node *parse_expression(const struct token **next) {
  struct node *first = parse_binary(next, 0);
  if (!accept(next, '?'))
    return first;
  struct node *node = new_node(CHOICE);
  node->choice.condition = first;
  node->choice.then = parse_expression(next);
  expect(next, ':');
  node->choice.otherwise = parse_expression(next);
  return node;
}

static void free_node(struct node *node) {
  if (node->kind == VARIABLE) {
    free(node->variable);
  } else if (node->kind == NEGATION) {
    free_node(node->negated);
  } else if (node->kind == BINARY) {
    free_node(node->binary.left);
    free_node(node->binary.right);
  } else if (node->kind == CHOICE) {
    free_node(node->choice.condition);
    free_node(node->choice.then);
    free_node(node->choice.otherwise);
  }
  free(node);
}

static long evaluate(const struct node *node, const struct binding *scope) {
  switch (node->kind) {
  case NUMBER:
    return node->number;
  case VARIABLE:
    while (scope && strcmp(scope->name, node->variable) != 0)
      scope = scope->next;
    return scope ? scope->value : 1;
  case NEGATION:
    return -evaluate(node->negated, scope);
  case CHOICE:
    return evaluate(node->choice.condition, scope)
               ? evaluate(node->choice.then, scope)
               : evaluate(node->choice.otherwise, scope);
  case BINARY:
    break;
  }
  long left = evaluate(node->binary.left, scope);
  long right = evaluate(node->binary.right, scope);
  if (node->binary.operator== '<')
    return left < right;
  if (node->binary.operator== '*')
    return left * right % MODULUS;
  return (node->binary.operator== '+' ? left + right : left - right) % MODULUS;
}

/* Returns the sum of the values assigned. */
static long run_script(const char *text) {
  struct token *tokens = tokenise(text);
  struct binding *scope = NULL;
  for (const struct token *next = tokens; next->kind; expect(&next, ';')) {
    struct binding *binding = checked(malloc(sizeof *binding));
    binding->name = checked(strdup(expect(&next, NAME_TOKEN)->name));
    expect(&next, '=');
    struct node *tree = parse_expression(&next);
    binding->value = evaluate(tree, scope);
    free_node(tree);
    binding->next = scope;
    scope = binding;
  }
  long sum = 0;
  while (scope) {
    struct binding *next = scope->next;
    sum += scope->value;
    free(scope->name);
    free(scope);
    scope = next;
  }
  free_tokens(tokens);
  return sum;
}

int main(int argc, char **argv) {
  long scripts = (long)(40000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (scripts < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  unsigned long checksum = 0, bytes = 0;
  for (long i = 0; i < scripts; i++) {
    char text[16384], *end = text;
    for (int line = 0; line < 10; line++) {
      end += sprintf(end, "v%d = ", line);
      end = stpcpy(write_expression(end, 1 + random_below(5)), ";\n");
    }
    bytes += end - text;
    checksum = checksum * 31 + run_script(text);
  }
  printf("%ld scripts, %lu bytes\nchecksum %lx\n", scripts, bytes, checksum);
  return 0;
}
