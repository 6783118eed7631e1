# Prints a C program of `modules` modules, each about ten small functions that
# build, walk and free structures, call through a table, and use earlier modules.
# Every module's `visit` may call the next one's, so they form one recursion.

BEGIN {
  print "#include <stdio.h>\n#include <stdlib.h>\n#include <string.h>"
  print "struct pair { struct pair *next; char *name; long value; };"
  print "static void *xmalloc(size_t n) { void *p = malloc(n); if (!p) abort(); return p; }"
  for (m = 0; m < modules; m++)
    printf "long visit%d(struct pair *, int);\n", m
  for (m = 0; m < modules; m++) {
    text = "struct tree@ { struct tree@ *left, *right; struct pair *pairs; };\n" \
      "static struct pair *pair@(struct pair *next, const char *name, long value) {\n" \
      "  struct pair *p = xmalloc(sizeof *p);\n" \
      "  p->next = next; p->name = strdup(name); p->value = value * @; return p; }\n" \
      "struct tree@ *grow@(int depth) { if (!depth) return NULL;\n" \
      "  struct tree@ *t = xmalloc(sizeof *t); t->pairs = NULL;\n" \
      "  for (int i = 0; i < depth; i++) t->pairs = pair@(t->pairs, \"m@\", i);\n" \
      "  t->left = grow@(depth - 1); t->right = grow@(depth / 2); return t; }\n" \
      "static void release@(struct pair *p) {\n" \
      "  for (struct pair *next; p; p = next) { next = p->next; free(p->name); free(p); } }\n" \
      "static void fell@(struct tree@ *t) {\n" \
      "  if (t) { fell@(t->left); fell@(t->right); release@(t->pairs); free(t); } }\n" \
      "static long total@(struct pair *p) { long n = 0;\n" \
      "  for (; p; p = p->next) n = n * 31 + p->value % 1000; return n; }\n" \
      "static long length@(struct pair *p) { long n = 0;\n" \
      "  for (; p; p = p->next) n += strlen(p->name) > 2 ? @ : 1; return n; }\n" \
      "static long (*const measures@[])(struct pair *) = {total@, length@};\n" \
      "static long walk@(struct tree@ *t, int how) {\n" \
      "  return t ? measures@[how & 1](t->pairs) + walk@(t->left, how + 1) + walk@(t->right, how) : 0; }\n" \
      "long visit@(struct pair *p, int fuel) { if (!p || fuel <= 0) return 0;\n" \
      "  return p->value + visit" (m + 1) % modules "(p->next, fuel - 1) * 3 + visit" int(m / 2) "(p, fuel - 2); }\n" \
      "long run@(int depth) { struct tree@ *t = grow@(depth);\n" \
      "  long n = walk@(t, depth) + visit@(t->pairs, 4); fell@(t);\n" \
      "  return " (m ? "depth > 1 ? n + run" m - 1 "(depth - 1) : n" : "n") "; }"
    gsub(/@/, m, text)
    print text
  }
  printf "int main(void) { return printf(\"%%ld\\n\", run%d(6)) < 0; }\n", modules - 1
}
