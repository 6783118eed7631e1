// A full collection over a tree of named records, before and after it is stored
// in a compact region. Usage: index MEGABYTES
// Prints both times and the store's, in ms, and then the resident MB before
// storing, once compact, and after dropping the region.
package main

import (
	"fmt"
	"os"
	"region"
	"runtime"
	"runtime/debug"
	"sort"
	"strconv"
	"time"
)

const (
	recordBytes = 64 // with its name
	firstName   = 1e15
	collections = 5
)

type record struct {
	left, right, twin *record
	name              string
	key               int
}

var root *record

func build(first, end int) *record {
	if first == end {
		return nil
	}
	r := &record{key: first + (end-first)/2}
	r.name = strconv.Itoa(firstName + r.key)
	r.left, r.right = build(first, r.key), build(r.key+1, end)
	if r.left != nil {
		r.left.twin = r.right
	}
	return r
}

func verify(r *record) int {
	if r == nil {
		return 0
	}
	if key, _ := strconv.Atoi(r.name); key != firstName+r.key || r.left != nil && r.left.twin != r.right {
		panic("the copy differs")
	}
	return verify(r.left) + 1 + verify(r.right)
}

// A stale word on this goroutine's stack would keep the data.
func apart(run func()) {
	done := make(chan bool)
	go func() {
		run()
		done <- true
	}()
	<-done
}

func milliseconds(run func()) float64 {
	start := time.Now()
	run()
	return time.Since(start).Seconds() * 1e3
}

func collectionTime() float64 {
	times := make([]float64, collections)
	for i := range times {
		times[i] = milliseconds(runtime.GC)
	}
	sort.Float64s(times)
	return times[collections/2]
}

func resident() int {
	runtime.GC()
	runtime.GC()
	debug.FreeOSMemory()
	var size, pages int
	statm, _ := os.ReadFile("/proc/self/statm")
	fmt.Sscan(string(statm), &size, &pages)
	return pages * os.Getpagesize() >> 20
}

func main() {
	megabytes, _ := strconv.Atoi(os.Args[1])
	count := megabytes << 20 / recordBytes
	apart(func() { root = build(0, count) })
	plainMemory, before := resident(), collectionTime()
	storeTime := milliseconds(func() {
		apart(func() { root = region.NewCompact().Store(root).(*record) })
	})
	compactMemory, after := resident(), collectionTime()
	apart(func() {
		if verify(root) != count {
			panic("the copy is incomplete")
		}
		root = nil
	})
	fmt.Printf("%.3f %.3f %.0f %d %d %d\n", before, after, storeTime, plainMemory, compactMemory, resident())
}
