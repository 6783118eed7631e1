// A callee with one region for many structures, which its callers would keep
// apart: one is returned, one is stored, and the rest die.
package main

import "fmt"

type a struct{ next *a }
type b struct{ next *b }
type c struct{ next *c }
type d struct {
	value int
	next  *d
}

type all struct {
	a *a
	b *b
	c *c
	d *d
}

//go:noinline
func build(count int) (x all) {
	for i := 0; i < count; i++ {
		x = all{&a{x.a}, &b{x.b}, &c{x.c}, &d{i, x.d}} // rbmm: region
	}
	return x
}

//go:noinline
func split(count int, out **b) *d {
	x := build(count) // rbmm: region
	*out = x.b
	return x.d
}

// It may remove the region of OUT, but not while the others are in it.
//
//go:noinline
func useLate(count int, out **b) (total int) {
	x := build(count) // rbmm: region
	*out = x.b
	for i := 0; i < count; i++ {
		total += build(count).d.value + x.d.next.value
	}
	return total
}

func main() {
	for i := 2; i < 6; i++ {
		var first, second *b
		kept := split(i, &first) // rbmm: region
		fmt.Println(first.next.next == nil, useLate(i, &second))
		fmt.Println(kept.next.value)
	}
}
