/* C's templates. Besides its nodes, family K has a pair sK and a closure gK,
   whose `call` may be null.

   Every program ends, because each function spends Fuel. None frees what a
   variable of a family can reach. None has a race: a thread that may touch
   anything runs while its parent keeps to new data, any other only reads what
   it is given, and Hash, Seed and Fuel are each thread's own. A block that must
   run to its end is an @F with no Catcher.

   With HIDES defined as 0, no pointer is hidden from a conservative collector.
 */
#include <stddef.h>

#include "templates.h"

static const char prelude[] =
    "#define _GNU_SOURCE\n"
    "#include <stddef.h>\n"
    "#include <stdint.h>\n"
    "#include <stdio.h>\n"
    "#include <stdlib.h>\n"
    "#include <string.h>\n"
    "#define NOINLINE __attribute__((noinline))\n"
    "#ifndef HIDES\n"
    "#define HIDES 1\n"
    "#endif\n"
    "typedef struct node node;\n"
    "typedef node *step(node *);\n"
    "struct node { node *a, *b; long val; char *text; node *kids[2]; "
    "step *go; };\n"
    "typedef struct { long n; node *p, *q; } pair;\n"
    "typedef struct { node *(*call)(void *, node *); void *context; } "
    "closure;\n"
    "typedef struct { void *(*get)(size_t); void (*put)(void *); } hooks;\n"
    "SHARED _Thread_local unsigned long Hash, Seed;\n"
    "SHARED _Thread_local int Fuel;\n"
    "SHARED _Thread_local void *Catcher;\n"
    "SHARED _Thread_local node *Mine;\n"
    "SHARED unsigned long Busy, Pending, Total, Digest(const node *, int);\n"
    "SHARED node *Kept, *Fresh(node *, node *), *Chain(int), *Three(node *),\n"
    "  *Hooked(node *), *Each(node *, closure);\n"
    "SHARED void See(const node *), Drop(node *), Throw(void),\n"
    "  Copy(void *, const void *, size_t), *Xmalloc(size_t),\n"
    "  *Grow(void *, size_t), *(*Get)(size_t), (*Put)(void *),\n"
    "  *(*Make)(size_t, size_t);\n"
    "SHARED int Roll(int), Spare(void);\n"
    "SHARED uintptr_t Tag(void *);\n"
    "SHARED pair Swap(pair);\n"
    "SHARED hooks Hooks;\n";

