// A method value must keep its bound receiver while it is carried out of one
// deep recursion and called at the bottom of another.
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

func (n *node) total() int { return sum(n) }

//go:noinline
func bind(depth, seed int) func() int {
	if depth == 0 {
		return build(seed, 30).total
	}
	f := bind(depth-1, seed)
	local := build(-depth, 3)
	if local.total() == 0 {
		return nil
	}
	return f
}

//go:noinline
func descend(depth int, f func() int) int {
	if depth == 0 {
		churn()
		return f()
	}
	local := build(depth, 3).total // rbmm: region
	return (descend(depth-1, f)*3 + local()) % 1000003
}

func main() {
	f := bind(3000, 42) // rbmm: region
	fmt.Println(descend(5000, f))
	fmt.Println(f())
}
