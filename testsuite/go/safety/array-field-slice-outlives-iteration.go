// A slice of an array field is the only reference to its record. The record
// must outlive the loop iteration and the function that allocated it.
package main

import (
	"fmt"
	"runtime"
)

type record struct {
	id    int
	cells [12]int
	tail  int
}

//go:noinline
func newRecord(seed int) *record {
	r := &record{id: seed, tail: -seed} // rbmm: region
	for i := range r.cells {
		r.cells[i] = seed*13 + i
	}
	return r
}

//go:noinline
func scratch(seed int) int { return newRecord(seed).cells[5] }

func digest(s []int) (h int) {
	for _, v := range s {
		h = (h*31 + v) % 1000003
	}
	return h
}

//go:noinline
func pick() (window []int) {
	for i := 1; i <= 500; i++ {
		r := newRecord(i)
		if i%200 == 7 {
			window = r.cells[3:9]
		}
		if i%100 == 0 {
			fmt.Println(r.id, digest(window))
		}
	}
	return window
}

func main() {
	window := pick()
	runtime.GC()
	for i := 1; i <= 20000; i++ {
		scratch(-i)
	}
	fmt.Println(digest(window), digest(window[:cap(window)]))
}
