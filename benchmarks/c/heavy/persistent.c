/* A store of balances in a persistent AVL tree with reference counts. Each
   transaction makes new versions, and either commits the last or drops it.
   Recent commits stay readable as snapshots.
   Usage: persistent [SCALE] */
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

enum { ACCOUNTS = 20000, OPENING_BALANCE = 1000, SNAPSHOTS = 16 };

struct node {
  int references, height, key;
  long value;
  struct node *left, *right;
};

struct store {
  struct node *snapshots[SNAPSHOTS];
  long commits;
};

static unsigned random_below(unsigned limit) {
  static uint64_t state = 1;
  state = state * 6364136223846793005U + 1442695040888963407U;
  return (state >> 33) % limit;
}

/* The analyser does not follow reference counts.
   NOLINTBEGIN(clang-analyzer-unix.Malloc) */

static struct node *retain(struct node *node) {
  if (node)
    node->references++;
  return node;
}

static void release(struct node *node) {
  if (!node || --node->references)
    return;
  release(node->left);
  release(node->right);
  free(node);
}

static int height(const struct node *node) { return node ? node->height : 0; }

/* Takes over the caller's references to left and right. */
static struct node *make(int key, long value, struct node *left,
                         struct node *right) {
  struct node *node = malloc(sizeof *node);
  if (!node) {
    perror("persistent");
    exit(1);
  }
  int below = height(left) > height(right) ? height(left) : height(right);
  *node = (struct node){1, below + 1, key, value, left, right};
  return node;
}

static struct node *remake(const struct node *like, struct node *left,
                           struct node *right) {
  return make(like->key, like->value, left, right);
}

/* As remake, with a rotation if one side is two levels taller. */
static struct node *balance(const struct node *top, struct node *left,
                            struct node *right) {
  struct node *result;
  if (left && left->height > height(right) + 1) {
    struct node *outer = left->left, *inner = left->right;
    if (inner && inner->height > height(outer))
      result = remake(inner, remake(left, retain(outer), retain(inner->left)),
                      remake(top, retain(inner->right), right));
    else
      result = remake(left, retain(outer), remake(top, retain(inner), right));
    release(left);
  } else if (right && right->height > height(left) + 1) {
    struct node *outer = right->right, *inner = right->left;
    if (inner && inner->height > height(outer))
      result = remake(inner, remake(top, left, retain(inner->left)),
                      remake(right, retain(inner->right), retain(outer)));
    else
      result = remake(right, remake(top, left, retain(inner)), retain(outer));
    release(right);
  } else {
    result = remake(top, left, right);
  }
  return result;
}

/* Returns a new version, and leaves the old one as it was. */
static struct node *put(const struct node *tree, int key, long value) {
  if (!tree)
    return make(key, value, NULL, NULL);
  if (key < tree->key)
    return balance(tree, put(tree->left, key, value), retain(tree->right));
  if (key > tree->key)
    return balance(tree, retain(tree->left), put(tree->right, key, value));
  return make(key, value, retain(tree->left), retain(tree->right));
}

static long get(const struct node *tree, int key) {
  while (tree && tree->key != key)
    tree = key < tree->key ? tree->left : tree->right;
  return tree ? tree->value : OPENING_BALANCE;
}

static unsigned long digest(const struct node *tree, unsigned long sum) {
  if (!tree)
    return sum;
  sum = digest(tree->left, sum) * 31 + tree->key * tree->value;
  return digest(tree->right, sum);
}

/* Replaces *version, and returns the account's new balance. */
static long adjust(struct node **version, int account, long change) {
  long value = get(*version, account) + change;
  struct node *next = put(*version, account, value);
  release(*version);
  *version = next;
  return value;
}

static struct node *snapshot(const struct store *store, int age) {
  return store->snapshots[(store->commits + SNAPSHOTS - age) % SNAPSHOTS];
}

static void commit(struct store *store, struct node *version) {
  struct node **oldest = &store->snapshots[++store->commits % SNAPSHOTS];
  release(*oldest);
  *oldest = version;
}

/* Makes a few transfers, or none if one would overdraw an account. */
static bool transact(struct store *store) {
  struct node *version = retain(snapshot(store, 0));
  for (unsigned left = 1 + random_below(6); left; left--) {
    long amount = random_below(400);
    if (adjust(&version, random_below(ACCOUNTS), -amount) < 0) {
      release(version);
      return false;
    }
    adjust(&version, random_below(ACCOUNTS), amount);
  }
  commit(store, version);
  return true;
}

int main(int argc, char **argv) {
  long transactions = (long)(400000 * (argc > 1 ? strtod(argv[1], NULL) : 1));
  if (transactions < 1) {
    fputs("the scale must be a positive number\n", stderr);
    return 2;
  }
  struct store store = {0};
  long refused = 0, read = 0;
  for (long i = 0; i < transactions; i++) {
    refused += !transact(&store);
    const struct node *past = snapshot(&store, random_below(SNAPSHOTS));
    read += get(past, random_below(ACCOUNTS));
  }
  printf("%ld committed, %ld refused, %ld read\n", store.commits, refused,
         read);
  printf("checksum %lx\n", digest(snapshot(&store, 0), 0));
  for (int i = 0; i < SNAPSHOTS; i++)
    release(store.snapshots[i]);
  return 0;
}

/* NOLINTEND(clang-analyzer-unix.Malloc) */