static const struct statement pointers[] = {
    {6, PLAIN, "$x = Fresh(NULL, NULL);"},
    {6, PLAIN, "$x = Fresh($y, $z);"},
    {5, PLAIN, "$x = Chain(Roll(40));"},
    {3, PLAIN, "$x = $y;"},
    {1, PLAIN, "$x = NULL;"},
    {12, PLAIN, "See($x);"},
    {3, PLAIN, "See(Chain($n + Roll(9)));"},
    {4, PLAIN, "if ($y) $x = $y->a;"},
    {3, PLAIN, "if ($x) $x->a = $y;"},
    {3, PLAIN, "if ($x) $x->b = Chain($n);"},
    {1, PLAIN, "if ($x && $y) *$x = *$y;"},
    {2, PLAIN, "if ($x) $x->text = strndup(\"some text\", $n);"},
    {1, PLAIN,
     "if ($x && $y && $y->text) $x->text = strchr($y->text, *$y->text);"},
    {2, PLAIN, "if ($x) $x->kids[Roll(2)] = $y;"},
    {1, PLAIN, "if ($y) $x = $y->kids[Roll(2)];"},
    {1, PLAIN,
     "{ int n = 1 + Roll(2); pair t[2] = {{1, $y, 0}, {2, 0, $z}}, "
     "*u = calloc(n, sizeof *u); memcpy(u, t, n * sizeof *u); @B "
     "$x = u[n - 1].q; }"},
    {1, PLAIN, "{ node *t = Fresh($y, NULL); @B $x = t->a; free(t); }"},
    {6, PLAIN, "$x = f$f(depth - 1, $y, NULL, &s$k.p, g$k);"},
    {4, PLAIN, "See(f$f(depth - 1, $x, $o, &(node *){0}, g$k));"},
    {4, PLAIN,
     "{ node *t = Chain($n); "
     "See(f$f(depth - 1, t, Chain($n), &(node *){0}, (closure){0})); }"},
    {2, PLAIN, "f$f(depth - 1, $x, $x, &$y, g$k);"},
    {2, PLAIN,
     "{ node *t = Chain($n); See(f$f(depth - 1, t, NULL, &t, (closure){0})); }"},
    {1, PLAIN, "*out = $x;"},
    {1, PLAIN, "See(*out);"},
    {2, PLAIN, "s$k = (pair){1, $x, $y};"},
    {1, PLAIN, "s$k.q = $x;"},
    {1, PLAIN, "s$k = Swap(s$k);"},
    {3, PLAIN, "$x = s$k.p;"},
    {1, PLAIN, "See(s$k.q);"},
    {1, PLAIN, "{ node **p = Roll(2) ? &$x : &$y; @B *p = $z; }"},
    {6, PLAIN, "if (Roll(2)) { @B } else { @B }"},
    {6, PLAIN, "for (int i = 0; i < $n; i++) { @L }"},
    {2, LOOP_ONLY, "if (!Roll(3)) break;"},
    {2, LOOP_ONLY, "if (!Roll(3)) continue;"},
    {1, NOT_IN_LITERAL, "if (!Roll(4)) return $x;"},
    {0, ESCAPES, "$(Kept|Kept|Mine) = $x;"},
    {0, ESCAPES, "See(Kept); See(Mine);"},
    {0, ESCAPES, "$x = $(Kept|Mine);"},
    {0, PLAIN, NULL}};

static const struct statement casts[] = {
    {3, PLAIN,
     "{ node **c = malloc(sizeof *c); *c = $N; uintptr_t t = Tag(c); @B "
     "$x = *(node **)$((t & ~(uintptr_t)1)|(t - 1)|(t ^ 1)); }"},
    {2, PLAIN,
     "{ $(uintptr_t|intptr_t|void *|char *|unsigned __int128) t = "
     "(__typeof__(t))(uintptr_t)$N; @B $x = (node *)(uintptr_t)t; }"},
    {1, PLAIN,
     "{ node **c = malloc(sizeof *c); *c = $N; "
     "uintptr_t t = (uintptr_t)c ^ HIDES * 0x5a5a; @B "
     "$x = *(node **)(t ^ HIDES * 0x5a5a); }"},
    {2, PLAIN,
     "if ($y) { long *p = &$y->val; @B "
     "$x = (node *)((char *)p - offsetof(node, val)); }"},
    {3, PLAIN,
     "{ ring h = {&h, &h}; enlist(&h, $N); enlist(&h, $N); @B "
     "$x = ((entry *)((char *)h.$(next|previous) - offsetof(entry, ring)))"
     "->item; }"},
    {2, PLAIN,
     "{ struct more { node base; node *extra; } *d = calloc(1, sizeof *d); "
     "d->extra = $N; node *t = $(&d->base|(node *)d); @B "
     "$x = $(t|((struct more *)t)->extra); }"},
    {2, PLAIN,
     "{ struct { int n; void *at[]; } *t = malloc(8 + 3 * sizeof(void *)); "
     "for (t->n = 0; t->n < 3; t->n++) t->at[t->n] = $N; @B "
     "$x = t->at[Roll(3)]; $(free(t);|) }"},
    {3, PLAIN,
     "{ word w = {$N}, u; $(u.bits = w.bits|u.any = w.any|u.real = w.real|u = w|"
     "u.halves[0] = w.halves[0]; u.halves[1] = w.halves[1]|"
     "memcpy(u.bytes, w.bytes, 8)); @B $x = u.p; }"},
    {3, PLAIN,
     "{ value *t = malloc(sizeof *t); t->kind = Roll(3); "
     "if (t->kind == 0) t->as.p = $y; "
     "else if (t->kind == 1) t->as.two[1] = $N; "
     "else t->as.text = $(\"text\"|\"text\"|strdup(\"text\")); @B "
     "$x = unbox(*t); }"},
    {1, PLAIN, "{ pair t = s$k; Copy(&t.q, &t.p, sizeof t.p); @B See(t.q); }"},
    {1, PLAIN,
     "{ node *t[2] = {$N, $z}, *u[2]; unsigned __int128 w; memcpy(&w, t, 16); "
     "@B memcpy(u, &w, 16); $x = u[Roll(2)]; }"},
    {1, PLAIN,
     "{ node *t = $N; __atomic_store_n(&s$k.q, t, 5); @B "
     "$x = $(__atomic_exchange_n(&s$k.q, $z, 5)|__atomic_load_n(&s$k.q, 5)|"
     "__sync_val_compare_and_swap(&s$k.q, t, $z)); }"},
    {0, ESCAPES,
     "{ uintptr_t t = Tag($y); @B $x = (node *)(t & ~(uintptr_t)1); }"},
    {0, ESCAPES,
     "{ word w = {$y}, u; for (int i = 0; i < 8; i++) u.bytes[i] = w.bytes[i]; "
     "@B $x = u.p; }"},
    {0, ESCAPES,
     "if (HIDES) { uintptr_t t = (uintptr_t)$N >> 3; @B $x = (node *)(t << 3); }"},
    {0, ESCAPES,
     "if (HIDES) { char t[24]; void *p; sprintf(t, \"%p\", (void *)$N); @B "
     "sscanf(t, \"%p\", &p); $x = p; }"},
    {0, ESCAPES, "{ node *t = $N; __asm__(\"\" : \"+r\"(t)); $x = t; }"},
    {0, PLAIN, NULL}};

