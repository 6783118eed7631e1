/* Go's templates. Besides its nodes, family K has a pair sK, an interface hK, a
   function gK and a string wK; the last three may be nil or empty.

   Every program ends, because whatever could recur first asks Spent. None has a
   race, because a goroutine either runs while all others wait for it, or keeps
   to data that nothing writes meanwhile and leaves Roll and See alone. */
#include <stddef.h>

#include "templates.h"

static const char prelude[] =
    "type Node struct {\n"
    "  A, B *Node; Val int; Leaf *Leaf; Kids []*Node; Shape Shape; Fn Fn\n"
    "}\n"
    "type Leaf struct { Text string; Cells [3]int }\n"
    "type Pair struct { N int; P, Q *Node }\n"
    "type Shape interface { Area(depth int) int; Grow(*Node) *Node }\n"
    "type Fn = func(*Node) *Node\n"
    "var Hash, Seed, Fuel, Catching int\n"
    "var Kept Node\n"
    "var Parked []chan int\n"
    "func Roll(n int) int {\n"
    "  Seed = (Seed*1103515245 + 12345) & 0x7fffffff\n"
    "  return Seed >> 8 % n\n"
    "}\n"
    "func Spent() bool { Fuel--; return Fuel < 0 }\n"
    "func Fresh(a, b *Node) *Node { "
    "return &Node{A: a, B: b, Val: Roll(99)} }\n";

