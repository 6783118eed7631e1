// Lists held only as map keys or only as map values must stay intact while
// the maps grow and the collector runs.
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
func addKey(m map[*node]int, i int) { m[build(i*100, 8)] = i } // rbmm: region

//go:noinline
func addValue(m map[int]*node, i int) { m[i] = build(i*37, 8) } // rbmm: region

func main() {
	keys, values := map[*node]int{}, map[int]*node{}
	for i := 1; i <= 300; i++ {
		addKey(keys, i)
		addValue(values, i)
		scratch(-i)
	}
	churn()
	byKey, byValue := 0, 0
	for k, i := range keys {
		byKey += sum(k) * i
	}
	for i, v := range values {
		byValue += sum(v) * i
	}
	fmt.Println(len(keys), byKey, len(values), byValue)
}
