#include <stddef.h>

#include "templates.h"

static const char prelude[] =
    "#include <pthread.h>\n"
    "#include <stdint.h>\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "#include <string.h>\n"
    "#define NOINLINE __attribute__((noinline))\n"
    "typedef struct node {\n"
    "  struct node *a, *b; long val; char *text; struct node *kids[2];\n"
    "} node;\n"
    "typedef struct { long n; node *p, *q; } pair;\n"
    "typedef union { node *p; uintptr_t bits; unsigned char bytes[8]; } word;\n"
    "static unsigned long hash, seed;\n"
    "static int fuel;\n"
    "static node *kept;\n"
    "static int roll(int n) {\n"
    "  seed = (seed * 1103515245 + 12345) & 0x7fffffff;\n"
    "  return (seed >> 8) % n;\n"
    "}\n"
    "static node *fresh(node *a, node *b) {\n"
    "  node *p = calloc(1, sizeof *p);\n"
    "  p->a = a; p->b = b; p->val = roll(99);\n"
    "  return p;\n"
    "}\n"
    "static node *chain(int n) {\n"
    "  node *p = NULL;\n"
    "  while (n--) p = fresh(p, NULL);\n"
    "  return p;\n"
    "}\n"
    "static unsigned long digest(const node *p, int depth) {\n"
    "  if (!p || !depth) return 1;\n"
    "  return p->val + (p->text ? strlen(p->text) : 0) +\n"
    "         3 * digest(p->a, depth - 1) + 5 * digest(p->b, depth - 1) +\n"
    "         digest(p->kids[1], depth - 1);\n"
    "}\n"
    "static void see(const node *p) { hash = hash * 31 + digest(p, 3); }\n"
    "static NOINLINE pair swap(pair x) { return (pair){x.n + 1, x.q, x.p}; }\n"
    "static NOINLINE uintptr_t tag(node *p) { return (uintptr_t)p | 1; }\n"
    "static NOINLINE void copy(void *to, const void *from, size_t n) {\n"
    "  while (n--) ((char *)to)[n] = ((const char *)from)[n];\n"
    "}\n"
    "static NOINLINE void *grow(void *p, size_t n) { return realloc(p, n); }\n"
    "static void *wrap(void *p) {\n"
    "  node *q = calloc(1, sizeof *q);\n"
    "  q->a = p;\n"
    "  return q;\n"
    "}\n"
    "static node *(*volatile maker)(node *, node *) = fresh;\n";

