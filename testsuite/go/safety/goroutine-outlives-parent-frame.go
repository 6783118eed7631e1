// Lists given to a goroutine as an argument, a capture or a receiver must be
// intact when it reads them long after the spawning function has returned.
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

func (n *node) reportTo(start chan bool, out chan int) {
	<-start
	scratch(-3)
	out <- sum(n)
}

func relay(p *node, start chan bool, out chan int) { p.reportTo(start, out) }

//go:noinline
func spawn(seed int, start chan bool, out []chan int) { // rbmm: region
	go relay(build(seed, 30), start, out[0])         // rbmm: region
	captured := build(seed*10, 30)                   // rbmm: region
	go func() { captured.reportTo(start, out[1]) }() // rbmm: region
	go build(seed*100, 30).reportTo(start, out[2])   // rbmm: region
}

func main() {
	start := make(chan bool)
	out := []chan int{make(chan int), make(chan int), make(chan int)} // rbmm: region
	spawn(17, start, out)
	churn()
	close(start)
	for _, c := range out {
		fmt.Println(<-c)
	}
}
