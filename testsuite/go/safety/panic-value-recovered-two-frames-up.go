// A list passed to panic must survive the unwinding of the frames that built
// it, the deferred calls on the way, and the return of the recovering frame.
package main

import (
	"fmt"
	"runtime"
)

type node struct {
	val  int
	next *node
}

//go:noinline
func build(seed, n int) (head *node) {
	for i := 0; i < n; i++ {
		head = &node{seed + i, head} // rbmm: region
	}
	return head
}

func sum(p *node) (s int) {
	for ; p != nil; p = p.next {
		s = (s*31 + p.val) % 1000003
	}
	return s
}

//go:noinline
func scratch(seed int) int { return sum(build(seed, 2000)) }

func churn() {
	runtime.GC()
	for i := 1; i <= 20; i++ {
		scratch(-7000 * i)
	}
}

//go:noinline
func thrower(seed int) {
	if scratch(seed) != 0 {
		panic(build(seed, 35)) // rbmm: global (gopanic)
	}
}

//go:noinline
func middle(seed int) int {
	local := build(-seed, 35)
	defer churn()
	thrower(seed)
	return sum(local)
}

//go:noinline
func catcher(seed int) (caught *node) {
	defer func() { caught = recover().(*node) }()
	middle(seed)
	return nil
}

func main() {
	first, second := catcher(11), catcher(2200)
	churn()
	fmt.Println(sum(first), sum(second))
}