/* Each may use only those after it. */
static const struct declaration declarations[] = {
    {"other",
     "$(type odd struct { square; more *Node }\n"
     "func other(p *Node) Shape { return &odd{square{n: Chain(1)}, p} }\n"
     "func (s *odd) Area(d int) int { "
     "return Digest(s.more, 2) + s.square.Area(d) }|"
     "type odd struct { k int; *square }\n"
     "func other(p *Node) Shape { return odd{1, &square{n: p}} }|"
     "type odd struct { Shape }\n"
     "func other(p *Node) Shape { return $(&|)odd{&square{n: p}} }|"
     "type odd struct { n *Node }\n"
     "func other(p *Node) Shape { return odd{p} }\n"
     "func (s odd) Area(int) int { return Digest(s.n, 2) }\n"
     "func (s odd) Grow(p *Node) *Node { return Fresh(s.n, p) }|"
     "type odd []*Node\n"
     "func other(p *Node) Shape { return odd{p, Chain(2)} }\n"
     "func (s odd) Area(d int) int { return Digest(s[d%2], 2) }\n"
     "func (s odd) Grow(p *Node) *Node { s[1] = p; return s[0] }|"
     "type odd func() *Node\n"
     "func other(p *Node) Shape { return odd(func() *Node { return p }) }\n"
     "func (s odd) Area(int) int { return Digest(s(), 2) }\n"
     "func (s odd) Grow(p *Node) *Node { return Fresh(p, s()) })"},
    {"circle", "type circle struct { n *Node; inner Shape }\n"
               "func (s circle) Area(d int) int { $A }\n"
               "$Ifunc (s circle) Grow(p *Node) (r *Node) { $M; $M; return }"},
    {"sink", "type sink interface { Shape; put(*Node) *Node }\n"
             "$Ifunc (s *square) put(p *Node) (r *Node) { $M; $M; return }"},
    {"square", "type square struct { n *Node; inner Shape }\n"
               "func (s *square) Area(d int) int { $A }\n"
               "$Ifunc (s *square) Grow(p *Node) (r *Node) { $M; $M; return }"},
    {"parse", "type expr interface { eval() int }\n"
              "type atom struct { n *Node }\n"
              "type sum struct { left, right expr }\n"
              "func (e $(*|)atom) eval() int { return Digest(e.n, 2) }\n"
              "func (e $(*|)sum) eval() int { "
              "return e.left.eval() + 3*e.right.eval() }\n"
              "func parse(n int, p *Node) expr {\n"
              "  if n <= 0 { return &atom{$(p|Fresh(p, nil))} }\n"
              "  return &sum{parse(n-1, p), parse(n-2, p)}\n"
              "}"},
    {"pile", "type pile struct { byVal }\n"
             "func (s *pile) Push(x interface{}) { "
             "s.byVal = append(s.byVal, Fresh(x.(*Node), nil)) }\n"
             "func (s *pile) Pop() interface{} { n := len(s.byVal) - 1; "
             "t := s.byVal[n]; s.byVal = s.byVal[:n]; return Fresh(t, nil) }"},
    {"byVal", "type byVal []*Node\n"
              "func (s byVal) Len() int { return len(s) }\n"
              "func (s byVal) Less(i, j int) bool { "
              "return Digest(s[i], 1) < Digest(s[j], 1) }\n"
              "func (s byVal) Swap(i, j int) { s[i], s[j] = s[j], s[i] }"},
    {"named", "type named struct { n *Node }\n"
              "func (s *named) String() string { s.n = Fresh(s.n, nil); "
              "return Word() }"},
    {"NewRing", "type ring struct { n *Node; inner Shape }\n"
                "func (s *ring) Area(d int) int { $A }\n"
                "func (s *ring) Grow(p *Node) (r *Node) { $M; $M; return }\n"
                "$Ifunc NewRing(p *Node) Shape { return &ring{n: p} }"},
    {"Visit", "$Ifunc Visit(s Shape, p *Node) *Node { return s.Grow($(p|"
              "Fresh(p, nil))) }"},
    {"Unbox", "$Ifunc Unbox(x interface{}) *Node {\n"
              "  switch x := x.(type) {\n"
              "  case *Node: return x\n"
              "  case Pair: return x.Q\n"
              "  case []*Node: return x[0]\n"
              "  case Shape: return x.Grow(nil)\n"
              "  }\n"
              "  return nil\n"
              "}"},
    {"Apply", "$Ifunc Apply(f Fn, p *Node) *Node { return $(f(p)|f(f(p))|"
              "f(Fresh(p, nil))|Fresh(f(p), nil)) }"},
    {"Each", "func Each(p *Node, n int, f func(*Node)) {\n"
             "  if p != nil && n > 0 { f(p); Each(p.A, n-1, f) }\n"
             "}"},
    {"Stacker",
     "$Ifunc Stacker(top *Node) Fn {\n"
     "  return func(p *Node) *Node { top = Fresh(top, p); return top }\n"
     "}"},
    {"Compose", "$Ifunc Compose(f, g Fn) Fn {\n"
                "  return func(p *Node) *Node { if Spent() { return p }; "
                "return f(g(p)) }\n"
                "}"},
    {"Link",
     "$Ifunc Link(p, q *Node) { if p != nil { p.B = $(q|Fresh(q, nil)) } }"},
    {"Guarded", "func Guarded(p *Node, n int) (r *Node) {\n"
                "  defer func() { if recover() != nil { r = $(r|Fresh(r, p)|"
                "Chain(2)) } }()\n"
                "  r = Fresh(p, nil)\n"
                "  return Fresh(r.A.A, Chain(4/(n-1)))\n"
                "}"},
    {"Done", "func Done(c chan int) { Caught(recover()); close(c) }"},
    {"Caught", "func Caught(x interface{}) (p *Node) {\n"
               "  if x != nil { p = x.(*Node); See(p) }\n"
               "  return\n"
               "}"},
    {"Park", "func Park() chan int {\n"
             "  c := make(chan int)\n"
             "  Parked = append(Parked, c)\n"
             "  return c\n"
             "}"},
    {"Wake", "func Wake() bool {\n"
             "  if len(Parked) == 0 { return false }\n"
             "  c := Parked[0]\n"
             "  Parked = Parked[1:]\n"
             "  c <- 0; <-c\n"
             "  return true\n"
             "}"},
    {"Linger", "$Ifunc Linger(c chan int, p *Node) {\n"
               "  <-c; $(|p = Fresh(p, Chain(2));) See(p); close(c)\n"
               "}"},
    {"Produce", "$Ifunc Produce(c chan *Node, n int, p *Node) {\n"
                "  for ; n > 0; n-- { c <- &Node{A: Build(n), B: p} }\n"
                "  close(c)\n"
                "}"},
    {"Relay", "func Relay(from chan *Node) chan Pair {\n"
              "  to := make(chan Pair, $(0|2))\n"
              "  go func() {\n"
              "    for p := range from { to <- Pair{1, p, &Node{A: p}} }\n"
              "    close(to)\n"
              "  }()\n"
              "  return to\n"
              "}"},
    {"Build", "func Build(n int) *Node {\n"
              "  if n == 0 { return nil }\n"
              "  return &Node{A: Build(n-1), Val: n}\n"
              "}"},
    {"Swap", "//go:noinline\n"
             "func Swap(x Pair) Pair { return Pair{x.N + 1, x.Q, x.P} }"},
    {"Split",
     "//go:noinline\n"
     "func Split(p *Node) (*Node, *Node) { return Fresh(p, nil), Chain(2) }"},
    {"Word",
     "$Ifunc Word() string { return string([]byte{' ', 'a', ',', byte(48 + "
     "Roll(60))}) }"},
    {"Cut", "func Cut(s string) string { if len(s) > 40 { return s[9:40] }; "
            "return s }"},
    {"Chain", "$Ifunc Chain(n int) (p *Node) {\n"
              "  for ; n > 0; n-- { p = Fresh(p, nil) }\n"
              "  return p\n"
              "}"},
    {"Probe", "//go:noinline\n"
              "func Probe(p *Node) {\n"
              "  if p == nil { return }\n"
              "  See(p)\n"
              "  if p.Shape != nil { Hash += p.Shape.Area(3) }\n"
              "  if p.Fn != nil { See(p.Fn(nil)) }\n"
              "}"},
    {"See", "//go:noinline\n"
            "func See(p *Node) { Hash = Hash*31 + Digest(p, 4) }"},
    {"Digest",
     "//go:noinline\n"
     "func Digest(p *Node, depth int) int {\n"
     "  if p == nil || depth == 0 { return 1 }\n"
     "  h := p.Val + 3*Digest(p.A, depth-1) + 5*Digest(p.B, depth-1)\n"
     "  if l := p.Leaf; l != nil { h += Sum(l.Text) + l.Cells[1] }\n"
     "  if n := len(p.Kids); n > 0 { h += Digest(p.Kids[n/2], depth-1) }\n"
     "  return h\n"
     "}"},
    {"Sum", "//go:noinline\n"
            "func Sum(s string) (h int) {\n"
            "  for i := 0; i < len(s); i++ { h = h*7 + int(s[i]) }\n"
            "  return\n"
            "}"},
    {"bytes", NULL},
    {"container/heap", NULL},
    {"container/list", NULL},
    {"fmt", NULL},
    {"runtime", NULL},
    {"sort", NULL},
    {"strconv", NULL},
    {"strings", NULL},
    {"sync", NULL},
    {NULL, NULL}};

