// With collections off, the heap grows only by the regions that escape.
package main

import (
	"os"
	"region"
	"runtime"
	"runtime/debug"
)

const rounds, length, all = 200, 2000, 200 * 2000 * 48

type node struct {
	next  *node
	extra *int
	name  string
	value int
	spare int
}

var escaped interface{}

func expect(holds bool) {
	if !holds {
		panic("failed")
	}
}

//go:noinline
func fill(r *region.Region) (list *node) {
	for i := 0; i < length; i++ {
		var n *node
		r.New(&n)
		expect(n.next == nil && n.value == 0)
		n.next, n.value, list = list, i, n
	}
	number := new(int) // rbmm: global
	*number = 7
	r.Set(&list.extra, number)
	list.name = r.String("name")
	return
}

//go:noinline
func verify(list *node) {
	expect(*list.extra == 7 && list.name[len(list.name)-1] == 'e')
	for i := length - 1; i >= 0; i, list = i-1, list.next {
		expect(list.value == i)
	}
}

func local() {
	verify(fill(region.New())) // rbmm: region
}

func localEager() {
	verify(fill(region.NewEager())) // rbmm: region
}

func handleEscapes() {
	r := region.New() // rbmm: global (escaped)
	escaped = r
	verify(fill(r))
}

func objectEscapes() {
	list := fill(region.NewEager()) // rbmm: global (escaped)
	escaped = &list.next.value
	verify(list)
}

func localSlice() {
	var numbers []int
	region.New().Slice(&numbers, length*6) // rbmm: region
	local()
	expect(numbers[length] == 0)
	numbers[length]++
}

func sliceEscapes() {
	var numbers []int
	region.New().Slice(&numbers, length*6) // rbmm: global (escaped)
	escaped = &numbers[1]
}

func stringEscapes() {
	list := fill(region.New()) // rbmm: global (escaped)
	escaped = list.name
}

var holder = region.NewCompact()
var slot = holder.Store(new(node)).(*node)

func objectIsSet() {
	holder.Set(&slot.next, fill(region.New())) // rbmm: global (Set)
	verify(slot.next)
}

func setValueIsWrittenThrough() {
	var outer, inner *node
	r := region.New() // rbmm: region
	r.New(&outer)
	r.Set(&outer.next, slot)
	region.NewEager().New(&inner) // rbmm: global (Set)
	holder.Set(&slot.next, &node{})
	outer.next.next.next = inner
}

//go:noinline
func build() *node {
	return fill(region.New()) // rbmm: region
}

func returned() {
	list := build() // rbmm: region
	local()
	verify(list)
}

func sharedWithGoroutine() {
	list, done := build(), make(chan bool) // rbmm: region
	go func() {
		local()
		verify(list)
		done <- true
	}()
	local()
	<-done
}

func growth(run func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	for i := 0; i < rounds; i++ {
		run()
	}
	runtime.ReadMemStats(&after)
	return after.HeapAlloc - before.HeapAlloc
}

func main() {
	checked := len(os.Args) > 1 // check mode uses no memory twice
	debug.SetGCPercent(-1)
	for _, run := range []func(){local, localEager, localSlice, returned, sharedWithGoroutine} {
		expect(growth(run) < all/10 || checked)
		runtime.GC()
	}
	for _, run := range []func(){handleEscapes, objectEscapes, sliceEscapes, stringEscapes, objectIsSet} {
		expect(growth(run) > all/2)
		runtime.GC()
	}
	setValueIsWrittenThrough()
	for i := 0; i < 5; i++ {
		list := build()
		for j := 0; j < i; j++ {
			runtime.GC()
		}
		verify(list)
	}
}
