// Which regions point only into themselves. Each lives through collections that
// would free, and refill, whatever it pointed at unseen.
package main

import (
	"runtime"
	"sort"
	"strings"
)

type tree struct {
	left, right *tree
	shared      *int
	name        string
	cells       *[1 << 20]*tree
	depth       int
}

const depth = 14

var litter []*tree

//go:noinline
func collect() {
	for round := 0; round < 3; round++ {
		litter = nil
		runtime.GC()
		for i := 0; i < 20000; i++ {
			number := -1
			litter = append(litter, &tree{shared: &number, name: strings.Repeat("x", i%9), depth: -1})
		}
	}
}

//go:noinline
func sum(t *tree) int {
	if t == nil {
		return 0
	}
	total := t.depth + sum(t.left) + sum(t.right)
	for _, letter := range t.name {
		total += int(letter)
	}
	if t.shared != nil {
		total += *t.shared
	}
	if t.cells != nil && t.cells[len(t.cells)/2] == nil {
		total++
	}
	return total
}

//go:noinline
func plain(depth int) *tree {
	if depth == 0 {
		return &tree{name: "leaf"}
	}
	return &tree{left: plain(depth - 1), right: plain(depth - 1), depth: depth}
}

//go:noinline
func closed() int {
	t := plain(depth) // closed, rbmm: region
	collect()
	return sum(t)
}

// The array is too large for a region, and comes after pages were sealed.
//
//go:noinline
func spilling(depth int) *tree {
	t := &tree{depth: depth}
	t.left = plain(depth)
	t.right = plain(depth)
	runtime.GC()
	t.cells = new([1 << 20]*tree)
	return t
}

//go:noinline
func spilled() int {
	t := spilling(depth) // closed, rbmm: region
	collect()
	ones := new([1 << 20]*tree)
	for i := range ones {
		ones[i] = litter[0]
	}
	filler = ones
	return sum(t)
}

var filler *[1 << 20]*tree
var latest *int

//go:noinline
func global(depth int) *tree {
	if depth == 0 {
		number := 7
		latest = &number
		return &tree{shared: latest}
	}
	return &tree{left: global(depth - 1), right: global(depth - 1)}
}

//go:noinline
func openToGlobal() int {
	t := global(depth) // open, rbmm: region
	collect()
	return sum(t)
}

//go:noinline
func name(number int) string { return strings.Title("a name"[number:]) }

//go:noinline
func named(depth int) *tree {
	if depth == 0 {
		text := name(depth)
		return &tree{name: text}
	}
	return &tree{left: named(depth - 1), right: named(depth - 1)}
}

//go:noinline
func openToLibrary() int {
	t := named(depth) // open, rbmm: region
	collect()
	return sum(t)
}

//go:noinline
func pointing(depth int, shared *int) *tree {
	if depth == 0 {
		return &tree{shared: shared}
	}
	return &tree{left: pointing(depth-1, shared), right: pointing(depth-1, shared)}
}

//go:noinline
func openToCaller(shared *int) int {
	t := pointing(depth, shared) // open, rbmm: region
	collect()
	return sum(t)
}

type cell struct {
	next, leaf *cell
	name       string
	ready      chan int
	value      int
}

const cells = 20000

//go:noinline
func total(list *cell) (sum int) {
	collect()
	for ; list != nil; list = list.next {
		for _, letter := range list.name {
			sum += int(letter)
		}
		if list.leaf != nil {
			sum += list.leaf.value
		}
		sum += cap(list.ready)
	}
	return sum
}

//go:noinline
func openToResult() int {
	var list *cell
	for i := 0; i < cells; i++ {
		list = &cell{next: list, name: name(i % 2)} // rbmm: region
	}
	return total(list)
}

//go:noinline
func channel() chan int { return make(chan int, 3) }

//go:noinline
func openToChannel() int {
	var list *cell
	for i := 0; i < cells; i++ {
		list = &cell{next: list, ready: channel()} // rbmm: region
	}
	return total(list)
}

var pair = []int{1, 2}

//go:noinline
func openToCallback() int {
	var list *cell
	for i := 0; i < cells; i++ {
		var text string
		sort.Slice(pair, func(a, b int) bool {
			text = strings.Title("a name")
			return true
		})
		list = &cell{next: list, name: text} // rbmm-O2: region
	}
	return total(list)
}

//go:noinline
func deferredName() (text string) {
	defer func() { text = strings.Title("a name") }()
	return
}

//go:noinline
func openToDeferredName() int {
	var list *cell
	for i := 0; i < cells; i++ {
		list = &cell{next: list, name: deferredName()} // rbmm: region
	}
	return total(list)
}

//go:noinline
func deferredLeaf() (leaf *cell) {
	defer func() { leaf = &cell{value: 7} }()
	return
}

//go:noinline
func openToDeferredLeaf() int {
	var list *cell
	for i := 0; i < cells; i++ {
		list = &cell{next: list, leaf: deferredLeaf()} // rbmm: region
	}
	return total(list)
}

func main() {
	println(openToResult(), openToChannel(), openToCallback(), openToDeferredName(), openToDeferredLeaf())
	number := 5
	latest = &number
	println(openToCaller(latest), closed(), spilled(), openToGlobal(), openToLibrary())
}