static const struct statement allocators[] = {
    {3, PLAIN,
     "{ node **t = $(malloc(8)|Xmalloc(8)|realloc(NULL, 900)|calloc(300, 8)); "
     "*t = $y; t = $(Grow|realloc)(t, 16 + 400 * Roll(5)); t[1] = $z; @B "
     "$x = t[Roll(2)]; $(free(t);|) }"},
    {3, PLAIN,
     "{ vector t = {0}; for (int n = 1 + Roll(30); n--;) append(&t, $N); @B "
     "append(&t, $y); $x = t.at[Roll(t.count)]; $(free(t.at);|) }"},
    {3, PLAIN,
     "{ node *t = aligned(8 << Roll($(4|10)), sizeof *t); *t = (node){$N}; @B "
     "$($x = t|$x = t->a; free(t)|$x = realloc(t, 2 * sizeof *t)); }"},
    {3, PLAIN, "{ node *t = Chain(Roll(60)); @B See(t); Drop(t); }"},
    {2, PLAIN,
     "{ int n = 1 + Roll($(20|3000)); node **t = calloc(n, sizeof *t); "
     "t[Roll(n)] = $N; @B See(t[0]); See(t[n - 1]); "
     "memset(t, 1, n * sizeof *t); free(t); }"},
    {1, PLAIN,
     "{ size_t n = 1 + Roll(2000); char *t = malloc(n); "
     "Hash += malloc_usable_size(t) >= n; memset(t, 1, malloc_usable_size(t)); "
     "@B Hash += t[n - 1]; free(t); }"},
    {2, PLAIN,
     "{ char *t = strdup($y && $y->text ? $y->text : \"none\"); "
     "t = realloc(t, strlen(t) + 2); strcat(t, \"+\"); @B "
     "$(if ($x) $x->text = t|Hash += strlen(t); free(t)); }"},
    {1, PLAIN,
     "{ char *t; if (Roll(2)) t = strdup(\"ours\"); "
     "else asprintf(&t, \"%d\", Roll(999)); @B Hash += strlen(t); free(t); }"},
    {1, PLAIN,
     "{ char *rest; strtok_r(strdup(\"a bc d\"), \" \", &rest); @B "
     "if ($x) $x->text = strtok_r(NULL, \" \", &rest); }"},
    {1, PLAIN,
     "{ size_t n = 2; char *t = malloc(n); "
     "FILE *f = fmemopen(\"a line\\n\", 7, \"r\"); getline(&t, &n, f); "
     "fclose(f); if ($x) $x->text = strdup(t); free(t); }"},
    {1, PLAIN,
     "{ node *t = Fresh($N, NULL); "
     "if (reallocarray(t, SIZE_MAX / 2, 3 + Roll(2))) abort(); $x = t; }"},
    {0, PLAIN, NULL}};

