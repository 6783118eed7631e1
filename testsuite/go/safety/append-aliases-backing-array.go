// An append within capacity writes into the caller's array even if its result
// is dropped, and an append past capacity still refers to the old elements.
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
func appendAndDrop(s []*node, seed int) int {
	return len(append(s, build(seed, 15))) // rbmm: region
}

//go:noinline
func spliceAndDrop(s []*node, seed int) int {
	extra := []*node{build(seed, 15), build(seed+50, 15)}
	return len(append(s, extra...)) // rbmm: region
}

//go:noinline
func outgrow(seed, n int) []*node {
	small := make([]*node, n) // rbmm: region
	for i := range small {
		small[i] = build(seed+i, 15)
	}
	return append(small, nil) // rbmm: region
}

func main() {
	shared := outgrow(1, 4)[:4]
	fmt.Println(appendAndDrop(shared[:1], 300), spliceAndDrop(shared[:2], 7000))
	churn()
	for _, p := range shared {
		fmt.Println(sum(p))
	}
}
