// A list written through a pointer parameter, directly or two calls down,
// must live as long as the caller's variable.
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
func fill(out **node, seed int) { *out = build(seed, 50) }

//go:noinline
func fillOne(out **node, seed int) int {
	var dropped *node
	fill(&dropped, -seed)
	fill(out, seed)
	return sum(dropped)
}

func main() {
	var direct, nested *node
	fill(&direct, 10)
	fmt.Println(fillOne(&nested, 200))
	owner := build(1, 1)
	fmt.Println(fillOne(&owner.next, 3000))
	churn()
	fmt.Println(sum(direct), sum(nested), sum(owner))
}
