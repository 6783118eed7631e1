// After copy() from a temporary slice of structs, the closures in the
// destination and everything they captured must outlive the source.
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

type action struct {
	id  int
	run func() int
}

//go:noinline
func newAction(seed int) action { // rbmm: region
	list := build(seed, 12)                                     // rbmm: region
	return action{seed, func() int { return sum(list) + seed }} // rbmm: region
}

//go:noinline
func install(dst []action, seed int) int {
	src := make([]action, len(dst)) // rbmm: region
	for i := range src {
		src[i] = newAction(seed + i*50)
	}
	return copy(dst, src)
}

func main() {
	table := make([]action, 6)
	fmt.Println(install(table, 100), install(table[4:], 9000)) // rbmm: region
	churn()
	for i := 1; i <= 50; i++ {
		install(make([]action, 6), -1000*i)
	}
	for _, a := range table {
		fmt.Println(a.id, a.run())
	}
}