static const struct statement statements[] = {
    {8, PLAIN, "$x = fresh(NULL, NULL);"},
    {6, PLAIN, "$x = fresh($y, $z);"},
    {5, PLAIN, "$x = chain(roll(40));"},
    {3, PLAIN, "$x = $y;"},
    {1, PLAIN, "$x = NULL;"},
    {14, PLAIN, "see($x);"},
    {4, PLAIN, "see(chain($n + roll(9)));"},
    {4, PLAIN, "if ($y) $x = $y->a;"},
    {3, PLAIN, "if ($x) $x->a = $y;"},
    {3, PLAIN, "if ($x) $x->b = chain($n);"},
    {1, PLAIN, "if ($x && $y) *$x = *$y;"},
    {2, PLAIN, "if ($x) $x->text = strndup(\"some text\", $n);"},
    {1, PLAIN,
     "if ($x && $y && $y->text) $x->text = strchr($y->text, "
     "*$y->text);"},
    {2, PLAIN, "if ($x) $x->kids[roll(2)] = $y;"},
    {1, PLAIN, "if ($y) $x = $y->kids[roll(2)];"},
    {2, PLAIN,
     "{ node **t = malloc(8); *t = $y; t = grow(t, 16 + 400 * "
     "roll(5)); t[1] = $z; @B $x = t[roll(2)]; free(t); }"},
    {1, PLAIN,
     "{ int n = 1 + roll(2); pair t[2] = {{1, $y, 0}, {2, 0, $z}}, "
     "*u = calloc(n, sizeof *u); memcpy(u, t, n * sizeof *u); @B "
     "$x = u[n - 1].q; }"},
    {1, PLAIN, "{ node *t = fresh($y, NULL); @B $x = t->a; free(t); }"},
    {6, PLAIN, "$x = f$f(depth - 1, $y, NULL, &s$k.p);"},
    {4, PLAIN, "see(f$f(depth - 1, $x, $o, &(node *){0}));"},
    {4, PLAIN,
     "{ node *t = chain($n); see(f$f(depth - 1, t, chain($n), "
     "&(node *){0})); }"},
    {2, PLAIN, "f$f(depth - 1, $x, $x, &$y);"},
    {2, PLAIN, "{ node *t = chain($n); see(f$f(depth - 1, t, NULL, &t)); }"},
    {1, PLAIN, "*out = $x;"},
    {1, PLAIN, "see(*out);"},
    {2, PLAIN, "s$k = (pair){1, $x, $y};"},
    {1, PLAIN, "s$k.q = $x;"},
    {1, PLAIN, "s$k = swap(s$k);"},
    {3, PLAIN, "$x = s$k.p;"},
    {1, PLAIN, "see(s$k.q);"},
    {1, PLAIN, "{ node **p = roll(2) ? &$x : &$y; @B *p = $z; }"},
    {1, PLAIN,
     "if ($y) { long *p = &$y->val; @B $x = (node *)((char *)p - "
     "16); }"},
    {6, PLAIN, "if (roll(2)) { @B } else { @B }"},
    {6, PLAIN, "for (int i = 0; i < $n; i++) { @L }"},
    {2, LOOP_ONLY, "if (!roll(3)) break;"},
    {2, LOOP_ONLY, "if (!roll(3)) continue;"},
    {1, PLAIN, "if (!roll(4)) return $x;"},
    {1, PLAIN, "{ word w = {$y}, u; u.bits = w.bits; @B $x = u.p; }"},
    {1, PLAIN, "{ pair t = s$k; copy(&t.q, &t.p, sizeof t.p); @B see(t.q); }"},
    {0, ESCAPES,
     "{ uintptr_t t = tag($y); @B $x = (node *)(t & "
     "~(uintptr_t)1); }"},
    {0, ESCAPES,
     "{ word w = {$y}, u; for (int i = 0; i < 8; i++) u.bytes[i] = "
     "w.bytes[i]; @B $x = u.p; }"},
    {0, ESCAPES, "kept = $x;"},
    {0, ESCAPES, "see(kept);"},
    {0, ESCAPES, "$x = maker($y, $z);"},
    {0, ESCAPES,
     "{ pthread_t t; void *r; pthread_create(&t, NULL, wrap, $y); "
     "see(chain(5)); pthread_join(t, &r); $x = r; }"},
    {0, PLAIN, NULL}};

static const char head[] =
    "%s static node *f%d(int depth, node *v0, node *v2, node **out) {\n"
    "node *v1 = 0, *v3 = 0, *v4 = 0, *v5 = 0, *v6 = 0, *v7 = 0;\n"
    "pair s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0};\n"
    "if (--fuel < 0 || !depth) return fresh(NULL, NULL);\n";

static const char driver[] = "int main(void) {\n"
                             "  for (int round = 0; round < 12; round++) {\n"
                             "    node *out = NULL, *a = chain(3);\n"
                             "    fuel = 300;\n"
                             "    see(f0(5, a, chain(2), &out));\n"
                             "    see(f1(4, chain(2), NULL, &(node *){0}));\n"
                             "    see(f2(4, a, a, &a));\n"
                             "    see(out);\n"
                             "    printf(\"%lu\\n\", hash);\n"
                             "  }\n"
                             "}\n";

const struct language c_language = {
    .functions = 10,
    .families = 4,
    .most_statements = 12,
    .most_in_block = 4,
    .prelude = prelude,
    .prototype = "static node *f%d(int, node *, node *, node **);\n",
    .head = head,
    .noinline = "NOINLINE",
    .topics = {statements},
    .tail = "return $x; }",
    .driver = driver,
};
