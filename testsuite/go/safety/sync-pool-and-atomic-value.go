// Lists held only by a sync.Pool or an atomic.Value must come back unchanged.
// The pool's New builds an equal list, so a dropped entry prints the same.
package main

import (
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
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
func deposit(p *sync.Pool) { p.Put(build(77, 30)) } // rbmm: global (Put)

//go:noinline
func store(v *atomic.Value, seed int) { v.Store(build(seed, 30)) } // rbmm: global (Store)

//go:noinline
func replace(v *atomic.Value, seed int) int {
	return sum(v.Swap(build(seed, 30)).(*node)) // rbmm: global (Swap)
}

func main() {
	pool := &sync.Pool{New: func() interface{} { return build(77, 30) }} // rbmm: global (Put)
	var latest atomic.Value                                              // rbmm: global (Swap)
	store(&latest, 5)
	for round := 1; round <= 4; round++ {
		for i := 0; i < 8; i++ {
			deposit(pool)
		}
		churn()
		total := 0
		for i := 0; i < 8; i++ {
			total += sum(pool.Get().(*node))
		}
		fmt.Println(total, replace(&latest, round*1000))
	}
}