static const struct statement pointers[] = {
    {5, PLAIN, "$x = Fresh(nil, nil)"},
    {6, PLAIN, "$x = Fresh($y, $z)"},
    {5, PLAIN, "$x = Chain(Roll(40))"},
    {3, PLAIN, "$x = $y"},
    {1, PLAIN, "$x = nil"},
    {9, PLAIN, "See($x)"},
    {3, PLAIN, "See(Chain($n + Roll(9)))"},
    {4, PLAIN, "if $y != nil { $x = $y.A }"},
    {5, PLAIN, "if $x != nil { $x.$(A|B) = $N }"},
    {1, PLAIN, "if $x != nil && $y != nil { *$x = *$y }"},
    {2, PLAIN, "if $x != nil { $x.Leaf = &Leaf{$W, [3]int{1, Roll(9)}} }"},
    {1, PLAIN, "if $x != nil && $y != nil { $x.Leaf = $y.Leaf }"},
    {1, PLAIN, "w$k = Cut($W + $W)"},
    {1, PLAIN,
     "if $x != nil && $x.Leaf != nil { $(w$k = $x.Leaf.Text|"
     "$x.Leaf.Text = Cut(w$k + Word())) }"},
    {1, PLAIN,
     "if $x != nil && $x.Leaf != nil { c := $x.Leaf.Cells[1:]; $x = nil; "
     "@B Hash += c[0] }"},
    {2, PLAIN, "if $x != nil { $x.Kids = append($x.Kids, $N) }"},
    {1, PLAIN, "if $y != nil && len($y.Kids) > 0 { $x = $y.Kids[0] }"},
    {1, PLAIN,
     "{ t := make([]*Node, 1+Roll(5)); t[0] = $N; u := append(t[:1], $z); "
     "copy(t, u[1:]); @B $x = t[0] }"},
    {1, PLAIN,
     "{ t := []Pair{{1, $y, nil}, {2, nil, $N}}; @B $x = t[Roll(2)].Q }"},
    {6, PLAIN, "$x = F$f(depth-1, $y, nil, &s$k.P, nil, nil)"},
    {4, PLAIN, "See(F$f(depth-1, $x, $o, new(*Node), nil, nil))"},
    {3, PLAIN, "See(F$f(depth-1, Chain($n), Chain($n), new(*Node), nil, nil))"},
    {2, PLAIN, "F$f(depth-1, $x, $x, &$y, nil, nil)"},
    {2, PLAIN, "{ t := Chain($n); See(F$f(depth-1, t, nil, &t, nil, nil)) }"},
    {2, PLAIN, "$(*out = $N|See(*out))"},
    {3, PLAIN, "$(s$k = Pair{1, $x, $N}|s$k.Q = $N|s$k = Swap(s$k))"},
    {3, PLAIN, "$x = s$k.$(P|Q)"},
    {1, PLAIN, "{ var t *Node; $x, t = Split($y); See(t) }"},
    {1, PLAIN, "{ p := &$x; if Roll(2) == 0 { p = &$y }; @B *p = $z }"},
    {4, PLAIN, "if Roll(2) == 0 { @B } else { @B }"},
    {7, PLAIN, "for i := 0; i < $n; i++ { @L }"},
    {4, LOOP_ONLY, "if Roll(3) == 0 { $(break|continue) }"},
    {1, NOT_IN_LITERAL, "if Roll(4) == 0 { return $x }"},
    {1, PLAIN, "{ m := map[int]*Node{1: $N}; m[Roll(3)] = $z; @B $x = m[1] }"},
    {1, PLAIN,
     "{ m := map[*Node]Pair{}; m[$N] = Pair{1, nil, $z}; @B "
     "for k, e := range m { See(k); $x = e.Q } }"},
    {1, PLAIN,
     "{ m := map[string]*Node{}; m[Word()] = $N; @B "
     "for k := range m { Hash += Sum(k); $x = m[k] } }"},
    {1, PLAIN, "{ c := make(chan *Node, 2); c <- $N; @B $x = <-c }"},
    {1, PLAIN,
     "{ c := make(chan Pair, 1); "
     "select { case c <- Pair{1, $y, $N}: default: }; @B "
     "select { case t := <-c: $x = t.Q; default: } }"},
    {0, ESCAPES, "Kept.A = $N"},
    {0, ESCAPES, "$(See(Kept.A)|$x = Kept.A)"},
    {0, PLAIN, NULL}};

