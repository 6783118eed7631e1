// A returned closure must keep its captured variables, and the lists that
// they point to, including lists that it allocates on later calls.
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
func accumulator(seed int) func() int {
	list, calls := build(seed, 20), 0
	return func() int {
		calls++
		list = &node{calls, list}
		return sum(list)
	}
}

//go:noinline
func throwaway(seed int) int { return accumulator(seed)() } // rbmm: region

func main() {
	f, g := accumulator(10), accumulator(7000) // rbmm: region
	for round := 0; round < 3; round++ {
		churn()
		for i := 1; i <= 100; i++ {
			throwaway(-i)
		}
		fmt.Println(f(), g())
	}
}
