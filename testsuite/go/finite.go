// Regions that live in the frame, whose objects the collector must see into.
// rbmm-dump: create r[0-9] before .*finite.go:[0-9]+ finite, 80 bytes
// rbmm-not-dump: finite, (112|224) bytes
package main

import (
	"runtime"
	"sync/atomic"
	"time"
)

type point struct{ x, y int }

type shape struct {
	from, to *point
	label    *[]byte
	uses     [3]int
}

var label *[]byte

//go:noinline
func newPoint(x, y int) *point {
	return &point{x, y} // rbmm: region
}

//go:noinline
func newShape(size int) *shape {
	s := new(shape) // rbmm: region
	s.from, s.to = newPoint(1, 2), newPoint(size, size)
	return s
}

//go:noinline
func relabel(n int) {
	text := make([]byte, 100)
	text[0] = byte(n)
	label = &text
}

// For a while, only the frame holds the label.
//
//go:noinline
func measure(n int) int {
	s := newShape(n)
	s.uses[n%3]++
	relabel(n)
	s.label, label = label, nil
	if n%100 == 0 {
		runtime.GC()
	}
	relabel(n + 1)
	return s.to.x - s.from.y + s.uses[0] + int((*s.label)[0])
}

type link struct {
	next *link
	data [13]int
}

//go:noinline
func prepend(next *link) *link {
	return &link{next: next} // rbmm: region
}

//go:noinline
func unbounded(n int) (count int) {
	list := prepend(nil)
	for i := 0; i < n; i++ {
		list = prepend(list)
	}
	for ; list != nil; list = list.next {
		count++
	}
	return count
}

var stop int32

// The collector can stop it only where it allocates.
//
//go:noinline
func spin(done chan int) {
	sum := 0
	for atomic.LoadInt32(&stop) == 0 {
		sum += newPoint(1, 2).y
	}
	done <- sum
}

func main() {
	done := make(chan int)
	go spin(done)
	time.Sleep(10 * time.Millisecond)
	runtime.GC()
	atomic.StoreInt32(&stop, 1)
	<-done
	sum := 0
	for n := 0; n < 1000; n++ {
		sum += measure(n)
	}
	println(sum, unbounded(sum%50+50))
}
