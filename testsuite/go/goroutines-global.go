// What a goroutine gets must be global wherever nothing could count it, and may
// be in a region elsewhere.
package main

import "fmt"

type cell struct {
	value int
	next  *cell
}

//go:noinline
func build(count int) (c *cell) {
	for ; count > 0; count-- {
		c = &cell{count, c}
	}
	return c
}

var gate, results = make(chan bool), make(chan int)

func report(c *cell) {
	<-gate
	total := 0
	for ; c != nil; c = c.next {
		total += c.value
	}
	results <- total
}

//go:noinline
func start(c *cell) { go report(c) }

//go:noinline
func startBoth(given *cell) {
	own := build(6) // rbmm: region
	startPair(given, own)
}

//go:noinline
func startPair(a, b *cell) {
	go report(a)
	go report(b)
}

//go:noinline
func startLater() {
	defer start(build(7)) // rbmm: global (goroutine)
}

var starter = start

//go:noinline
func startAll() {
	start(build(4))     // rbmm: region
	startBoth(build(5)) // rbmm: region
	startLater()
	starter(build(8)) // rbmm: global (indirect)
}

func main() {
	startAll()
	close(gate)
	total := 0
	for i := 0; i < 5; i++ {
		total += <-results
	}
	fmt.Println(total)
}
