// What the standard library's exact models keep in regions, in pairs that
// differ by one escape. What escaped is printed last.
package main

import (
	"bytes"
	"container/heap"
	"container/list"
	"errors"
	"fmt"
	"hash"
	"hash/crc32"
	"hash/fnv"
	"io"
	"math/rand"
	"sort"
	"strconv"
	"strings"
)

type item struct {
	rank int
	name string
}

var (
	keptItem   *item
	keptText   []string
	keptErrors []error
	keptWriter io.Writer
	keptOrder  sort.Interface
	shared     strings.Builder
	words      = []string{"Alpha", "Beta"}
)

//go:noinline
func text(n int) string { return "A text that is too long for the frame, " + strconv.Itoa(1000+n) }

//go:noinline
func items(n int) []*item { return []*item{{3, text(n)}, {1, text(n + 1)}, {2, text(n + 2)}} }

type byRank []*item

func (s byRank) Len() int            { return len(s) }
func (s byRank) Less(i, j int) bool  { return s[i].rank < s[j].rank }
func (s byRank) Swap(i, j int)       { s[i], s[j] = s[j], s[i] }
func (s *byRank) Push(x interface{}) { *s = append(*s, x.(*item)) } // rbmm: region
func (s *byRank) Pop() interface{} {
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}

type leaky struct{ byRank }

func (s leaky) Swap(i, j int) { keptItem = s.byRank[i]; s.byRank.Swap(i, j) }

//go:noinline
func sortBy(order sort.Interface) { sort.Sort(order) }

func sorting(n int) {
	a := []*item{{2, "a"}, {1, text(n)}} // rbmm-O2: region
	sort.Slice(a, func(i, j int) bool { return a[i].rank < a[j].rank })
	b := []*item{{2, "a"}, {1, "b"}}
	b[1].name = text(n) // rbmm-O2: global (keptItem)
	sort.Slice(b, func(i, j int) bool { keptItem = b[i]; return b[i].rank < b[j].rank })
	println(a[0].name, b[0].name)

	c := byRank(items(n)) // rbmm: region
	sort.Stable(c)
	sort.Sort(sort.Reverse(c))
	d := leaky{items(n)} // rbmm: global
	sort.Sort(d)
	e := byRank(items(n)) // rbmm: global (sort.Sort)
	sortBy(e)
	f := byRank(items(n)) // rbmm: global
	keptOrder = sort.Reverse(f)
	println(c[0].name, d.byRank[0].name, e[0].name)

	g := []string{text(n), "B"} // rbmm-O2: region
	sort.Strings(g)
	sort.Sort(sort.Reverse(sort.StringSlice(g)))
	println(g[0], sort.Search(len(g), func(i int) bool { return g[i] < "B" }))
}

// Sorting moves the first element to where the second one escapes from.
func moving(n int) {
	a, b := make([]string, 2), make([]item, 2)
	a[0], a[1] = text(n), "1" // rbmm: global (keptText)
	b[0].name = text(n)       // rbmm: global (keptText)
	sort.Strings(a)
	sort.Slice(b, func(i, j int) bool { return true })
	keptText = append(keptText, a[1], b[1].name)
}

func containers(n int) {
	a, b := &byRank{}, &byRank{}
	heap.Push(a, &item{n, text(n)}) // rbmm: region
	kept := &item{n, text(n)}       // rbmm: global (keptItem)
	heap.Push(b, kept)
	println(heap.Pop(a).(*item).name)
	keptItem = heap.Pop(b).(*item)

	c, d := list.New(), list.New()
	c.PushBack(&item{n, text(n)})      // rbmm: region
	c.MoveToFront(c.PushBack(&item{})) // rbmm: region
	d.InsertAfter(text(n), d.PushBack(1))
	name := text(n) // rbmm: global (keptText)
	d.PushFront(&item{n, name})
	println(c.Front().Next().Value.(*item).name)
	keptText = append(keptText, d.Remove(d.Front()).(*item).name)
}