static const struct statement interfaces[] = {
    {6, PLAIN, "h$k = $S"},
    {4, PLAIN,
     "if h$k != nil { $($x = h$k.Grow($N)|See(h$k.Grow($N))|"
     "$x = Visit(h$k, $N)|Hash += h$k.Area(3)) }"},
    {3, PLAIN,
     "{ var t Shape = $S; if Roll(2) == 0 { t = $S }; $x = t.Grow($N); @B "
     "Hash += t.Area(3) }"},
    {3, PLAIN, "$x = F$f(depth-1, $y, nil, new(*Node), $(h$k|$S), nil)"},
    {2, PLAIN, "if $x != nil { $x.Shape = $(h$k|$S); @B Probe($x) }"},
    {1, PLAIN, "if $x != nil { h$k = $x.Shape }"},
    {1, PLAIN,
     "{ t := []Shape{$S}; t = append(t, $S); @B "
     "for _, e := range t { $x = e.Grow($y) } }"},
    {1, PLAIN, "{ m := map[int]Shape{1: $S}; @B h$k = m[1] }"},
    {1, PLAIN,
     "{ m := map[interface{}]*Node{Pair{1, $N, nil}: $y}; @B "
     "for k, e := range m { See(k.(Pair).P); $x = e } }"},
    {2, PLAIN,
     "{ var t interface{} = $($N|Pair{1, $y, $N}|[]*Node{$N}|$S); @B "
     "$x = Unbox(t) }"},
    {2, PLAIN,
     "switch t := h$k.(type) { case *square: $x = t.n; "
     "case circle: $x = t.n; h$k = t.inner; case nil: h$k = $S }"},
    {2, PLAIN,
     "if t, ok := h$k.(sink); ok { $x = t.put($N); @B "
     "h$k = t } else { h$k = sink(&square{n: $N}) }"},
    {1, PLAIN,
     "if t, ok := h$k.(interface{ Grow(*Node) *Node }); "
     "ok { $x = t.Grow($N) }"},
    {2, PLAIN, "{ t := $(Shape($S)|($S)).Grow; @B $($x = t($N)|g$k = t) }"},
    {1, PLAIN, "$x = $(Shape.Grow($S, $N)|(*square).Grow(&square{n: $y}, $N))"},
    {2, PLAIN, "{ t := parse($n, $N); @B Hash += t.eval() }"},
    {0, ESCAPES, "Kept.Shape = $(h$k|$S)"},
    {0, ESCAPES, "h$k = Kept.Shape"},
    {0, PLAIN, NULL}};

