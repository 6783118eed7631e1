// Conversions between interfaces, for which libgo makes the method tables. The
// pairs differ in whether a method that the conversion uncovers keeps its
// argument.
package main

import (
	"fmt"
	"os"
)

type cell struct {
	value int
	next  *cell
}

type sizer interface{ size() int }

type grower interface {
	sizer
	grow(onto *cell) *cell
}

type leaf struct{ count int }
type pair struct{ left, right sizer }
type hoarder struct{ count int }

var hoard *cell

func (l *leaf) size() int    { return l.count }
func (p pair) size() int     { return p.left.size() + p.right.size() }
func (h *hoarder) size() int { return h.count }

func (l *leaf) grow(onto *cell) *cell {
	return &cell{l.count, onto} // rbmm: region
}

func (p pair) grow(onto *cell) *cell {
	if g, ok := p.left.(grower); ok {
		onto = g.grow(onto)
	}
	return p.right.(grower).grow(onto)
}

func (h *hoarder) keep(c *cell) { hoard = c }

type keeper interface{ keep(*cell) }

//go:noinline
func build(depth int) grower {
	if depth == 0 {
		return &leaf{3} // rbmm: region
	}
	return pair{build(depth - 1), build(depth - 1)} // rbmm: region
}

//go:noinline
func list(count int) (c *cell) {
	for ; count > 0; count-- {
		c = &cell{count, c}
	}
	return c
}

func sum(c *cell) (total int) {
	for ; c != nil; c = c.next {
		total += c.value
	}
	return total
}

//go:noinline
func offer(to interface{}, c *cell) {
	if k, ok := to.(keeper); ok {
		k.keep(c)
	}
}

type text struct{ bytes []byte }

func (t *text) WriteString(s string) (int, error) {
	t.bytes = append(t.bytes, s...)
	return len(s), nil
}

//go:noinline
func greet(to interface{}, name string) {
	to.(interface{ WriteString(string) (int, error) }).WriteString(name)
}

func main() {
	name := os.Args[0][:0] + "a name that is too long for a buffer in the frame"
	for i := 1; i < 5; i++ {
		tree := build(i)                                  // rbmm: region
		fmt.Println(tree.size(), sum(tree.grow(list(i)))) // rbmm: region
		kept := list(i)                                   // rbmm: global (hoard)
		offer(sizer(&hoarder{i}), kept)
		own := &text{}
		greet(own, name+"\n") // rbmm: region
		fmt.Println(sum(hoard), len(own.bytes))
		greet(os.Stdout, name+"!\n") // rbmm: global (outside code)
	}
}
