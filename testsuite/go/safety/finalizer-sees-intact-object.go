// Finalizers must run, and each must see its object and the list behind it
// exactly as they were built.
package main

import (
	"fmt"
	"runtime"
	"sync/atomic"
	"time"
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

var finalized, damaged int32

func inspect(p *node) {
	if p.val != sum(p.next) || p.val <= 0 {
		atomic.AddInt32(&damaged, 1)
	}
	atomic.AddInt32(&finalized, 1)
}

//go:noinline
func abandon(seed int) {
	p := build(seed, 10) // rbmm: global (SetFinalizer)
	p.val = sum(p.next)
	runtime.SetFinalizer(p, inspect)
}

func main() {
	for i := 1; i <= 200; i++ {
		abandon(i)
		scratch(-i)
	}
	for try := 0; try < 100 && atomic.LoadInt32(&finalized) < 150; try++ {
		churn()
		time.Sleep(time.Millisecond)
	}
	fmt.Println("most finalized:", atomic.LoadInt32(&finalized) >= 150)
	fmt.Println("damaged:", atomic.LoadInt32(&damaged))
}
