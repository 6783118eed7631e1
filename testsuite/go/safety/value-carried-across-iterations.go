// A list built in one iteration must be intact when it is read one or two
// iterations later, or when it is kept as the best so far.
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
func delayed(rounds int) (h int) {
	var previous, older *node
	for i := 1; i <= rounds; i++ {
		current := build(i*100, 20)
		scratch(-i)
		h = (h*7 + sum(older)*3 + sum(previous)*2 + sum(current)) % 1000003
		older, previous = previous, current
	}
	return h
}

//go:noinline
func bestOf(rounds int) int {
	var best *node
	for i := 1; i <= rounds; i++ {
		candidate := build(i*i, 20)
		if sum(candidate) <= sum(best) {
			continue
		}
		best = candidate
	}
	churn()
	return sum(best)
}

func main() { fmt.Println(delayed(100), bestOf(300)) }
