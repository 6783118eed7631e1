// A closure assigned in one iteration to a variable declared outside the loop
// must keep that iteration's captured variables in later ones and afterwards.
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
func run() {
	var saved func() int
	for i := 0; i < 12; i++ {
		list, bias := build(i*1000, 30), i                // rbmm: region
		current := func() int { return sum(list) + bias } // rbmm: region
		bias *= 3
		if i%5 == 1 {
			saved = current
		}
		scratch(-i)
		if saved != nil {
			fmt.Println(i, current(), saved())
		}
	}
	churn()
	fmt.Println(saved())
}

func main() { run() }
