// A list stored in a global, or hung under a node that a global already
// reaches, must survive the return of the function that built it.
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

var kept *node

//go:noinline
func publish() { kept = build(100, 40) } // rbmm: global (kept)

//go:noinline
func last(p *node) *node {
	for p.next != nil {
		p = p.next
	}
	return p
}

//go:noinline
func extend(seed int) { last(kept).next = build(seed, 40) } // rbmm: global (kept)

func main() {
	publish()
	for i := 1; i <= 3; i++ {
		churn()
		fmt.Println(sum(kept))
		extend(1000 * i)
	}
	churn()
	fmt.Println(sum(kept))
}
