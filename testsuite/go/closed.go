// Which regions point only into themselves. Each lives through collections that
// would free, and refill, whatever it pointed at unseen.
// rbmm-dump-O2: create r0 before closed.go:[0-9]+ closed
package main

import (
	"runtime"
	"strconv"
	"strings"
)

type tree struct {
	left, right *tree
	shared      *int
	name        string
	cells       []*tree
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
	total := t.depth + sum(t.left) + sum(t.right) + len(t.cells)
	for _, letter := range t.name {
		total += int(letter)
	}
	if t.shared != nil {
		total += *t.shared
	}
	for _, cell := range t.cells {
		if cell != nil {
			total += cell.depth
		}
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
	t := plain(depth) // rbmm: region
	collect()
	return sum(t)
}

// The last slice is too large for a region, and comes after pages were sealed.
//
//go:noinline
func sliced(depth, cells int) *tree {
	if depth == 0 {
		if cells > 1 {
			collect()
		}
		return &tree{cells: make([]*tree, cells)}
	}
	t := &tree{depth: depth}
	t.left = sliced(depth-1, 1)
	t.right = sliced(depth-1, cells)
	return t
}

//go:noinline
func spilled() int {
	t := sliced(depth, 1<<20) // rbmm: region
	collect()
	return sum(t)
}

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
	t := global(depth) // rbmm: region
	collect()
	return sum(t)
}

//go:noinline
func name(number int) string { return strings.Title(strconv.Itoa(number) + "n") }

//go:noinline
func named(depth int) *tree {
	if depth == 0 {
		return &tree{name: name(depth)}
	}
	return &tree{left: named(depth - 1), right: named(depth - 1)}
}

//go:noinline
func openToLibrary() int {
	t := named(depth) // rbmm: region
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
	t := pointing(depth, shared) // rbmm: region
	collect()
	return sum(t)
}

func main() {
	number := 5
	latest = &number
	println(openToCaller(latest), closed(), spilled(), openToGlobal(), openToLibrary())
}