static const struct statement closures[] = {
    {6, PLAIN, "g$k = $G"},
    {5, PLAIN,
     "if g$k != nil { $($x = g$k($N)|See(g$k($N))|$x = Apply(g$k, $N)) }"},
    {3, PLAIN, "$x = Apply($G, $N)"},
    {3, PLAIN, "{ t := $G; See(t($N)); @B $x = t($y) }"},
    {3, PLAIN, "$x = F$f(depth-1, nil, $y, new(*Node), nil, $(g$k|$G))"},
    {2, PLAIN, "if $x != nil { $x.Fn = $(g$k|$G); @B Probe($x) }"},
    {1, PLAIN, "if $x != nil { g$k = $x.Fn }"},
    {1, PLAIN, "if g$k != nil { g$k = Compose(g$k, $G) }"},
    {2, PLAIN, "Each($N, $n, func($y *Node) { @F $x = Fresh($x, $y) })"},
    {1, PLAIN,
     "{ var t []func() *Node; for i := 0; i < $n; i++ { u := $N; "
     "t = append(t, func() *Node { return u }) }; @B "
     "for _, f := range t { See(f()) } }"},
    {1, PLAIN, "{ t := &struct { k int; f Fn }{1, $G}; @B $x = t.f($N) }"},
    {1, PLAIN, "{ m := map[int]Fn{1: $G}; @B $x = m[1]($N) }"},
    {1, PLAIN,
     "{ var f func(int) *Node; "
     "f = func(n int) *Node { if n == 0 { return $N }; "
     "return Fresh(f(n-1), nil) }; $x = f($n) }"},
    {1, PLAIN,
     "{ set, get := func(t *Node) (func(*Node), func() *Node) { "
     "return func(p *Node) { t = p }, func() *Node { return t } }($y); "
     "set($N); @B $x = get() }"},
    {0, ESCAPES, "Kept.Fn = $(g$k|$G)"},
    {0, ESCAPES, "g$k = Kept.Fn"},
    {0, PLAIN, NULL}};