static const struct statement code[] = {
    {4, PLAIN, "g$k = bind($N);"},
    {4, PLAIN, "if (g$k.call) $x = g$k.call(g$k.context, $N);"},
    {2, PLAIN, "if (g$k.call) $x = Each($y, g$k);"},
    {3, PLAIN,
     "{ node *t = $N; See(Each($y, (closure){$(visit|tend), &t})); $x = t; }"},
    {3, PLAIN,
     "{ step *t = $(Roll(2) ? $P : $P|choose(Roll(2))); @B $x = t($N); }"},
    {3, PLAIN,
     "$($x = |See)($(fixed[Roll(3)]|changing[Roll(2)]|classes[Roll(2)].go)($N));"},
    {1, PLAIN, "changing[Roll(2)] = $($P|choose(Roll(2)));"},
    {2, PLAIN, "if ($x) $x->go = $P;"},
    {2, PLAIN, "if ($y && $y->go) $x = $y->go($N);"},
    {1, PLAIN,
     "{ $(void *|uintptr_t) t = (__typeof__(t))(Roll(2) ? $P : $P); @B "
     "$x = ((step *)t)($N); }"},
    {2, PLAIN,
     "{ void (*t)(void) = Roll(2) ? (void (*)(void))untyped : (void (*)(void))$P; "
     "$($x = ((step *)t)($N)|$x = ((void *(*)(void *, node *))t)($N, $o)|"
     "((void (*)(node *))t)($N)|$x = (node *)((uintptr_t (*)(uintptr_t))t)"
     "((uintptr_t)$N)); }"},
    {1, PLAIN,
     "{ __typeof__(f0) *t = Roll(2) ? f$f : f$f; "
     "$x = t(depth - 1, $y, NULL, &$z, g$k); }"},
    {2, PLAIN,
     "{ node *t[] = {$N, $N, $z}; qsort(t, 3, sizeof *t, ranked); @B "
     "$($x = t[Roll(3)]|node *key = t[1], **at = "
     "bsearch(&key, t, 3, sizeof *t, ranked); if (at) $x = *at); }"},
    {1, PLAIN,
     "{ pair *t = malloc(3 * sizeof *t); node *last = NULL; "
     "for (int i = 0; i < 3; i++) t[i] = (pair){Roll(9), $N, $z}; "
     "qsort_r(t, 3, sizeof *t, noting, &last); @B $x = $(last|t[1].p); }"},
    {0, ESCAPES, "{ static step *volatile t; t = $P; $x = t($y); }"},
    {0, ESCAPES, "{ step *t = $P; __asm__(\"\" : \"+r\"(t)); $x = t($N); }"},
    {0, PLAIN, NULL}};

static const struct statement hooks[] = {
    {4, PLAIN, "$($x = |See)(Hooked($N));"},
    {3, PLAIN, "{ node *t = Hooked($N); @B $x = t->a; Put(t); }"},
    {1, PLAIN, "$(Get = $(counted|malloc|Xmalloc)|Put = $(uncounted|free));"},
    {3, PLAIN,
     "{ node *t = Make(1, sizeof *t); t->a = $N; $($x = t|See(t)); }"},
    {4, PLAIN,
     "{ hooks h = $(Hooks|plain|Roll(2) ? plain : prefixed|"
     "(hooks){counted, free}); node *t = through(&h, $N); @B "
     "$($x = t|$x = t->a; h.put(t)); }"},
    {2, PLAIN, "$($x = |See)(through(&$(Hooks|plain), $N));"},
    {1, PLAIN, "Hooks = $(plain|prefixed|(hooks){counted, uncounted});"},
    {4, PLAIN,
     "{ node *last = NULL; pool t = {$(NULL|direct|logged|"
     "Roll(2) ? logged : NULL), &last}; See(draw(&t, $N)); @B "
     "$x = $(last|draw(&t, last)); }"},
    {0, ESCAPES, "Make = $(noted|calloc);"},
    {0, PLAIN, NULL}};

