// Panics skip the removal of 300 regions of 1 MB each. The collector takes them,
// and their share of the budget comes back, so later regions do not dissolve.
// A recursion with a region at each of 200000 levels stays small too.
// rbmm-stats: region_allocations > 1500000
// rbmm-peak-mb: 150
package main

import (
	"runtime"
	"time"
)

type item struct {
	next *item
	data [15]int
}

//go:noinline
func queue(count int) *item {
	head := &item{} // rbmm: region
	for last := head; count > 0; count-- {
		last.next = &item{} // rbmm: region
		last = last.next
		last.data[0] = count
	}
	return head
}

//go:noinline
func divide(list *item, by int) int { return list.next.data[0] / by }

func attempt(by int) (result int) {
	defer func() { recover() }()
	return divide(queue(8000), by)
}

//go:noinline
func descend(depth int) int {
	mine := queue(1) // rbmm: region
	if depth == 0 {
		return 0
	}
	return descend(depth-1) + divide(mine, 1)
}

func main() {
	total := 0
	for i := 0; i < 300; i++ {
		total += attempt(0)
		if i%5 == 0 {
			runtime.GC()
			time.Sleep(time.Millisecond)
		}
	}
	println(total, attempt(2), descend(200000))
}
