// runtime.Caller and FuncForPC must report the source's function names, lines
// and call depths from inside functions that allocate.
package main

import (
	"fmt"
	"runtime"
)

type node struct {
	val         int
	left, right *node
}

//go:noinline
func trace() {
	for depth := 1; depth < 20; depth++ {
		pc, _, line, ok := runtime.Caller(depth)
		if !ok {
			break
		}
		name := runtime.FuncForPC(pc).Name()
		fmt.Println(depth, name, line)
		if name == "main.main" {
			break
		}
	}
}

//go:noinline
func leaf(val int) *node {
	n := &node{val: val} // rbmm: region
	if val == 8 {
		trace()
	}
	return n
}

//go:noinline
func grow(val, depth int) *node {
	if depth == 0 {
		return leaf(val)
	}
	return &node{val, grow(val*2, depth-1), grow(val*2+1, depth-1)} // rbmm: region
}

func sum(n *node) int {
	if n == nil {
		return 0
	}
	return n.val + sum(n.left) + sum(n.right)
}

//go:noinline
func measure(val, depth int) int { return sum(grow(val, depth)) + 1 }

var indirect = grow

func main() {
	fmt.Println(measure(1, 3))
	fmt.Println(sum(indirect(4, 1)))
	fmt.Println(measure(8, 0))
}