static const struct statement jumps[] = {
    {5, PLAIN, "$x = attempt($N, &$z, g$k);"},
    {1, PLAIN,
     "{ jmp_buf here; void *outer = Catcher; Catcher = here; "
     "if (!setjmp(here)) See(f$f(depth - 1, $x, $y, &(node *){0}, g$k)); "
     "Catcher = outer; }"},
    {5, PLAIN, "if (!Roll(3)) $(Throw()|if (Catcher) longjmp(Catcher, 1));"},
    {2, PLAIN,
     "{ node *t = Chain(9); if (Roll(2)) Throw(); See(t); Drop(t); }"},
    {2, PLAIN, "$x = nth(Roll($(2|7)), $N, $y, $z, $y, $z, $y, Chain(2));"},
    {2, PLAIN, "unpack($(\"ndo\", $N, 2.5|\"pno\", s$k, $N), &$x);"},
    {0, PLAIN, NULL}};

static const struct statement threads[] = {
    {4, PLAIN,
     "if (Spare()) { $J; pthread_t t; void *r; "
     "pthread_create(&t, NULL, work, j); See(Chain(5)); pthread_join(t, &r); "
     "Hash += j->hash; $x = $(r|j->out|j->out); }"},
    {2, PLAIN,
     "if (Spare()) { $J; thrd_t t; int r; thrd_create(&t, work11, j); "
     "See(Chain(5)); thrd_join(t, &r); Hash += j->hash + r; $x = j->out; }"},
    {2, PLAIN,
     "if (Spare()) { pthread_t t; void *r; "
     "pthread_create(&t, NULL, wrap, Chain($n)); $U pthread_join(t, &r); "
     "$($x = |See)(r); }"},
    {2, PLAIN,
     "if (Spare()) { job j = {Chain($n)}; pthread_t t; "
     "pthread_create(&t, NULL, survey, &j); $U See(j.in); "
     "pthread_join(t, NULL); $($x = |See)(j.out); }"},
    {2, PLAIN,
     "if (Spare()) { pthread_t t[3]; job $(j[3] = {0}|*j = calloc(3, sizeof *j)); "
     "for (int i = 0; i < 3; i++) { j[i].in = $N; "
     "pthread_create(&t[i], NULL, survey, &j[i]); } See(Fresh($y, NULL)); "
     "for (int i = 0; i < 3; i++) { pthread_join(t[i], NULL); "
     "Hash += j[i].hash; } $x = j[Roll(3)].out; }"},
    {3, PLAIN,
     "if (Spare()) { node *t = Chain(1 + Roll(30)); launch(t); "
     "$(|launch(t->a);) $(|@B See(t);) }"},
    {2, PLAIN,
     "if (Spare()) { pthread_t t; node *own = Chain(9), *rest = own->a; "
     "own->a = NULL; pthread_create(&t, NULL, dispose, rest); $U "
     "own->b = Chain(9); pthread_join(t, NULL); See(own); }"},
    {2, PLAIN,
     "if (Spare()) { $Q; pthread_t t; pthread_create(&t, NULL, produce, q); "
     "for (int i = 0; i < 5; i++) $($x = |See)(dequeue(q)); "
     "pthread_join(t, NULL); }"},
    {2, PLAIN,
     "if (Spare()) { $Q; pthread_t t; pthread_create(&t, NULL, consume, q); "
     "for (int i = 0; i < 5; i++) enqueue(q, $N); pthread_join(t, NULL); "
     "$x = q->last; }"},
    {1, PLAIN,
     "if (Spare()) { $Q; pthread_t t, u; pthread_create(&t, NULL, consume, q); "
     "pthread_create(&u, NULL, produce, q); $U pthread_join(u, NULL); "
     "pthread_join(t, NULL); $($x = |See)(q->last); }"},
    {1, PLAIN,
     "if (Spare()) { node *top = NULL; pthread_t t; "
     "pthread_create(&t, NULL, push, &top); push(&top); pthread_join(t, NULL); "
     "for (; top; top = top->b) Hash += Digest(top->a, 3); }"},
    {0, PLAIN, NULL}};

