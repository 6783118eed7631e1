// A list buffered in a channel that was itself sent over a channel, both by
// select, must be intact when it is received after the sender has returned.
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
func post(outer, never chan chan *node, seed int) {
	inner := make(chan *node, 1)
	select {
	case outer <- inner:
	case never <- inner:
	}
	select {
	case inner <- build(seed, 25): // rbmm: region
	case <-never:
	}
}

func main() {
	outer, never := make(chan chan *node, 4), make(chan chan *node)
	for i := 1; i <= 4; i++ {
		post(outer, never, i*321)
	}
	for {
		churn()
		select {
		case inner := <-outer:
			fmt.Println(sum(<-inner))
		case <-never:
		default:
			return
		}
	}
}
