// After runtime.Goexit, deferred calls must see their frames' objects, and a
// list handed to the parent must outlive the goroutine.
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

type outcome struct {
	seen int
	list *node
}

//go:noinline
func inner(o *outcome, seed int) {
	private := build(seed, 30) // rbmm: region
	o.list = build(seed*3, 30) // rbmm: region
	defer func() {
		churn()
		o.seen = sum(private)
	}()
	runtime.Goexit()
}

func worker(o *outcome, seed int, done chan int) {
	outer := build(seed*5, 30) // rbmm: region
	defer func() { done <- scratch(-seed) + sum(outer) }()
	inner(o, seed)
	o.seen = -1
}

func main() {
	results, done := make([]outcome, 4), make(chan int) // rbmm: region
	for i := range results {
		go worker(&results[i], 100*i+1, done) // rbmm: region
		fmt.Println(<-done)
	}
	churn()
	for _, o := range results {
		fmt.Println(o.seen, sum(o.list))
	}
}
