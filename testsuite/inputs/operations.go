// Calls the region operations by hand, on the libgo back end.
package main

import (
	"runtime"
	"runtime/debug"
	"strconv"
	"sync"
	"unsafe"
)

type region struct {
	body              unsafe.Pointer
	protection, flags uint32
	site              *byte
}

//extern rbmm_CreateRegion
func create(*region)

//extern rbmm_go_CreateSharedRegion
func createShared(site *byte) *region

//extern rbmm_go_AllocFromRegion
func allocate(r *region, descriptor unsafe.Pointer) *item

//extern rbmm_RemoveRegion
func remove(*region)

//extern rbmm_ResetRegion
func reset(*region)

//extern rbmm_IncrProtection
func protect(*region)

//extern rbmm_DecrProtection
func unprotect(*region)

//extern rbmm_IncrThreadCnt
func share(*region)

//extern rbmm_DecrThreadCnt
func leave(*region)

type item struct {
	next *item
	text string
}

var example interface{} = item{}

func newItem(r *region) *item {
	it := allocate(r, *(*unsafe.Pointer)(unsafe.Pointer(&example)))
	expect(it.next == nil && it.text == "", "a new object is zero")
	return it
}

func expect(holds bool, what string) {
	if !holds {
		panic(what)
	}
}

func unshared() {
	r := new(region)
	create(r)
	first := newItem(r)
	first.text = "first"
	protect(r)
	remove(r)
	reset(r)
	expect(first.text == "first", "protection keeps objects")
	unprotect(r)
	reset(r)
	expect(newItem(r) == first, "a reset region reuses its page")
	first.text = "again"
	remove(r)
	remove(r)
	expect(first.text == "", "removal clears the page it keeps")
}

func shared() {
	r := createShared(nil)
	var done sync.WaitGroup
	for worker := 0; worker < 8; worker++ {
		share(r)
		done.Add(1)
		go func() {
			var list *item
			for i := 0; i < 5000; i++ {
				it := newItem(r)
				it.next, it.text, list = list, strconv.Itoa(i), it
				if i%2000 == 0 {
					runtime.GC()
				}
			}
			remove(r)
			for i := 4999; i >= 0; i-- {
				expect(list.text == strconv.Itoa(i), "shared objects are apart")
				list = list.next
			}
			leave(r)
			done.Done()
		}()
	}
	done.Wait()
	leave(r)
}

func lastReclaims() {
	r := createShared(nil)
	last := newItem(r)
	last.text = "last"
	share(r)
	leave(r)
	remove(r)
	expect(last.text == "last", "a region outlives all but its last user")
	leave(r)
	expect(last.text == "", "the last goroutine reclaims")
}

// Resetting for ever must not keep the collector waiting.
func yields() {
	started := make(chan bool)
	go func() {
		r := new(region)
		create(r)
		close(started)
		for {
			newItem(r)
			reset(r)
		}
	}()
	<-started
	runtime.GC()
}

func main() {
	debug.SetGCPercent(-1) // a collection would dissolve the regions
	unshared()
	lastReclaims()
	shared()
	yields()
}