/* Catching counts the functions that are ready to recover. */
static const struct statement defers[] = {
    {4, PLAIN, "defer $(See($N)|Link($x, $N))"},
    {2, PLAIN,
     "for i := 0; i < $n; i++ { t := $N; defer $(See(t)|"
     "func() { See(t) }()) }"},
    {3, PLAIN, "defer func($x *Node) { @F See($x) }($N)"},
    {3, PLAIN,
     "defer func() { $(r = Fresh(r, $x)|r = $N|See(r)|*out = $N) }()"},
    {1, PLAIN, "if h$k != nil { defer h$k.Grow($N) }"},
    {1, PLAIN, "if g$k != nil { defer g$k($N) }"},
    {2, PLAIN,
     "$x = func() (r *Node) { defer func() { r = Fresh(r, $y) }(); @F "
     "return $N }()"},
    {2, PLAIN, "$x = Guarded($N, $n)"},
    {4, PLAIN,
     "func() { Catching++; defer func() { Catching--; $($x = |"
     ")Caught(recover()) }(); @F $(panic($N)|"
     "$x = F$f(depth-1, $N, nil, &$y, nil, nil)) }()"},
    {3, PLAIN, "if Catching > 0 && Roll(2) == 0 { panic($N) }"},
    {0, PLAIN, NULL}};

static const struct statement goroutines[] = {
    /* These run while their parent waits. */
    {3, PLAIN,
     "{ c := make(chan int); go func($y *Node) { defer Done(c); @F "
     "$x = $N$(|||; runtime.Goexit()) }($N); <-c }"},
    {2, PLAIN,
     "{ c := make(chan *Node$(|, 1)); "
     "go func(p *Node) { c <- Fresh(p, Chain($n)) }($N); $x = <-c }"},
    {1, PLAIN,
     "{ c := make(chan Shape); go func(s Shape) { s.Grow(Chain(2)); "
     "c <- s }($S); h$k = <-c }"},
    {1, PLAIN, "{ c := make(chan Fn); go func() { c <- $G }(); g$k = <-c }"},
    {1, PLAIN,
     "{ c := make(chan chan *Node); "
     "go func(p *Node) { <-c <- Fresh(p, nil) }($N); "
     "d := make(chan *Node); c <- d; $x = <-d }"},
    /* These wait for Wake, often until their parent has returned. */
    {3, PLAIN, "go Linger(Park(), $N)"},
    {3, PLAIN,
     "{ c := Park(); go func($x *Node) { <-c; defer Done(c); @F "
     "See($x) }($N) }"},
    {1, PLAIN,
     "{ t, c := $N, Park(); go func() { go Linger(c, &Node{A: t}) }() }"},
    {1, PLAIN,
     "{ c, d := Park(), make(chan *Node, 1); go func() { <-c; See(<-d); "
     "close(c) }(); d <- $N }"},
    {1, PLAIN, "Wake()"},
    /* These run beside their parent. */
    {2, PLAIN,
     "{ c := make(chan int$(|, 1)); "
     "go func(p *Node) { c <- Digest(p, 4) }(Chain($n)); @B Hash += <-c }"},
    {2, PLAIN,
     "{ c := make(chan *Node, $(0|1|4)); go Produce(c, $n, $N); "
     "for p := range c { $(See(p)|$x = p|p.B = $x; $x = p) } }"},
    {1, PLAIN,
     "{ c := make(chan *Node); go Produce(c, $n, $N); "
     "for t := range Relay(c) { See(t.Q); s$k = t } }"},
    {2, PLAIN,
     "{ c, d := make(chan *Node), make(chan *Node, 1); "
     "go Produce(c, 2, $y); go Produce(d, 3, $N); "
     "for c != nil || d != nil { select { case p := <-c: if p == nil { "
     "c = nil } else { $x = p }; "
     "case p := <-d: if p == nil { d = nil } else { "
     "Hash += Digest(p, 4) } } } }"},
    {2, PLAIN,
     "{ var wg sync.WaitGroup; t := make([]*Node, 3); "
     "for i := range t { wg.Add(1); "
     "go func(i int, p *Node) { defer wg.Done(); "
     "t[i] = &Node{A: Build(9 * i), B: p} }(i, $N) }; wg.Wait(); @B "
     "$x = t[Roll(3)] }"},
    {1, PLAIN,
     "{ var mu sync.Mutex; t, c := $N, make(chan int); for i := 0; i < 3; "
     "i++ { go func() { mu.Lock(); t = &Node{A: t, B: Build(3)}; "
     "mu.Unlock(); c <- 1 }() }; Hash += <-c + <-c + <-c; $x = t }"},
    {0, PLAIN, NULL}};

