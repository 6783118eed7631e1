// A list returned as the second result must survive when the first result is
// dropped, also when the results are forwarded or exchanged on the way up.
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
func both(seed int) (*node, *node) { return build(-seed, 30), build(seed, 30) }

//go:noinline
func forward(seed int) (*node, *node) { return both(seed) }

//go:noinline
func keepSecond(seed int) (int, *node) {
	a, b := forward(seed)
	return sum(a), b
}

//go:noinline
func exchanged(seed int) (*node, *node, bool) {
	a, b := both(seed)
	return b, a, true
}

func main() {
	n, p := keepSecond(500)
	_, q, ok := exchanged(9000)
	churn()
	fmt.Println(n, sum(p), sum(q), ok)
}
