/* What C's statements call. Those with a capital are declared in the prelude.
   Each may use only those after it. */
#include <stddef.h>

#include "templates.h"

const struct declaration c_declarations[] = {
    /* Threads that run while their parent keeps to data of its own */
    {"work",
     "static void *work(void *p) {\n"
     "  void *r = perform(p);\n"
     "  $(return NULL|return NULL|$(return r|pthread_exit($(r|NULL))));\n"
     "}"},
    {"work11", "static int work11(void *p) { return !perform(p); }"},
    {"perform",
     "static $Inode *perform(job *j) {\n"
     "  node *p = j->in, *own = Chain($n), *r = NULL;\n"
     "  Fuel = j->fuel;\n"
     "  $M; $(r = f$f(3, p, own, &j->out, j->g)|$M); j->out = $(r|own|p);\n"
     "  See(r); j->hash = Hash;\n"
     "  return r;\n"
     "}"},
    /* Threads that run beside anything */
    {"launch", "static $Ivoid launch(node *p) {\n"
               "  pthread_t t;\n"
               "  __atomic_add_fetch(&Pending, 1, __ATOMIC_SEQ_CST);\n"
               "  $(pthread_create(&t, NULL, roam, p); pthread_detach(t)|"
               "pthread_attr_t a; pthread_attr_init(&a);\n"
               "  pthread_attr_setdetachstate(&a, PTHREAD_CREATE_DETACHED);\n"
               "  pthread_create(&t, &a, roam, p); pthread_attr_destroy(&a));\n"
               "}"},
    {"roam",
     "static void *roam(void *p) {\n"
     "  if ($(1|1|0)) while (__atomic_load_n(&Busy, __ATOMIC_SEQ_CST)) usleep(2000);\n"
     "  $(See(p)|See(Fresh(p, Chain($n))));\n"
     "  $(||pthread_t t; job j = {p}; pthread_create(&t, NULL, survey, &j); "
     "pthread_join(t, NULL); See(j.out);)\n"
     "  __atomic_add_fetch(&Total, Hash, __ATOMIC_SEQ_CST);\n"
     "  __atomic_sub_fetch(&Pending, 1, __ATOMIC_SEQ_CST);\n"
     "  return NULL;\n"
     "}"},
    {"wrap", "static void *wrap(void *p) { return Fresh(p, Chain($n)); }"},
    {"survey",
     "static void *survey(void *p) {\n"
     "  job *j = p;\n"
     "  j->out = Fresh(j->in, Chain($n)); j->hash = Digest(j->out, 4);\n"
     "  return NULL;\n"
     "}"},
    {"dispose", "static void *dispose(void *p) {\n"
                "  Drop(p); See(Chain($n));\n"
                "  return NULL;\n"
                "}"},
    {"produce", "static void *produce(void *p) {\n"
                "  for (int i = 0; i < 5; i++) enqueue(p, Chain($n));\n"
                "  return NULL;\n"
                "}"},
    {"consume", "static void *consume(void *p) {\n"
                "  queue *q = p;\n"
                "  for (int i = 0; i < 5; i++) q->last = Fresh(dequeue(q), "
                "$(q->last|NULL));\n"
                "  return NULL;\n"
                "}"},
    {"enqueue", "static $Ivoid enqueue(queue *q, node *p) {\n"
                "  node *cell = Fresh(p, NULL), **end = &q->first;\n"
                "  pthread_mutex_lock(&q->lock);\n"
                "  while (*end) end = &(*end)->b;\n"
                "  *end = cell;\n"
                "  pthread_cond_signal(&q->filled);\n"
                "  pthread_mutex_unlock(&q->lock);\n"
                "}"},
    {"dequeue", "static $Inode *dequeue(queue *q) {\n"
                "  pthread_mutex_lock(&q->lock);\n"
                "  while (!q->first) pthread_cond_wait(&q->filled, &q->lock);\n"
                "  node *cell = q->first, *p = cell->a;\n"
                "  q->first = cell->b;\n"
                "  pthread_mutex_unlock(&q->lock);\n"
                "  $(free(cell);|) return p;\n"
                "}"},
    {"push",
     "static void *push(void *p) {\n"
     "  node **top = p;\n"
     "  for (int i = 0; i < 4; i++) {\n"
     "    node *cell = Fresh(Chain($n), NULL);\n"
     "    $(while (!__atomic_compare_exchange_n(top, &cell->b, cell, 0, "
     "5, 5)) {}|do cell->b = __atomic_load_n(top, 5); "
     "while (!__sync_bool_compare_and_swap(top, cell->b, cell));)\n"
     "  }\n"
     "  return NULL;\n"
     "}"},
    {"queue",
     "typedef struct {\n"
     "  pthread_mutex_t lock; pthread_cond_t filled; node *first, *last;\n"
     "} queue;"},
    {"job", "typedef struct {\n"
            "  node *in; int fuel; closure g; node *out; unsigned long hash;\n"
            "} job;"},
    {"Spare", "SHARED int Spare(void) { return (Fuel -= 12) > 0; }"},

    /* Jumps and variable arguments */
    {"attempt",
     "static NOINLINE node *attempt(node *p, node **out, closure g) {\n"
     "  jmp_buf local, *here = $(&local|malloc(sizeof *here));\n"
     "  void *outer = Catcher;\n"
     "  node *volatile r = $(p|Chain($n));\n"
     "  Catcher = here;\n"
     "  if (!setjmp(*here)) r = f$f(3, p, $(r|Chain($n)|NULL), out, g);\n"
     "  Catcher = outer;\n"
     "  return r;\n"
     "}"},
    {"Throw",
     "SHARED $Ivoid Throw(void) { if (Catcher) longjmp(Catcher, 1); }"},
    {"nth", "static node *nth(int n, ...) {\n"
            "  va_list list, again; va_start(list, n); va_copy(again, list);\n"
            "  node *r = $(skip(n, again)|Fresh(skip(n, again), "
            "va_arg(list, node *)));\n"
            "  va_end(again); va_end(list);\n"
            "  return r;\n"
            "}"},
    {"skip", "static $Inode *skip(int n, va_list list) {\n"
             "  while (n--) va_arg(list, node *);\n"
             "  return va_arg(list, node *);\n"
             "}"},
    {"unpack", "static void unpack(const char *format, ...) {\n"
               "  node *r = NULL;\n"
               "  va_list list; va_start(list, format);\n"
               "  for (; *format; format++)\n"
               "    if (*format == 'n') r = Fresh(va_arg(list, node *), r);\n"
               "    else if (*format == 'p') r = va_arg(list, pair).q;\n"
               "    else if (*format == 'd') Hash += va_arg(list, double);\n"
               "    else *va_arg(list, node **) = r;\n"
               "  va_end(list);\n"
               "}"},

    /* Allocator hooks */
    {"Hooked", "SHARED $Inode *Hooked(node *a) {\n"
               "  node *p = Get(sizeof *p);\n"
               "  *p = (node){a};\n"
               "  return p;\n"
               "}"},
    {"Get", "SHARED void *(*Get)(size_t) = $(malloc|malloc|Xmalloc);"},
    {"Put", "SHARED void (*Put)(void *) = free;"},
    {"Make", "SHARED void *(*Make)(size_t, size_t) = calloc;"},
    {"Hooks", "SHARED hooks Hooks = {malloc, free};"},
    {"counted",
     "static void *counted(size_t n) { Hash += n; return malloc(n); }"},
    {"uncounted", "static void uncounted(void *p) { Hash++; free(p); }"},
    {"noted", "static void *noted(size_t n, size_t size) {\n"
              "  return Kept = calloc(n, size);\n"
              "}"},
    {"plain", "static $(const|) hooks plain = {$(malloc|Xmalloc), free};"},
    {"prefixed", "static const hooks prefixed = {before, behind};"},
    {"before", "static $Ivoid *before(size_t n) {\n"
               "  size_t *p = malloc(n + 16);\n"
               "  *p = n;\n"
               "  return p + 2;\n"
               "}"},
    {"behind", "static $Ivoid behind(void *p) {\n"
               "  Hash += ((size_t *)p)[-2]; free((size_t *)p - 2);\n"
               "}"},
    {"through", "static $Inode *through(const hooks *h, node *a) {\n"
                "  node *p = h->get(sizeof *p), **t = h->get(sizeof *t);\n"
                "  *t = a; *p = (node){*t}; h->put(t);\n"
                "  return p;\n"
                "}"},
    {"draw", "static $Inode *draw(pool *from, node *a) {\n"
             "  if (!from->resize) from->resize = direct;\n"
             "  node *p = from->resize(from->context, NULL, sizeof *p);\n"
             "  from->resize(from->context, from->resize(NULL, NULL, 8), 0);\n"
             "  *p = (node){a};\n"
             "  return p;\n"
             "}"},
    {"logged", "static void *logged(void *context, void *p, size_t n) {\n"
               "  p = direct(NULL, p, n);\n"
               "  if (context && p) *(node **)context = p;\n"
               "  return p;\n"
               "}"},
    {"direct", "static void *direct(void *context, void *p, size_t n) {\n"
               "  if (n) return realloc(p, n);\n"
               "  free(p);\n"
               "  return NULL;\n"
               "}"},
    {"pool", "typedef struct {\n"
             "  void *(*resize)(void *, void *, size_t); void *context;\n"
             "} pool;"},

    /* Pointers to functions */
    {"ranked", "static int ranked(const void *p, const void *q) {\n"
               "  node *a = *(node *const *)p, *b = *(node *const *)q;\n"
               "  $(||See(Fresh(a, b));|if (a) a->kids[0] = b;|"
               "if (a) a->b = Chain(1);|Kept = a;)\n"
               "  return (a ? a->val : -1) - (b ? b->val : -1);\n"
               "}"},
    {"noting", "static int noting(const void *p, const void *q, void *to) {\n"
               "  const pair *a = p, *b = q;\n"
               "  *(node **)to = $(a->p|b->q|Fresh(a->p, b->q));\n"
               "  return a->n - b->n;\n"
               "}"},
    {"Each", "SHARED $Inode *Each(node *p, closure g) {\n"
             "  node *r = NULL;\n"
             "  for (int i = 0; p && i < 3; i++, p = p->a)\n"
             "    $(r = g.call(g.context, p)|See(g.call(g.context, p))|"
             "r = Fresh(r, g.call(g.context, p)));\n"
             "  return r;\n"
             "}"},
    {"bind", "static $Iclosure bind(node *p) {\n"
             "  node **context = malloc(sizeof *context);\n"
             "  *context = p;\n"
             "  return (closure){$(visit|tend), context};\n"
             "}"},
    {"visit", "static node *visit(void *context, node *p) {\n"
              "  node *own = *(node **)context, *r = NULL;\n"
              "  $M; $M; *(node **)context = own;\n"
              "  return r;\n"
              "}"},
    {"tend", "static node *tend(void *context, node *p) {\n"
             "  node *own = *(node **)context, *r = NULL;\n"
             "  $($M|r = f$f(2, p, own, context, (closure){0}));\n"
             "  return r;\n"
             "}"},
    {"choose", "static $Istep *choose(int n) { return n ? $P : $P; }"},
    {"fixed", "static step *const fixed[] = {$P, $P, $P};"},
    {"changing", "static step *changing[] = {$P, $P};"},
    {"classes", "static const struct { const char *name; step *go; } "
                "classes[] = {{\"a\", $P}, {\"bc\", $P}};"},
    {"untyped", "static void *untyped(const void *p) { "
                "return Fresh((node *)p, NULL); }"},
    {"one", "static $Inode *one(node *p) { $S }"},
    {"two", "static $Inode *two(node *p) { $S }"},
    {"Three", "SHARED $Inode *Three(node *p) { $S }"},

    /* Casts and unions */
    {"Tag", "SHARED $Iuintptr_t Tag(void *p) { return (uintptr_t)p | 1; }"},
    {"Copy", "SHARED $Ivoid Copy(void *to, const void *from, size_t n) {\n"
             "  while (n--) ((char *)to)[n] = ((const char *)from)[n];\n"
             "}"},
    {"enlist", "static $Ivoid enlist(ring *head, node *p) {\n"
               "  entry *e = malloc(sizeof *e);\n"
               "  *e = (entry){Roll(9), {head->next, head}, p};\n"
               "  head->next = head->next->previous = &e->ring;\n"
               "}"},
    {"entry", "typedef struct { long key; ring ring; node *item; } entry;"},
    {"ring", "typedef struct ring { struct ring *next, *previous; } ring;"},
    {"unbox", "static $Inode *unbox(value v) {\n"
              "  if (v.kind == 0) return v.as.p;\n"
              "  if (v.kind == 1) return v.as.two[1];\n"
              "  Hash += strlen(v.as.text);\n"
              "  return NULL;\n"
              "}"},
    {"value", "typedef struct {\n"
              "  int kind; union { node *p, *two[2]; char *text; } as;\n"
              "} value;"},
    {"word", "typedef union {\n"
             "  node *p; void *any; uintptr_t bits; double real;\n"
             "  uint32_t halves[2]; unsigned char bytes[8];\n"
             "} word;"},

    /* Allocators */
    {"append", "static $Ivoid append(vector *v, node *p) {\n"
               "  if (v->count == v->room) {\n"
               "    v->room = $(2 * v->room + 1|v->room + 1|v->room + 70);\n"
               "    v->at = $(Grow(v->at, v->room * sizeof p)|"
               "reallocarray(v->at, v->room, sizeof p));\n"
               "  }\n"
               "  v->at[v->count++] = p;\n"
               "}"},
    {"vector", "typedef struct { node **at; size_t count, room; } vector;"},
    {"aligned", "static $Ivoid *aligned(size_t to, size_t n) {\n"
                "  void *p = NULL;\n"
                "  $(p = aligned_alloc(to, (n + to - 1) / to * to)|"
                "if (posix_memalign(&p, to, n)) abort());\n"
                "  if ((uintptr_t)p & (to - 1)) abort();\n"
                "  return p;\n"
                "}"},
    {"Grow",
     "SHARED $Ivoid *Grow(void *p, size_t n) { return realloc(p, n); }"},
    {"Drop", "SHARED $Ivoid Drop(node *p) {\n"
             "  $(if (p) { Drop(p->a); free(p); }|"
             "for (node *next; p; p = next) { next = p->a; free(p); })\n"
             "}"},

    {"Swap",
     "SHARED $Ipair Swap(pair x) { return (pair){x.n + 1, x.q, x.p}; }"},
    {"See", "SHARED $Ivoid See(const node *p) { "
            "Hash = Hash * 31 + Digest(p, 3); }"},
    {"Digest", "SHARED unsigned long Digest(const node *p, int depth) {\n"
               "  if (!p || !depth--) return 1;\n"
               "  return p->val + (p->text ? strlen(p->text) : 0) +\n"
               "         3 * Digest(p->a, depth) + 5 * Digest(p->b, depth) +\n"
               "         Digest(p->kids[1], depth);\n"
               "}"},
    {"Chain", "SHARED $(NOINLINE|NOINLINE|) node *Chain(int n) {\n"
              "  node *p = NULL;\n"
              "  while (n--) p = Fresh(p, NULL);\n"
              "  return p;\n"
              "}"},
    {"Fresh", "SHARED $(NOINLINE|NOINLINE|) node *Fresh(node *a, node *b) {\n"
              "  node *p = $(calloc(1, sizeof *p); p->a = a; p->b = b|"
              "$(malloc|Xmalloc|Xmalloc|allocate)(sizeof *p); "
              "*p = (node){a, b});\n"
              "  p->val = Roll(99);\n"
              "  return p;\n"
              "}"},
    {"allocate", "static void *(*allocate)(size_t) = malloc;"},
    {"Xmalloc", "SHARED $Ivoid *Xmalloc(size_t n) {\n"
                "  void *p = malloc(n);\n"
                "  if (!p) { perror(\"malloc\"); exit(1); }\n"
                "  return p;\n"
                "}"},
    {"Roll", "SHARED NOINLINE int Roll(int n) {\n"
             "  Seed = (Seed * 1103515245 + 12345) & 0x7fffffff;\n"
             "  return (Seed >> 8) % n;\n"
             "}"},
    {"Hash", "SHARED _Thread_local unsigned long Hash = 0, Seed = 0;\n"
             "SHARED _Thread_local int Fuel = 0;\n"
             "SHARED _Thread_local void *Catcher = NULL;\n"
             "SHARED _Thread_local node *Mine = NULL;\n"
             "SHARED unsigned long Busy = 0, Pending = 0, Total = 0;\n"
             "SHARED node *Kept = NULL;"},

    {"pthread", "#include <pthread.h>"},
    {"thrd", "#include <threads.h>"},
    {"usleep", "#include <unistd.h>"},
    {"setjmp", "#include <setjmp.h>"},
    {"longjmp", "#include <setjmp.h>"},
    {"va", "#include <stdarg.h>"},
    {"usable", "#include <malloc.h>"},
    {NULL, NULL}};
