// Package region. Runs every case, or the one named.
package main

import (
	"fmt"
	"io"
	"os"
	"reflect"
	"region"
	"runtime"
	"strings"
	"time"
	"unsafe"
)

const (
	megabyte = 1 << 20
	depth    = 17
)

type node struct {
	left, right *node
	extra       *int
	value       int
}

var (
	kept *node
	sink interface{}
)

func expect(holds bool) {
	if !holds {
		_, file, line, _ := runtime.Caller(1)
		fmt.Fprintf(os.Stderr, "%s:%d: failed\n", file, line)
		os.Exit(1)
	}
}

func number(value int) *int { return &value }

func tree(depth int) *node {
	if depth == 0 {
		return nil
	}
	return &node{tree(depth - 1), tree(depth - 1), nil, depth}
}

func isTree(n *node, depth int) bool {
	if depth == 0 {
		return n == nil
	}
	return n.value == depth && isTree(n.left, depth-1) && isTree(n.right, depth-1)
}

func list(length int) (head *node) {
	for i := 1; i <= length; i++ {
		head = &node{left: head, value: i}
	}
	return
}

// Stacks are scanned conservatively, so what must die is made on another.
func apart(run func()) {
	done := make(chan bool)
	go func() {
		run()
		done <- true
	}()
	<-done
}