//go:noinline
func render(out *strings.Builder, n int) {
	out.WriteString(text(n)) // rbmm: region
	fmt.Fprintf(out, "%d", n)
}

func writers(n int) {
	var a, b, c strings.Builder
	render(&a, n)
	render(&a, n)
	render(&shared, n)
	b.WriteByte('b') // rbmm: global (keptText)
	c.WriteByte('c') // rbmm: global (keptWriter)
	keptText, keptWriter = append(keptText, b.String()), &c

	var d, e bytes.Buffer
	fmt.Fprintln(&d, n) // rbmm: region
	fmt.Fprintln(&e)    // rbmm: global (WriteTo)
	e.WriteTo(keptWriter)
	println(a.String(), string(d.Bytes()))
}

// A result that is its argument keeps that alive, but has a region of its own.
func aliases(n int) (string, string, string, string) {
	println(strings.ToLower(words[n%2]), strings.Join(words, text(n))) // rbmm: region
	a := text(n)                                                       // rbmm: global (keptText)
	b := text(n)                                                       // rbmm: global (keptText)
	c := text(n)                                                       // rbmm: global (keptText)
	keptText = append(keptText, strings.ReplaceAll(a, "?", ""), strings.Fields(b)[1],
		strings.Join([]string{c, "x"}[:1+n/9], ","))
	_, after, _ := strings.Cut(text(n), ",")                                     // rbmm: region
	return strings.TrimSpace(after), strings.ToUpper(strings.Repeat("A", 40+n)), // rbmm: region
		strings.Split(text(n), ",")[1], // rbmm: region
		strings.Map(func(c rune) rune { return c }, text(n)) // rbmm: region
}

type noisy string

func (s noisy) String() string { keptText = append(keptText, string(s)); return "noisy" }

type (
	private  struct{ text noisy }
	public   struct{ Text noisy }
	embedded struct{ public }
)

// fmt calls the methods of exported fields only.
func operands(n int) {
	a := noisy(text(n))                                                                                 // rbmm: region
	b := noisy(text(n))                                                                                 // rbmm: global
	c := noisy(text(n))                                                                                 // rbmm: global
	d := noisy(text(n))                                                                                 // rbmm: global
	e := text(n)                                                                                        // rbmm: region
	println(fmt.Sprint(&private{a}, public{b}, embedded{public{c}}, map[int]noisy{1: d}, [1]string{e})) // rbmm: region
	f := text(n)                                                                                        // rbmm: region
	keptErrors = append(keptErrors, fmt.Errorf("%s: %w", f, io.EOF))
}

type hoarder struct{ hash.Hash32 }

var hoarded []byte

func (hoarder) Write(p []byte) (int, error) { hoarded = p; return 0, nil }

func hashes(n int) {
	a, b, c := fnv.New32a(), crc32.NewIEEE(), fnv.New32()
	if n > 0 {
		c = hoarder{c}
	}
	x := []byte(text(n))        // rbmm-O2: region
	y := append([]byte{}, x...) // rbmm: global
	a.Write(x)
	b.Write(x)
	c.Write(y)
	s := items(n) // rbmm-O2: region
	rand.Shuffle(len(s), func(i, j int) { s[i], s[j] = s[j], s[i] })
	println(a.Sum32(), len(b.Sum(x)), s[0].name)
}

func failures(n int) {
	_, err := strconv.Atoi(text(n))                           // rbmm: region
	keptErrors = append(keptErrors, err, errors.New(text(n))) // rbmm: region
}

func main() {
	for n := 0; n < 3; n++ {
		sorting(n)
		println(keptItem.name)
		moving(n)
		containers(n)
		writers(n)
		a, b, c, d := aliases(n)
		operands(n)
		hashes(n)
		failures(n)
		println(a, b, c, d)
	}
	sort.Sort(keptOrder)
	fmt.Println(*keptItem, keptText, keptErrors, keptWriter, shared.String(), hoarded)
}
