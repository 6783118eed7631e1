// Objects used only by deferred calls must stay intact after the function's
// last ordinary statement, including those deferred from inside a loop.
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

func report(label int, p *node) {
	churn()
	fmt.Println(label, sum(p))
}

//go:noinline
func single(seed int) (result int) {
	list := build(seed, 40) // rbmm: region
	defer func() {
		churn()
		result += sum(list)
	}()
	return list.val
}

//go:noinline
func looped() {
	for i := 1; i <= 3; i++ {
		captured := build(i*100, 40)           // rbmm: region
		defer func() { report(0, captured) }() // rbmm: region
		defer report(i, build(i*7000, 40))     // rbmm: region
	}
	scratch(-1)
}

func main() {
	fmt.Println(single(5))
	looped()
}