/* Many of these results point into an argument. */
static const struct statement library[] = {
    {4, PLAIN,
     "{ t := $(strings.TrimSpace($W)|strings.TrimPrefix($W, \" \")|"
     "strings.ToLower($W)|strings.Repeat($W, $n)|"
     "strings.Replace($W, \"b\", $W, 1)|strings.Split($W, \",\")[0]|"
     "strings.Join([]string{$W$(|, $W)}, $W)); @B w$k = Cut(t) }"},
    {2, PLAIN,
     "Hash += $(strings.Index($W, $W)|strings.Count($W, \"a\")|"
     "bytes.Compare([]byte($W), []byte($W))|Sum(w$k))"},
    {1, PLAIN,
     "{ t := strings.$(Fields($W)|SplitN($W, \",\", 2)); @B "
     "for _, e := range t { Hash += Sum(e) } }"},
    {1, PLAIN,
     "w$k = strings.Map(func(c rune) rune { $x = Fresh($x, nil); "
     "return c }, $W)"},
    {1, PLAIN,
     "{ var b strings.Builder; b.WriteString($W); @B b.WriteByte('x'); "
     "w$k = Cut(b.String()) }"},
    {1, PLAIN,
     "{ t := strings.NewReader($W); @B c, _ := t.ReadByte(); "
     "Hash += int(c) }"},
    {2, PLAIN,
     "{ t := $(bytes.TrimSpace([]byte($W))|"
     "bytes.Split([]byte($W), []byte{44})[0]|"
     "strconv.AppendInt(make([]byte, 1, Roll(9)+1), 42, 10)); @B "
     "Hash += Sum(string(t)) }"},
    {2, PLAIN,
     "{ b := $(new(bytes.Buffer)|bytes.NewBuffer([]byte($W))); "
     "$(b.WriteString($W)|b.Write([]byte($W))|fmt.Fprintf(b, \"%s\", $W)|"
     "); @B w$k = Cut(b.String()) }"},
    {1, PLAIN, "w$k = Cut($(strconv.Itoa(Roll(999))|strconv.Quote($W)))"},
    {1, PLAIN,
     "{ _, err := strconv.Atoi($W); @B "
     "if err != nil { Hash += Sum(err.Error()) } }"},
    {2, PLAIN,
     "{ t := []*Node{$y, $N, Chain(2)}; $(sort.Sort(byVal(t))|"
     "sort.Stable(sort.Reverse(byVal(t)))|"
     "sort.Slice(t, func(i, j int) bool { "
     "return Digest(t[i], 2) < Digest(t[j], 2) })); @B $x = t[0] }"},
    {2, PLAIN,
     "{ t := &pile{}; heap.Push(t, $N); heap.Push(t, $N); @B "
     "$x = heap.$(Pop(t)|Remove(t, 1)).(*Node) }"},
    {2, PLAIN,
     "{ t := $(list.New()|new(list.List)); e := t.PushBack($N); "
     "t.MoveToBack(e); "
     "t.$(PushFront($N)|InsertAfter($N, e)); @B "
     "$x = $(t.Front().Value|t.Remove(e)|t.Back().Prev().Value).(*Node) }"},
    {1, PLAIN,
     "{ t := []string{$W, $W, Word()}; sort.Strings(t); @B w$k = t[1] }"},
    {1, PLAIN,
     "Hash += sort.Search(9, func(i int) bool { $x = Fresh($x, nil); "
     "return i > $n })"},
    {2, PLAIN,
     "{ t := &struct { sync.$(|RW)Mutex; n *Node }{n: $N}; t.Lock(); @B "
     "$x = t.n; t.Unlock() }"},
    {1, PLAIN, "{ var once sync.Once; once.Do(func() { @F $x = $N }) }"},
    {1, PLAIN,
     "{ var m sync.Map; m.Store(1, $N); @B t, _ := m.Load(1); "
     "$x = t.(*Node) }"},
    {2, PLAIN,
     "w$k = Cut(fmt.Sprintf($(\"%s %d\", $W, Roll(9)|"
     "\"%v\", &Leaf{Text: $W}|\"%s\" + $W, []string{$W})))"},
    {1, PLAIN, "{ t := &named{$N}; w$k = fmt.Sprint(t); @B $x = t.n }"},
    {0, PLAIN, NULL}};

