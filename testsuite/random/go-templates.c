#include <stddef.h>

#include "templates.h"

static const char prelude[] =
    "package main\n"
    "type node struct { a, b *node; val int; leaf *leaf; kids []*node }\n"
    "type leaf struct { text string; cells [3]int }\n"
    "type pair struct { n int; p, q *node }\n"
    "type shape interface { area() int; grow(*node) shape }\n"
    "type square struct { n *node }\n"
    "type circle struct { inner shape; n *node }\n"
    "func (s *square) area() int { return digest(s.n, 2) }\n"
    "func (s *square) grow(n *node) shape { return circle{s, n} }\n"
    "func (c circle) area() int { return c.inner.area() + digest(c.n, 2) }\n"
    "func (c circle) grow(n *node) shape { return &square{fresh(n, c.n)} }\n"
    "var hash, seed, fuel int\n"
    "var kept *node\n"
    "func roll(n int) int {\n"
    "  seed = (seed*1103515245 + 12345) & 0x7fffffff\n"
    "  return seed >> 8 % n\n"
    "}\n"
    "func fresh(a, b *node) *node { return &node{a: a, b: b, val: roll(99)} }\n"
    "func chain(n int) (p *node) {\n"
    "  for ; n > 0; n-- { p = fresh(p, nil) }\n"
    "  return p\n"
    "}\n"
    "func digest(p *node, depth int) int {\n"
    "  if p == nil || depth == 0 { return 1 }\n"
    "  h := p.val + 3*digest(p.a, depth-1) + 5*digest(p.b, depth-1)\n"
    "  if l := p.leaf; l != nil { h += int(l.text[len(l.text)-1]) + l.cells[1] }\n"
    "  if n := len(p.kids); n > 0 { h += digest(p.kids[n/2], depth-1) }\n"
    "  return h\n"
    "}\n"
    "func see(p *node) { hash = hash*31 + digest(p, 3) }\n"
    "//go:noinline\n"
    "func swap(x pair) pair { return pair{x.n + 1, x.q, x.p} }\n"
    "//go:noinline\n"
    "func split(p *node) (*node, *node) { return fresh(p, nil), chain(2) }\n"
    "//go:noinline\n"
    "func apply(f func(*node) *node, p *node) *node { return f(p) }\n"
    "//go:noinline\n"
    "func unbox(x interface{}) *node {\n"
    "  if p, ok := x.(*node); ok { return p }\n"
    "  return x.(pair).q\n"
    "}\n"
    "func guarded(p *node, n int) (r *node) {\n"
    "  defer func() { recover() }()\n"
    "  r = fresh(p, nil)\n"
    "  return fresh(r.a.a, chain(4/(n-1)))\n"
    "}\n";

