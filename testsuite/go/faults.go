// Recovering from nil dereferences, with the collector running, works although
// check mode has a handler of its own for that signal.
package main

import "runtime"

type item struct {
	next  *item
	value int
}

//go:noinline
func build(count int) (list *item) {
	for i := 0; i < count; i++ {
		list = &item{list, i} // rbmm: region
	}
	return list
}

//go:noinline
func third(list *item) int { return list.next.next.value }

func attempt(count int) (value int) {
	defer func() {
		if recover() != nil {
			runtime.GC()
			value = -1
		}
	}()
	return third(build(count))
}

func main() {
	total := 0
	for i := 0; i < 200; i++ {
		total += attempt(i % 6)
	}
	println(total)
}
