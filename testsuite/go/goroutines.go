// Regions that goroutines share. The last user reclaims, whichever that is, so
// the pages in use stay few, and regions seldom dissolve. One that a collection
// dissolves sends the rest of a list, up to 200 cells, to the collector; a site
// left global would send at least one object in each of the 1500 rounds.
//
// rbmm-dump: hand over r[0-9]+ at .*goroutines.go
// rbmm-dump: share r[0-9]+ at .*goroutines.go
// rbmm-dump: region parameter r[0-9]+: shared with goroutines
// rbmm-stats: region_allocations > 1000000
// rbmm-stats: global_allocations < 1500
// rbmm-stats: regions_dissolved < 200
// rbmm-stats: peak_page_bytes < 8000000
package main

import (
	"fmt"
	"runtime"
	"sync"
)

type cell struct {
	value int
	next  *cell
}

//go:noinline
func build(count int) (c *cell) {
	for ; count > 0; count-- {
		c = &cell{count, c} // rbmm: region
	}
	return c
}

func sum(c *cell) (total int) {
	for ; c != nil; c = c.next {
		total += c.value
	}
	return total
}

func report(c *cell, out chan<- int) {
	runtime.Gosched()
	out <- sum(c)
}

// The parent is done first, so its count passes to the child.
//
//go:noinline
func handOver(count int) int {
	out := make(chan int)
	go report(build(count), out) // rbmm: region
	return <-out
}

// The children are done first.
//
//go:noinline
func fanOut(count int) int {
	list := build(count)      // rbmm: region
	lists := make([]*cell, 4) // rbmm: region
	var group sync.WaitGroup  // rbmm: region
	for i := range lists {
		group.Add(1)
		go func(i int) { // rbmm: region
			defer group.Done()
			lists[i] = build(sum(list) % 100) // rbmm: region
		}(i)
	}
	group.Wait()
	return sum(list) + sum(lists[0]) + sum(lists[3])
}

// It does not know whose list it shares, and its child shares it again.
//
//go:noinline
func relay(c *cell, depth int, out chan<- int) {
	if depth == 0 {
		go report(c, out)
	} else {
		go relay(c.next, depth-1, out)
	}
}

//go:noinline
func startRelay(count int) <-chan int {
	out := make(chan int)
	relay(build(count), 3, out) // rbmm: region
	return out
}

func produce(out chan<- *cell, count int) {
	for i := 0; i < count; i++ {
		out <- build(i) // rbmm: region
	}
	close(out)
}

// The messages outlive the goroutines that make them.
//
//go:noinline
func merge(count int) (total int) {
	a, b := make(chan *cell, count), make(chan *cell)
	go produce(a, count)
	go produce(b, count)
	for a != nil || b != nil {
		select {
		case c, ok := <-a:
			if total += sum(c); !ok {
				a = nil
			}
		case c, ok := <-b:
			if total += sum(c); !ok {
				b = nil
			}
		}
	}
	return total
}

func main() {
	total := 0
	for i := 0; i < 1500; i++ {
		out := startRelay(200)
		total += handOver(200) + fanOut(200) + merge(20) + <-out
	}
	fmt.Println(total)
}
