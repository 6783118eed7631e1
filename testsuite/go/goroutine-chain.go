// Each goroutine starts the next with a list that leads back through all of its
// ancestors' regions, as does each level of a recursion. Neither may count them
// all, nor lose any.
//
// rbmm-stats: region_allocations > 1000
// rbmm-peak-mb: 150
package main

import "fmt"

type cell struct {
	value int
	next  *cell
}

func sum(c *cell, most int) (total int) {
	for ; c != nil && most > 0; c, most = c.next, most-1 {
		total += c.value
	}
	return total
}

//go:noinline
func chain(c *cell, left int, out chan int) {
	if left == 0 {
		out <- sum(c, 1<<30)
		return
	}
	go chain(&cell{left, c}, left-1, out) // rbmm: region
}

//go:noinline
func descend(c *cell, left int, gate, out chan int) {
	go func() {
		<-gate
		out <- sum(c, 100)
	}()
	if left > 0 {
		descend(&cell{left, c}, left-1, gate, out) // rbmm: region
	}
}

func main() {
	gate, out := make(chan int), make(chan int)
	chain(nil, 100000, out)
	total := <-out
	descend(nil, 300, gate, out)
	close(gate)
	for i := 0; i <= 300; i++ {
		total += <-out
	}
	fmt.Println(total)
}