static const char head[] =
    "SHARED %s node *f%d(int depth, node *v0, node *v2, node **out, "
    "closure g0) {\n"
    "node *v1 = 0, *v3 = 0, *v4 = 0, *v5 = 0, *v6 = 0, *v7 = 0;\n"
    "pair s0 = {0}, s1 = {0}, s2 = {0}, s3 = {0};\n"
    "closure g1 = {0}, g2 = {0}, g3 = {0};\n"
    "if (--Fuel < 0 || !depth) return Fresh(NULL, NULL);\n";

/* Detached threads add to Total, in any order. Most wait until a round is no
   longer Busy, so that they outlast whatever their parents remove. */
static const char driver[] =
    "int main(void) {\n"
    "  for (int round = 0; round < 8; round++) {\n"
    "    node *out = NULL, *a = Chain(3);\n"
    "    closure g = {0};\n"
    "    __atomic_store_n(&Busy, 1, __ATOMIC_SEQ_CST);\n"
    "    Fuel = 150; See(f0(5, a, Chain(2), &out, g));\n"
    "    Fuel = 60; See(f1(4, Chain(2), NULL, &(node *){0}, g));\n"
    "    Fuel = 60; See(f2(4, $(a, a, &a|Chain(1), a, &out), g));\n"
    "    See(out); See(Kept); See(Mine);\n"
    "    __atomic_store_n(&Busy, 0, __ATOMIC_SEQ_CST);\n"
    "    while (__atomic_load_n(&Pending, __ATOMIC_SEQ_CST)) usleep(500);\n"
    "    printf(\"%lu %lu\\n\", Hash, Total);\n"
    "  }\n"
    "}";

static const struct phrase phrases[] = {
    /* Whether a function may be inlined */
    {'I', "$(NOINLINE |)"},
    /* Declares j, a thread's job */
    {'J', "job *j = $(&(job){0}|calloc(1, sizeof *j)); "
          "*j = (job){$N, Fuel / 4, g$k}"},
    /* A statement from p and own to r */
    {'M', "$(r = Fresh(p, own)|r = own|r = p|r = Chain(2)|own = p|"
          "own = Fresh(own, $(p|NULL))|if (p) p->b = $(own|Chain(2))|"
          "$(See(p)|See(own)|See(own)|Kept = $(p|own)))"},
    /* A node */
    {'N', "$($y|$z|Fresh($y, NULL)|Chain($n))"},
    /* A step */
    {'P', "$(one|two|Three)"},
    /* Declares q, an empty queue */
    {'Q', "queue *q = $(&(queue){0}|calloc(1, sizeof *q)); "
          "pthread_mutex_init(&q->lock, NULL); "
          "pthread_cond_init(&q->filled, NULL)"},
    /* The body of a step */
    {'S', "node *own = $(NULL|Chain($n)), *r = NULL; $M; $M; return r;"},
    /* A block that nothing leaves early */
    {'U', "{ void *outer = Catcher; Catcher = NULL; @F Catcher = outer; }"},
};

const struct language c_language = {
    .functions = 4,
    .families = 4,
    .most_statements = 8,
    .most_in_block = 2,
    .prelude = prelude,
    .prototype = "SHARED node *f%d(int, node *, node *, node **, closure);\n",
    .head = head,
    .noinline = "NOINLINE",
    .topics = {pointers, casts, allocators, code, hooks, jumps, threads},
    .phrases = phrases,
    .declarations = c_declarations,
    .tail = "$(|See($y);) $(|See($o);) return $x; }",
    .driver = driver,
};
