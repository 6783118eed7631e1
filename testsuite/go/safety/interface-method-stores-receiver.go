// One implementation of an interface method stores its receiver and the other
// does not. The stored receiver must outlive the function that made the call.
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

type member interface{ join(c *club) }
type club struct{ seats []*node }
type guest struct{ visits int }

func (g *guest) join(c *club) { g.visits++ }
func (n *node) join(c *club)  { c.seats = append(c.seats, n) }

//go:noinline
func admit(m member, c *club) { m.join(c) }

//go:noinline
func enrol(c *club, seed int) {
	admit(&guest{}, c)        // rbmm: region
	admit(build(seed, 25), c) // rbmm: region
}

func main() {
	c := &club{} // rbmm: region
	for i := 1; i <= 4; i++ {
		enrol(c, i*111)
	}
	churn()
	for _, n := range c.seats {
		fmt.Println(sum(n))
	}
}
