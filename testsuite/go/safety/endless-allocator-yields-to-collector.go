// A goroutine that does nothing but build and drop small trees must not keep
// runtime.GC from finishing or the program from exiting.
package main

import (
	"fmt"
	"runtime"
	"time"
)

type tree struct{ left, right *tree }

//go:noinline
func grow(depth int) *tree {
	if depth == 0 {
		return &tree{} // rbmm: region
	}
	return &tree{grow(depth - 1), grow(depth - 1)} // rbmm: region
}

func size(t *tree) int {
	if t == nil {
		return 0
	}
	return 1 + size(t.left) + size(t.right)
}

func spin(started chan bool) {
	close(started)
	for size(grow(4)) == 31 {
	}
	panic("a tree has the wrong size")
}

func main() {
	started := make(chan bool)
	go spin(started) // rbmm: region
	<-started
	for i := 1; i <= 4; i++ {
		time.Sleep(5 * time.Millisecond)
		runtime.GC()
		fmt.Println("collection", i, size(grow(i)))
	}
}