static const char head[] =
    "%s\n"
    "func F%d(depth int, v0, v2 *Node, out **Node, h0 Shape, g1 Fn) (r "
    "*Node) {\n"
    "var (v1, v3, v4, v5 *Node; s0, s1, s2 Pair; w0, w1, w2 string)\n"
    "var (h1, h2 Shape; g0, g2 Fn)\n"
    "_, _, _, _, _, _, _ = v1, v3, v4, v5, s0, s1, s2\n"
    "_, _, _, _, _, _, _ = w0, w1, w2, h1, h2, g0, g2\n"
    "if Spent() || depth <= 0 { return Fresh(nil, nil) }\n";

/* It calls a function of every package, and looks at the globals last. */
static const char driver[] =
    "func Run() {\n"
    "  for round := 0; round < 6; round++ {\n"
    "    var out *Node\n"
    "    a := Chain(3)\n"
    "    Fuel = 100; See(F0(5, a, Chain(2), &out, nil, nil))\n"
    "    Fuel = 50; See(F1(4, Chain(2), nil, new(*Node), nil, nil))\n"
    "    Fuel = 50; See(F2(4, $(a, a, &a|Chain(1), a, &out), nil, nil))\n"
    "    See(out)\n"
    "    Fuel = 50; for Wake() {}\n"
    "    Probe(&Kept)\n"
    "    println(Hash)\n"
    "  }\n"
    "}";

static const struct phrase phrases[] = {
    /* The body of a method Area */
    {'A', "if s.inner == nil || d == 0 { return Digest(s.n, 3) }; "
          "return Digest(s.n, 2) + s.inner.Area(d-1)"},
    /* A function */
    {'G', "$(func($y *Node) *Node { if Spent() { return nil }; @F "
          "return $N }|func(p *Node) *Node { return Fresh(p, $z) }|"
          "func(p *Node) *Node { $z = Fresh($z, p); return $(p|$y|nil) }|"
          "func(p *Node) *Node { See(p); return Chain(2) }|Stacker($N))"},
    /* Whether a function may be inlined */
    {'I', "$(//go:noinline\n|)"},
    /* A statement of a method of s, from p to r */
    {'M', "$(r = Fresh(p, s.n)|r = s.n|r = p|r = Chain(2)|s.n = p|"
          "s.n = Fresh(s.n, $(p|nil))|if p != nil { p.B = $(s.n|Chain(2)) }|"
          "if s.inner != nil && !Spent() { r = s.inner.Grow(p) }|$(See(p)|"
          "See(s.n)|Kept.B = $(p|s.n)))"},
    /* A node */
    {'N', "$($y|$z|Fresh($y, nil)|Chain($n))"},
    /* A Shape */
    {'S', "$(&square{n: $N}|&square{$N, h$k}|$(&||)circle{$N, "
          "$(h$k|nil)}|$(other|NewRing)($N))"},
    /* A string */
    {'W', "$(w$k|Word()|(w$k + Word()))"},
};

const struct language go_language = {
    .functions = 4,
    .families = 3,
    .most_statements = 9,
    .most_in_block = 2,
    .prelude = prelude,
    .head = head,
    .noinline = "//go:noinline",
    .topics = {pointers, interfaces, closures, defers, goroutines, library},
    .phrases = phrases,
    .declarations = declarations,
    .tail = "$(|See($y);) $(|See($o);) $(|See(s$k.Q);)\n"
            "$(|Hash += Sum(w$k);) return $x }",
    .driver = driver,
};
