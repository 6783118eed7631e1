// libgo lets the collector stop a goroutine in a map operation, and these loops
// have nowhere else to stop.
package main

import (
	"runtime"
	"sync/atomic"
)

type point struct{ x, y, z int }

var stage int32

func main() {
	go func() {
		for i := 0; i < 3; i++ {
			runtime.GC()
			atomic.AddInt32(&stage, 1)
		}
	}()
	m := map[point]int{{}: 1} // rbmm: region
	for atomic.LoadInt32(&stage) < 1 {
		m[point{}] = 1 // rbmm: region
	}
	for atomic.LoadInt32(&stage) < 2 && m[point{}] == 1 {
	}
	for atomic.LoadInt32(&stage) < 3 {
		for range m {
		}
	}
	println(len(m))
}