static const struct statement statements[] = {
    {8, PLAIN, "$x = fresh(nil, nil)"},
    {6, PLAIN, "$x = fresh($y, $z)"},
    {5, PLAIN, "$x = chain(roll(40))"},
    {3, PLAIN, "$x = $y"},
    {1, PLAIN, "$x = nil"},
    {14, PLAIN, "see($x)"},
    {4, PLAIN, "see(chain($n + roll(9)))"},
    {4, PLAIN, "if $y != nil { $x = $y.a }"},
    {3, PLAIN, "if $x != nil { $x.a = $y }"},
    {3, PLAIN, "if $x != nil { $x.b = chain($n) }"},
    {1, PLAIN, "if $x != nil && $y != nil { *$x = *$y }"},
    {2, PLAIN,
     "if $x != nil { $x.leaf = &leaf{\"leaf\", [3]int{1, roll(9)}} }"},
    {1, PLAIN, "if $x != nil && $y != nil { $x.leaf = $y.leaf }"},
    {2, PLAIN,
     "if $x != nil && $x.leaf != nil { $x.leaf.text = "
     "$x.leaf.text[:2] + string([]byte{65, byte(roll(99))}) }"},
    {1, PLAIN,
     "if $x != nil && $x.leaf != nil { c := $x.leaf.cells[1:]; "
     "see(chain(3)); hash += c[0] }"},
    {2, PLAIN, "if $x != nil { $x.kids = append($x.kids, $y) }"},
    {1, PLAIN, "if $y != nil && len($y.kids) > 0 { $x = $y.kids[0] }"},
    {1, PLAIN,
     "{ t := make([]*node, 1+roll(5)); t[0] = $y; u := "
     "append(t[:1], $z); copy(t, u[1:]); @B $x = t[0] }"},
    {1, PLAIN,
     "{ t := []pair{{1, $y, nil}, {2, nil, $z}}; @B $x = "
     "t[roll(2)].q }"},
    {6, PLAIN, "$x = $f(depth-1, $y, nil, &s$k.p)"},
    {4, PLAIN, "see($f(depth-1, $x, $o, new(*node)))"},
    {4, PLAIN, "see($f(depth-1, chain($n), chain($n), new(*node)))"},
    {2, PLAIN, "$f(depth-1, $x, $x, &$y)"},
    {2, PLAIN, "{ t := chain($n); see($f(depth-1, t, nil, &t)) }"},
    {1, PLAIN, "*out = $x"},
    {1, PLAIN, "see(*out)"},
    {2, PLAIN, "s$k = pair{1, $x, $y}"},
    {1, PLAIN, "s$k.q = $x"},
    {1, PLAIN, "s$k = swap(s$k)"},
    {3, PLAIN, "$x = s$k.p"},
    {1, PLAIN, "see(s$k.q)"},
    {1, PLAIN, "{ var t *node; $x, t = split($y); see(t) }"},
    {1, PLAIN, "{ p := &$x; if roll(2) == 0 { p = &$y }; @B *p = $z }"},
    {6, PLAIN, "if roll(2) == 0 { @B } else { @B }"},
    {6, PLAIN, "for i := 0; i < $n; i++ { @L }"},
    {2, LOOP_ONLY, "if roll(3) == 0 { break }"},
    {2, LOOP_ONLY, "if roll(3) == 0 { continue }"},
    {1, PLAIN, "if roll(4) == 0 { return $x }"},
    {1, PLAIN, "$x = unbox($y)"},
    {1, PLAIN, "$x = unbox(pair{1, $y, $z})"},
    {1, PLAIN, "$x = guarded($y, $n)"},
    {1, PLAIN, "{ m := map[int]*node{1: $y}; m[roll(3)] = $z; @B $x = m[1] }"},
    {1, PLAIN,
     "{ m := map[*node]pair{}; m[$y] = pair{1, nil, $z}; @B for k, "
     "e := range m { see(k); $x = e.q } }"},
    {1, PLAIN,
     "{ m := map[string]*node{}; m[string([]byte{66, "
     "byte(roll(2))})] = $y; @B for k := range m { hash += "
     "int(k[1]); $x = m[k] } }"},
    {1, PLAIN, "{ c := make(chan *node, 2); c <- $y; @B $x = <-c }"},
    {1, PLAIN,
     "{ c := make(chan pair, 1); select { case c <- pair{1, $y, "
     "$z}: default: }; @B select { case t := <-c: $x = t.q; "
     "default: } }"},
    {0, ESCAPES, "kept = $x"},
    {0, ESCAPES, "see(kept)"},
    {0, ESCAPES,
     "{ t := $z; $x = apply(func(p *node) *node { return fresh(p, "
     "t) }, $y) }"},
    {0, ESCAPES,
     "{ var s shape = &square{$x}; for i := 0; i < $n; i++ { s = "
     "s.grow($y) }; hash += s.area() }"},
    {0, ESCAPES, "defer see($x)"},
    {0, ESCAPES, "{ t := $x; defer func() { see(t) }() }"},
    {0, ESCAPES,
     "{ c := make(chan int); go func(p *node) { c <- digest(p, 3) "
     "}(chain($n)); see(chain(5)); hash += <-c }"},
    {0, ESCAPES,
     "{ c := make(chan *node); go func(p *node) { c <- &node{a: p} "
     "}($y); $x = <-c }"},
    {0, ESCAPES,
     "func(p *node) { defer func() { see(recover().(*node)) }(); "
     "panic(p) }($x)"},
    {0, PLAIN, NULL}};

static const char head[] =
    "%s\n"
    "func f%d(depth int, v0, v2 *node, out **node) *node {\n"
    "var v1, v3, v4, v5, v6, v7 *node\n"
    "var s0, s1, s2, s3 pair\n"
    "_ = []interface{}{v1 == v3, v4 == v5, v6 == v7, s0 == s1, s2 == s3}\n"
    "if fuel--; fuel < 0 || depth == 0 { return fresh(nil, nil) }\n";

static const char driver[] = "func main() {\n"
                             "  for round := 0; round < 12; round++ {\n"
                             "    var out *node\n"
                             "    fuel = 300\n"
                             "    a := chain(3)\n"
                             "    see(f0(5, a, chain(2), &out))\n"
                             "    see(f1(4, chain(2), nil, new(*node)))\n"
                             "    see(f2(4, a, a, &a))\n"
                             "    see(out)\n"
                             "    println(hash)\n"
                             "  }\n"
                             "}\n";

const struct language go_language = {
    prelude, NULL, head, "//go:noinline", statements, "return $x }", driver};