func liveBytes() int {
	var stats runtime.MemStats
	for i := 0; i < 3; i++ {
		runtime.GC()
	}
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// churn overwrites whatever the collector freed.
func churn() {
	liveBytes()
	for words := 1; words < 1<<13; words += 1 + words/4 {
		for total := 0; total < 1<<13; total += words {
			pointers, numbers := make([]*node, words), make([]int, words)
			for i := range numbers {
				numbers[i] = -1
			}
			sink = pointers
			sink = numbers
		}
	}
	sink = nil
}

type direct struct{ only *node }

func (d direct) String() string { return fmt.Sprint(d.only.value) }

type boxed struct {
	name string
	node *node
}

func (b boxed) String() string { return b.name }

type everything struct {
	small      byte
	node       node
	self       *everything
	inner      *int
	whole, mid []*node
	none       []int
	text, word string
	array      [3]interface{}
	printers   []fmt.Stringer
	empty      *struct{}
	table      map[string]*node
	channel    chan int
	closure    func() int
	raw        unsafe.Pointer
	err        error
	when       time.Time
	file       *os.File
	kind       reflect.Type
	global     **node
	big        *[40000]struct {
		n int
		p *int
	}
}

func newEverything() *everything {
	captured := number(5)
	e := &everything{
		small: 1, whole: make([]*node, 90, 100), none: make([]int, 9)[9:],
		text: strings.Repeat("abc", 3000), empty: new(struct{}),
		table: map[string]*node{"a": tree(2)}, channel: make(chan int, 1),
		closure: func() int { return *captured }, raw: unsafe.Pointer(number(6)),
		err: io.EOF, when: time.Unix(0, 0).In(time.FixedZone("zone", 60)),
		file: os.Stderr, kind: reflect.ArrayOf(77, reflect.TypeOf(node{})), global: &kept,
	}
	reflect.ValueOf(&e.big).Elem().Set(reflect.New(reflect.TypeOf(e.big).Elem()))
	e.big[39999].p = number(8)
	e.self, e.inner, e.mid, e.word = e, &e.node.value, e.whole[40:42:50], e.text[4097:4101]
	e.whole[41], e.whole[:100][99] = &e.node, tree(3)
	e.array = [3]interface{}{&e.node, 1234.5, [1]*node{&e.node}}
	e.printers = []fmt.Stringer{direct{&e.node}, boxed{e.word, &e.node}, nil}
	e.channel <- 4
	return e
}

func textAt(s *string) uintptr { return (*reflect.StringHeader)(unsafe.Pointer(s)).Data }

func verifyEverything(e *everything) {
	n := &e.node
	expect(e.small == 1 && e.self == e && e.inner == &n.value && e.empty != nil)
	expect(&e.mid[0] == &e.whole[40] && cap(e.mid) == 10 && e.mid[1] == n)
	expect(isTree(e.whole[:100][99], 3) && e.none != nil && cap(e.none) == 0)
	expect(e.text == strings.Repeat("abc", 3000) && textAt(&e.word) == textAt(&e.text)+4097)
	expect(e.array == [3]interface{}{n, 1234.5, [1]*node{n}})
	expect(e.printers[0] == direct{n} && e.printers[1] == boxed{"cabc", n} && e.printers[2] == nil)
	expect(isTree(e.table["a"], 2) && len(e.channel) == 1 && e.closure() == 5 && *(*int)(e.raw) == 6)
	expect(e.err == io.EOF && e.file == os.Stderr && e.global == &kept)
	expect(e.when.Location().String() == "zone" && e.kind.Len() == 77 && *e.big[39999].p == 8)
}

func everyType() {
	c := region.NewCompact()
	var copied *everything
	apart(func() {
		e := newEverything()
		copied = c.Store(e).(*everything)
		expect(copied != e && textAt(&copied.text) != textAt(&e.text) && copied.raw == e.raw)
		e.whole[:100][99].value, *e.big[39999].p = 0, 0
	})
	churn()
	verifyEverything(copied)
	expect(c.Store(copied) == copied && c.Store(direct{&copied.node}) == direct{&copied.node})
	c.Dissolve()
	churn()
	verifyEverything(copied)
	apart(func() { copied = region.NewCompact().Store(copied).(*everything) })
	churn()
	verifyEverything(copied)
}

var variable node

func everyRoot() {
	c, table := region.NewCompact(), map[int]int{1: 2}
	expect(c.Store(nil) == nil && c.Store((*node)(nil)) == (*node)(nil) && c.Store(struct{}{}) == struct{}{})
	expect(c.Store(300) == 300 && c.Store("text") == "text" && c.Store(io.EOF) == io.EOF)
	expect(c.Store(table).(map[int]int)[1] == 2 && c.Store(c) == c)
	original := []*node{tree(2)}
	copied := c.Store(original).([]*node)
	expect(copied[0] != original[0] && isTree(copied[0], 2))
	variable.left = &node{left: &variable}
	root := c.Store(&variable).(*node)
	expect(root != &variable && root.left.left == root)
}

func storeList(length int) {
	head := list(length)
	copied := region.NewCompact().Store(head).(*node)
	runtime.GC()
	for ; copied != nil; copied, head, length = copied.left, head.left, length-1 {
		expect(copied != head && copied.value == length)
	}
	expect(length == 0)
}

// Together they are 40 GB long.
func manySlicesOfOneArray() {
	const count = 100000
	array, slices := make([]*node, count), make([][]*node, count)
	for i := range slices {
		slices[i] = array[i*7919%count:][:1]
	}
	before := liveBytes()
	copied := region.NewCompact().Store(slices).([][]*node)
	expect(liveBytes() < before+5*megabyte && &slices[0][0] != &copied[0][0])
	for i := range copied {
		expect(&copied[i][0] == &copied[0][:count][i*7919%count])
	}
}

func setKeepsAndReleases() {
	type holder struct {
		blocks  [50][]byte
		boxed   boxed
		printer fmt.Stringer
		numbers [2000]*int
	}
	c := region.NewCompact()
	h := c.Store(new(holder)).(*holder)
	before := liveBytes()
	apart(func() {
		for i := 0; i < 500; i++ {
			c.Set(&h.blocks[i%50], make([]byte, megabyte/8))
		}
		c.Set(&h.boxed, boxed{strings.Repeat("a", 40), tree(2)})
		c.Set(&h.printer, direct{tree(3)})
		for i := range h.numbers {
			c.Set(&h.numbers[i], number(i))
		}
	})
	held := liveBytes() - before
	expect(held > 6*megabyte && held < 8*megabyte)
	for i := range h.blocks {
		c.Set(&h.blocks[i], nil)
		c.Set(&h.numbers[3*i], &h.boxed.node.value)
	}
	expect(liveBytes() < before+megabyte)
	churn()
	expect(h.boxed.name == strings.Repeat("a", 40) && isTree(h.boxed.node, 2) && h.printer.String() == "3")
	for i, n := range h.numbers {
		expect(*n == i || (i < 150 && i%3 == 0 && *n == 2))
	}
}

func fillRegion(r *region.Region, eager bool) {
	var wide []boxed
	r.Slice(&wide, 100000)
	for i := range wide {
		r.New(&wide[i].node)
		n := wide[i].node
		expect(*n == node{})
		n.left, n.value, kept = kept, i, n
		if i%100 == 0 && eager {
			n.extra, wide[i].name = number(i), fmt.Sprint(i)
		} else if i%100 == 0 {
			r.Set(&n.extra, number(i))
			wide[i].name = r.String(fmt.Sprint(i))
		}
	}
	churn()
	for i := 0; i < len(wide); i += 100 {
		expect(wide[i].name == fmt.Sprint(i))
	}
}

func aPointerKeepsItsRegion() {
	for i, create := range []func() *region.Region{region.New, region.NewEager} {
		before := liveBytes()
		apart(func() { fillRegion(create(), i == 1) })
		churn()
		apart(func() {
			for n, i := kept, 99999; i >= 0; n, i = n.left, i-1 {
				expect(n.value == i && (i%100 != 0 || *n.extra == i))
			}
		})
		expect(liveBytes() > before+5*megabyte)
		kept = nil
		expect(liveBytes() < before+megabyte)
	}
}

func newInAnotherRegion() {
	c := region.NewCompact()
	root := c.Store(tree(1)).(*node)
	apart(func() {
		region.New().New(&root.left)
		root.left.value = 9
	})
	churn()
	expect(root.left.value == 9)
}

func expectSurvivor(depth, percent int, keep func(*region.Compact)) {
	before, whole := liveBytes(), 32<<17
	apart(func() { keep(region.NewCompact()) })
	expect(liveBytes() > before+whole*3/4)
	apart(func() {
		c := region.NewCompact()
		keep(c)
		c.Dissolve()
	})
	expect(liveBytes() < before+whole*percent/100)
	churn()
	apart(func() { expect(isTree(kept, depth)) })
	kept = nil
}

func dissolvingFreesTheRest() {
	below := func(levels int) func(*region.Compact) {
		return func(c *region.Compact) {
			kept = c.Store(tree(depth)).(*node)
			for i := 0; i < levels; i++ {
				kept = [2]*node{kept.right, kept.left}[i%2]
			}
		}
	}
	expectSurvivor(1, 10, below(depth-1))
	expectSurvivor(depth-4, 50, below(4))
	expectSurvivor(1, 10, func(c *region.Compact) {
		for kept = c.Store(list(1 << depth)).(*node); kept.left != nil; {
			kept = kept.left
		}
	})
	expectSurvivor(3, 10, func(c *region.Compact) {
		for i := 0; i < 1<<(depth-3); i++ {
			if entry := c.Store(tree(3)).(*node); i == 1000 {
				kept = entry
			}
		}
	})
}

// The chunk is larger than one of the heap's arenas.
func acrossArenas() {
	var pointers []*int
	const step = 1 << 16
	fill := func() {
		for i := 0; i < len(pointers); i += step {
			pointers[i] = number(i)
		}
	}
	verify := func() {
		churn()
		for i := 0; i < len(pointers); i += step {
			expect(*pointers[i] == i)
		}
	}
	region.NewEager().Slice(&pointers, 9<<20)
	apart(fill)
	verify()
	c := region.NewCompact()
	pointers = c.Store(pointers).([]*int)
	c.Dissolve()
	apart(fill)
	verify()
}

func panics(message string, run func()) {
	defer func() {
		if got := fmt.Sprint(recover()); !strings.HasPrefix(got, "region: "+message) {
			panic(got + ", not " + message)
		}
	}()
	run()
}

func misuse() {
	c, r, outside := region.NewCompact(), region.New(), tree(1)
	n := c.Store(tree(2)).(*node)
	var slice []int
	twin := *r
	panics("Store: the handle is not", func() { (*region.Compact)(nil).Store(n) })
	panics("Dissolve: the handle is not", func() { new(region.Compact).Dissolve() })
	panics("String: the handle is not", func() { (*region.Region)(nil).String("") })
	panics("New: the handle is not", func() { twin.New(&n) })
	panics("New: the argument is not", func() { r.New(n) })
	panics("New: the argument is not", func() { r.New(nil) })
	panics("New: the argument is not", func() { r.New((**node)(nil)) })
	panics("Slice: the argument is not", func() { r.Slice(slice, 1) })
	panics("Slice: the length is", func() { r.Slice(&slice, -1) })
	panics("Slice: the length is", func() { r.Slice(&slice, 1<<61) })
	panics("Set: the slot is not the address", func() { c.Set(*n, 1) })
	panics("Set: the slot is not the address", func() { c.Set(nil, nil) })
	panics("Set: the slot is not the address", func() { c.Set((*int)(nil), 1) })
	panics("Set: cannot assign int to *main.node", func() { c.Set(&n.left, 1) })
	panics("Set: cannot assign nil to int", func() { c.Set(&n.value, nil) })
	panics("Set: the slot is not in this region", func() { c.Set(&outside.left, n) })
	panics("Set: the slot is not in this region", func() { r.Set(&n.left, n) })
	r.Slice(&slice, 0)
	expect(slice != nil && r.String("") == "")
	c.Dissolve()
	c.Dissolve()
	panics("Store: the region is dissolved", func() { c.Store(outside) })
	c.Set(&outside.left, n)
	expect(isTree(outside.left, 2))
}

// Check mode must stop the cases that bypass Set.
var byName = map[string]func(){
	"ten_million":   func() { storeList(10000000) },
	"across_arenas": acrossArenas,
	"bypass_compact": func() {
		kept = region.NewCompact().Store(tree(9)).(*node)
		kept.left.left.extra = number(1)
		runtime.GC()
	},
	"bypass_after_set": func() {
		r := region.New()
		r.New(&kept)
		r.Set(&kept.extra, number(1))
		runtime.GC()
		kept.extra = number(2)
		runtime.GC()
	},
	"bypass_then_dissolve": func() {
		c := region.NewCompact()
		c.Store(tree(1)).(*node).extra = number(1)
		c.Dissolve()
	},
}

func main() {
	if len(os.Args) > 1 {
		byName[os.Args[1]]()
		return
	}
	for _, run := range []func(){
		dissolvingFreesTheRest, aPointerKeepsItsRegion, setKeepsAndReleases, everyType, everyRoot,
		manySlicesOfOneArray, newInAnotherRegion, misuse, func() { storeList(300000) },
	} {
		apart(run)
	}
}
